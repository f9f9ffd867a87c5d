import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { readFiles } from "../../src/input/read/read_file.ts";
import { RecordReader } from "../../src/input/read/record_reader.ts";
import { InputState } from "../../src/input/state/input_state.ts";
import { settingsOf } from "../../src/job/settings.ts";

export const bytesOf = (input) =>
  typeof input === "string" ? new TextEncoder().encode(input) : input;

/** The input in pieces whose sizes go round `sizes`. */
export async function* inChunks(input, sizes = [1 << 16]) {
  const bytes = bytesOf(input);
  for (let at = 0, turn = 0; at < bytes.length; at += sizes[turn++ % sizes.length]) {
    yield bytes.subarray(at, at + sizes[turn % sizes.length]);
  }
}

/** Counts the records that the scanner left to a parser. */
const parsedOf = new WeakMap();
const parse = RecordReader.prototype.read;
RecordReader.prototype.read = function (...args) {
  parsedOf.set(this.input, (parsedOf.get(this.input) ?? 0) + 1);
  return parse.apply(this, args);
};

async function* advised(files, reading) {
  try {
    yield* readFiles(files, reading);
  } catch (error) {
    throw reading.advised(error);
  }
}

/** The boxes of one or more files, as rows of mins and maxes, with their groups and the notes. */
export async function read(text, { name, sizes, ...options } = {}) {
  const notes = [];
  const rows = [];
  const groups = [];
  const reading = new InputState(settingsOf({ ...options, onNote: (note) => notes.push(note) }));
  const files = (Array.isArray(text) ? text : [text]).map((file) => {
    return { name, bytes: inChunks(file, sizes) };
  });
  for await (const { coords, count, dimensions, groupOf } of advised(files, reading)) {
    for (let i = 0; i < count; i++) {
      rows.push(Array.from(coords.subarray(2 * dimensions * i, 2 * dimensions * (i + 1))));
      if (groupOf) groups.push(reading.groups.values[groupOf[i]]);
    }
  }
  return { rows, groups, notes, reading, parsed: parsedOf.get(reading) ?? 0 };
}

/** A bgzip block for each text. A whole file ends with an empty one. */
export function bgzip(...texts) {
  return Buffer.concat(texts.map((text) => {
    const member = gzipSync(text);
    const extra = Buffer.from([6, 0, 66, 67, 2, 0, 0, 0]);
    member[3] |= 4;
    extra.writeUInt16LE(member.length + extra.length - 1, 6);
    return Buffer.concat([member.subarray(0, 10), extra, member.subarray(10)]);
  }));
}
