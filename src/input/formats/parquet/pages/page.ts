// One data page of a leaf: its levels, and its values in whatever encoding.
import type { PageHeader } from "hyparquet";
import type { Library } from "../footer.ts";
import type { Leaf } from "../schema.ts";
import { ByteReader } from "./byte_reader.ts";
import { readDeltas } from "./deltas.ts";
import { expect, unsupported } from "./faults.ts";
import type { BufferBudget, BufferOwner } from "./buffer_budget.ts";
import { readRuns, soleValue } from "./runs.ts";
import { Values } from "./values.ts";

/** The levels of one kind: all the same, or one for each entry. */
export interface Levels {
  sole?: number;
  each: Uint8Array;
}

/** Its arrays are used again for the next page. */
export class Page {
  entries = 0;
  readonly repetitions: Levels = { each: new Uint8Array(0) };
  readonly definitions: Levels = { each: new Uint8Array(0) };
  /** The page without its compression. */
  #bytes = new Uint8Array(0);
  /** The values are plain bytes, codes of the dictionary, or else decoded. */
  #plain?: Uint8Array;
  #hasCodes = false;
  #integers = new Int32Array(0);
  readonly #decoded: Values;
  /** The entry and the value after those last taken, and where it stands among the plain bytes. */
  #nextEntry = 0;
  #nextValue = 0;
  #plainAt = 0;
  readonly #leaf: Leaf;
  readonly #buffers: BufferBudget;
  readonly #owner: BufferOwner;

  constructor(leaf: Leaf, buffers: BufferBudget, owner: BufferOwner) {
    this.#leaf = leaf;
    this.#buffers = buffers;
    this.#owner = owner;
    this.#decoded = new Values(leaf.width, buffers, owner);
  }

  /** A buffer for a page's bytes. */
  bytesFor(length: number): Uint8Array {
    this.#bytes = this.#buffers.grown(this.#bytes, length, this.#owner);
    return this.#bytes.subarray(0, length);
  }

