// The entries of one leaf in a stretch of rows, gathered from its pages.
import type { ColumnMetaData } from "hyparquet";
import type { ParquetFile, RowGroup } from "./footer.ts";
import { ChunkReader, type PagePlace } from "./pages/chunk_reader.ts";
import { asDamage, expect, unsupported } from "./pages/faults.ts";
import type { Levels } from "./pages/page.ts";
import type { BufferOwner } from "./pages/buffer_budget.ts";
import { Values } from "./pages/values.ts";
import type { Leaf } from "./schema.ts";
import { type Type, typeOf } from "./types.ts";

/** The code of an entry without a value. */
export const NO_VALUE = -1;
/** A column's own arrays are small, and hold what has been read. */
const LASTING: BufferOwner = { isInUse: true, release() {} };

export class Column {
  readonly leaf: Leaf;
  readonly type: Type;
  readonly reader: ChunkReader;
  /** The rows of the group that are at hand. */
  group?: RowGroup;
  from = 0;
  to = 0;
  /** Per entry: its levels, and the number of its value. A leaf in no list has no repetitions. */
  repetitions = new Uint8Array(0);
  definitions = new Uint8Array(0);
  codes = new Int32Array(0);
  entries = 0;
  /** Whether every entry has a value. */
  isDense = true;
  /** The chunk's dictionary, which has `known` values, and then those of plain pages. */
  readonly values: Values;
  known = 0;
  /** Changes with the dictionary, for those who remember what they made of its values. */
  edition = 0;
  /** In a list: per row, its first entry; and last the end. */
  #rowStarts = new Int32Array(0);
  #numbers = new Float64Array(0);
  #numbered = 0;
  readonly #file: ParquetFile;
  /**
   * The page that has the next entry, that entry's place in it, and the entries of the chunk left.
   */
  #place?: PagePlace;
  #position = 0;
  #entry = 0;
  #left = 0;
  #hasDictionary = false;

  constructor(file: ParquetFile, leaf: Leaf) {
    this.#file = file;
    this.leaf = leaf;
    this.type = typeOf(leaf);
    this.reader = new ChunkReader(file, leaf);
    this.values = new Values(leaf.width, file.buffers, LASTING);
  }

  has(group: RowGroup, from: number, to: number): boolean {
    return this.group === group && this.from <= from && to <= this.to;
  }

  /** The first entry of a row at hand, or the end for the row after them. */
  startOf(row: number): number {
    return this.leaf.repetition > 0 ? this.#rowStarts[row - this.from] : row - this.from;
  }

  valueOf(code: number): unknown {
    return code === NO_VALUE ? null : this.type.valueOf(this.values, code);
  }

  /** By their codes, the values of a leaf of numbers or times. */
  get numbers(): Float64Array {
    const { values, type: { Flat, numberOf } } = this;
    const { count, bytes: { buffer } } = values;
    if (Flat === Float64Array) return new Float64Array(buffer, 0, count);
    const first = this.#numbered;
    const numbers = this.#numbers = this.#file.buffers.grown(this.#numbers, count, LASTING, first);
    if (Flat) numbers.set(new Flat(buffer, 0, count).subarray(first), first);
    else for (let code = first; code < count; code++) numbers[code] = numberOf!(values, code);
    this.#numbered = count;
    return numbers;
  }

  /** Makes these the rows at hand. Going on from the last ones is the cheapest. */
  async load(group: RowGroup, from: number, to: number): Promise<void> {
    const chunk = group.chunks[this.leaf.index];
    if (!chunk) {
      throw unsupported(
        "it is encrypted, or lies in another file",
        "write a plain copy",
        this.leaf.name,
      );
    }
    try {
      if (this.group !== group || from < this.to) this.#restart(group, chunk);
      this.entries = 0;
      this.isDense = true;
      this.values.count = this.known;
      this.#numbered = Math.min(this.#numbered, this.known);
      await this.#advance(chunk, from - this.to, false);
      await this.#advance(chunk, to - from, true);
      this.from = from;
      this.to = to;
      expect(to < group.rows || this.#left === 0, "a column has too many values");
      if (this.leaf.repetition > 0) this.#findRows();
    } catch (error) {
      throw asDamage(error);
    }
  }

  #restart(group: RowGroup, chunk: ColumnMetaData): void {
    if (this.group !== group) {
      this.known = 0;
      this.#hasDictionary = false;
      this.edition++;
    }
    this.group = group;
    this.to = 0;
    this.#place = undefined;
    this.#position = ChunkReader.startOf(chunk);
    this.#left = Number(chunk.num_values);
  }

