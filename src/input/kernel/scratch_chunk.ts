// The parser does some of its work with the scanner's own code, so that the two cannot differ.
import { Chunk } from "./chunk.ts";

/** A chunk that holds no input, and the addresses of its areas. */
export interface ScratchChunk {
  chunk: Chunk;
  programAddress: number;
  coordsAddress: number;
}

let made: ScratchChunk | undefined;

/** One serves all jobs: each use of it is over before the next begins. */
export function scratchChunk(): ScratchChunk {
  if (made) return made;
  const chunk = new Chunk();
  const { PROGRAM, COORDS } = chunk.kernel;
  made = { chunk, programAddress: PROGRAM.value, coordsAddress: COORDS.value };
  return made;
}