  /** Makes `bytes` the page. */
  decode(bytes: Uint8Array, header: PageHeader, library: Library): void {
    const { data_page_header: first, data_page_header_v2: second } = header;
    const { repetition, definition, name } = this.#leaf;
    const { num_values, encoding } = (second ?? first)!;
    const reader = new ByteReader(bytes);
    this.entries = num_values;
    const kinds = [
      [
        this.repetitions,
        repetition,
        second?.repetition_levels_byte_length,
        first?.repetition_level_encoding,
      ],
      [
        this.definitions,
        definition,
        second?.definition_levels_byte_length,
        first?.definition_level_encoding,
      ],
    ] as const;
    for (const [levels, maximum, length, way] of kinds) {
      if (maximum > 0 && way === "BIT_PACKED") {
        throw unsupported(
          "its levels are in the former encoding BIT_PACKED",
          "write the file anew",
          name,
        );
      }
      this.#readLevels(
        levels,
        maximum,
        reader.take(length ?? (maximum > 0 ? reader.unsigned(4) : 0)),
      );
    }
    this.#readValues(
      new ByteReader(reader.rest),
      encoding,
      this.#valuesAmong(0, num_values),
      library,
    );
    this.#rewind();
  }

  #readLevels(levels: Levels, maximum: number, bytes: Uint8Array): void {
    levels.sole = maximum === 0 ? 0 : soleValue(bytes, this.entries);
    expect((levels.sole ?? 0) <= maximum, "a level is too high");
    if (levels.sole !== undefined) return;
    levels.each = this.#buffers.grown(levels.each, this.entries, this.#owner);
    const each = levels.each.subarray(0, this.entries);
    readRuns(bytes, 32 - Math.clz32(maximum), each);
    if ((maximum & maximum + 1) === 0) return;
    let highest = 0;
    for (let i = 0; i < each.length; i++) highest = Math.max(highest, each[i]);
    expect(highest <= maximum, "a level is too high");
  }

  /** How many of these entries have a value. */
  #valuesAmong(start: number, end: number): number {
    const { sole, each } = this.definitions;
    const { definition } = this.#leaf;
    if (sole !== undefined) return sole === definition ? end - start : 0;
    let count = 0;
    for (let i = start; i < end; i++) count += +(each[i] === definition);
    return count;
  }

  #readValues(reader: ByteReader, encoding: string, count: number, library: Library): void {
    const { width, element: { type }, name } = this.#leaf;
    const decoded = this.#decoded;
    decoded.count = 0;
    this.#hasCodes = encoding?.endsWith("_DICTIONARY");
    this.#plain = undefined;
    if (count === 0) return;
    if (this.#hasCodes) {
      const bits = reader.byte();
      readRuns(reader.rest, bits, this.#integersFor(count));
    } else if (type === "BOOLEAN") {
      this.#readTruths(reader, encoding, count);
    } else if (encoding === "PLAIN") {
      this.#plain = width > 0 ? reader.take(count * width) : reader.rest;
    } else if (encoding === "DELTA_BINARY_PACKED" && (type === "INT32" || type === "INT64")) {
      const words = this.#integersFor(count * width / 4);
      readDeltas(reader, count, width / 4, words);
      this.#plain = new Uint8Array(words.buffer, 0, count * width);
    } else if (encoding === "BYTE_STREAM_SPLIT" && width > 0) {
      this.#readStreams(reader.take(count * width), count);
    } else if (encoding === "DELTA_LENGTH_BYTE_ARRAY" || encoding === "DELTA_BYTE_ARRAY") {
      this.#readTexts(reader, count, encoding === "DELTA_BYTE_ARRAY");
    } else if (encoding === "ALP") {
      decoded.reserve(count, count * width);
      const { buffer, byteOffset, length } = reader.bytes;
      const view = new DataView(buffer, byteOffset, length);
      const numbers = library.alpDecode({ view, offset: 0 }, count, type!) as Float64Array;
      this.#plain = new Uint8Array(numbers.buffer);
    } else {
      const problem = `a page has the encoding ${encoding ?? "of a later version"}`;
      throw unsupported(problem, "write the file with the default encodings", name);
    }
  }

  #integersFor(count: number): Int32Array {
    this.#integers = this.#buffers.grown(this.#integers, count, this.#owner);
    return this.#integers.subarray(0, count);
  }

  /** A byte for each. */
  #readTruths(reader: ByteReader, encoding: string, count: number): void {
    const decoded = this.#decoded;
    decoded.reserve(count, count);
    const truths = decoded.bytes.subarray(0, count);
    if (encoding === "RLE") return readRuns(reader.take(reader.unsigned(4)), 1, truths);
    const bits = reader.take(Math.ceil(count / 8));
    for (let i = 0; i < count; i++) truths[i] = bits[i >> 3] >> (i & 7) & 1;
  }

  /** The first bytes of all values, then their second bytes, and so on. */
  #readStreams(streams: Uint8Array, count: number): void {
    const { width } = this.#leaf;
    this.#decoded.reserve(count, count * width);
    const { bytes } = this.#decoded;
    for (let i = 0, to = 0; i < count; i++) {
      for (let from = i; from < streams.length; from += count) bytes[to++] = streams[from];
    }
  }

  /** All lengths, then all bytes. With `arePrefixed`, each shares its beginning with the last. */
  #readTexts(reader: ByteReader, count: number, arePrefixed: boolean): void {
    const { width } = this.#leaf;
    const integers = this.#integersFor(2 * count);
    const [shared, lengths] = [integers.subarray(0, count), integers.subarray(count)];
    if (arePrefixed) readDeltas(reader, count, 1, shared);
    else shared.fill(0);
    readDeltas(reader, count, 1, lengths);
    let total = 0;
    let own = 0;
    for (let i = 0, last = 0; i < count; i++) {
      if (shared[i] < 0 || shared[i] > last || lengths[i] < 0) throw new RangeError();
      last = shared[i] + lengths[i];
      if (width > 0 && last !== width) throw new RangeError();
      total += last;
      own += lengths[i];
    }
    const bytes = reader.take(own);
    this.#decoded.reserve(count, total);
    for (let i = 0, at = 0; i < count; at += lengths[i++]) {
      this.#decoded.add(bytes, at, at + lengths[i], shared[i]);
    }
  }

  #rewind(): void {
    this.#nextEntry = 0;
    this.#nextValue = 0;
    this.#plainAt = 0;
  }

  /** Going on from the last entries taken is the cheapest. */
  #seek(entry: number): void {
    if (entry < this.#nextEntry) this.#rewind();
    const count = this.#valuesAmong(this.#nextEntry, entry);
    this.#nextValue += count;
    if (!this.#plain || this.#leaf.width > 0) return;
    const reader = new ByteReader(this.#plain);
    reader.at = this.#plainAt;
    for (let i = 0; i < count; i++) reader.take(reader.unsigned(4));
    this.#plainAt = reader.at;
  }

  /**
   * Writes the numbers that the values of these entries have among `values`, and returns how many
   * there are. `values` begin with a dictionary of `known` ones, and gain those that are not from
   * it.
   */
  take(from: number, to: number, values: Values, known: number, codes: Int32Array): number {
    this.#seek(from);
    const count = this.#valuesAmong(from, to);
    const start = this.#nextValue;
    const end = start + count;
    this.#nextEntry = to;
    this.#nextValue = end;
    if (this.#hasCodes) {
      const own = this.#integers;
      for (let i = 0; i < count; i++) {
        if (own[start + i] >>> 0 >= known) throw new Error("a code is not in its dictionary");
        codes[i] = own[start + i];
      }
      return count;
    }
    for (let i = 0, code = values.count; i < count; i++) codes[i] = code++;
    const { width } = values;
    const plain = this.#plain;
    if (!plain) values.addFrom(this.#decoded, start, end);
    else if (width > 0) values.addFixed(plain.subarray(start * width, end * width));
    else this.#plainAt = values.addCounted(plain, this.#plainAt, count);
    return count;
  }
}
