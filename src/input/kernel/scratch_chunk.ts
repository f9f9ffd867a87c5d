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

/** The scratch chunk never shrinks, so a longer text gets a chunk of its own. */
const MAX_SCRATCH_BYTES = 1 << 16;

/** A chunk with this text, for a look that is over before anything else is read. */
export function chunkToProbe(text: Uint8Array): Chunk {
  if (text.length > MAX_SCRATCH_BYTES) return new Chunk(text);
  const { chunk } = scratchChunk();
  chunk.fill([text]);
  return chunk;
}