  /** Goes past so many rows, and keeps their entries if they `areWanted`. */
  async #advance(chunk: ColumnMetaData, rows: number, areWanted: boolean): Promise<void> {
    const { reader } = this;
    const isFlat = this.leaf.repetition === 0;
    // A row of a list may go on in the next page.
    for (let isOpen = !isFlat && rows > 0; rows > 0 || (isOpen && this.#left > 0);) {
      if (!this.#place || this.#entry === this.#place.entries) await this.#findPage(chunk);
      const place = this.#place!;
      const start = this.#entry;
      let end = Math.min(place.entries, start + rows);
      const isPassed = isFlat && !areWanted && end === place.entries;
      if (!isPassed && !reader.holds(place)) await reader.readPage(place, chunk);
      if (isFlat) {
        rows -= end - start;
      } else {
        [end, rows] = endOfRows(reader.page.repetitions, start, place.entries, rows);
        isOpen = end === place.entries;
      }
      if (areWanted) this.#take(start, end);
      this.#entry = end;
      this.#left -= end - start;
    }
  }

  /** The next page with entries. A dictionary on the way is read. */
  async #findPage(chunk: ColumnMetaData): Promise<void> {
    expect(this.#left > 0, "a column has too few values");
    let place: PagePlace;
    do {
      place = await this.reader.placeAt(this.#position);
      this.#position = place.end;
      const dictionary = place.header.dictionary_page_header;
      if (dictionary && !this.#hasDictionary) {
        this.#readDictionary(await this.reader.bytesOf(place, chunk), dictionary.num_values);
      }
    } while (place.entries === 0);
    expect(place.entries <= this.#left, "a column has too many values");
    this.#place = place;
    this.#entry = 0;
  }

  #readDictionary(bytes: Uint8Array, count: number): void {
    const { values } = this;
    expect(
      values.count === 0 && count >= 0 && count * values.width <= bytes.length,
      "a dictionary is amiss",
    );
    if (values.width > 0) values.addFixed(bytes.subarray(0, count * values.width));
    else values.addCounted(bytes, 0, count);
    this.known = count;
    this.#hasDictionary = true;
  }

  /** Keeps these entries of the page. */
  #take(start: number, end: number): void {
    const { page } = this.reader;
    const { buffers } = this.#file;
    const { repetition, definition } = this.leaf;
    const first = this.entries;
    this.entries += end - start;
    this.codes = buffers.grown(this.codes, this.entries, LASTING, first);
    this.definitions = buffers.grown(this.definitions, this.entries, LASTING, first);
    copyLevels(page.definitions, start, end, this.definitions, first);
    if (repetition > 0) {
      this.repetitions = buffers.grown(this.repetitions, this.entries, LASTING, first);
      copyLevels(page.repetitions, start, end, this.repetitions, first);
    }
    const { codes, definitions } = this;
    const count = page.take(start, end, this.values, this.known, codes.subarray(first));
    if (count === end - start) return;
    this.isDense = false;
    // From the back, so that no code is overwritten before it has moved.
    for (let entry = this.entries - 1, last = first + count; entry >= first; entry--) {
      codes[entry] = definitions[entry] === definition ? codes[--last] : NO_VALUE;
    }
  }

  #findRows(): void {
    const { repetitions, entries } = this;
    const starts = this.#file.buffers.grown(this.#rowStarts, this.to - this.from + 2, LASTING);
    this.#rowStarts = starts;
    expect(repetitions[0] === 0, "a list has no beginning");
    let rows = 0;
    for (let entry = 0; entry < entries; entry++) {
      starts[rows] = entry;
      rows += +(repetitions[entry] === 0);
    }
    starts[rows] = entries;
  }
}

/** Where the entries of so many rows end, and how many rows have not begun by then. */
function endOfRows(
  { sole, each }: Levels,
  start: number,
  end: number,
  rows: number,
): [number, number] {
  if (sole !== undefined) {
    return sole === 0
      ? [Math.min(end, start + rows), Math.max(0, start + rows - end)]
      : [end, rows];
  }
  for (let entry = start; entry < end; entry++) {
    if (each[entry] === 0 && rows-- === 0) return [entry, 0];
  }
  return [end, rows];
}

function copyLevels(
  { sole, each }: Levels,
  start: number,
  end: number,
  to: Uint8Array,
  at: number,
): void {
  if (sole === undefined) to.set(each.subarray(start, end), at);
  else to.fill(sole, at, at + end - start);
}
