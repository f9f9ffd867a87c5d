// The parsers do some of their work with the scanner's own code, so that the two cannot differ.
import { Chunk } from "./chunk.ts";

/** A chunk that holds no input, and the addresses of its areas. */
export interface Desk {
  chunk: Chunk;
  programAddress: number;
  coordsAddress: number;
}

let made: Desk | undefined;

/** One serves all jobs: each use of it is over before the next begins. */
export function desk(): Desk {
  if (made) return made;
  const chunk = new Chunk();
  const { PROGRAM, COORDS } = chunk.kernel;
  made = { chunk, programAddress: PROGRAM.value, coordsAddress: COORDS.value };
  return made;
}
