import { readFiles } from "../../src/input/read_source.ts";
import { Reading } from "../../src/input/reading.ts";

export const bytesOf = (input) =>
  typeof input === "string" ? new TextEncoder().encode(input) : input;

/** The input in pieces whose sizes go round `sizes`. */
export async function* inPieces(input, sizes = [1 << 16]) {
  const bytes = bytesOf(input);
  for (let at = 0, turn = 0; at < bytes.length; at += sizes[turn++ % sizes.length]) {
    yield bytes.subarray(at, at + sizes[turn % sizes.length]);
  }
}

/** The boxes of one or more files, as rows of mins and maxes, with their groups and the notes. */
export async function read(input, { name, sizes, ...options } = {}) {
  const notes = [],
    rows = [],
    groups = [],
    reading = new Reading({ ...options, onNote: (note) => notes.push(note) });
  const files = (Array.isArray(input) ? input : [input]).map((file) => ({
    name,
    bytes: inPieces(file, sizes),
  }));
  for await (const { coords, count, dimensions, groupOf } of readFiles(files, reading)) {
    for (let i = 0; i < count; i++) {
      rows.push(Array.from(coords.subarray(2 * dimensions * i, 2 * dimensions * (i + 1))));
      if (groupOf) groups.push(reading.groups.values[groupOf[i]]);
    }
  }
  return { rows, groups, notes, reading };
}
