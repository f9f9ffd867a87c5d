// A range of rows, the records in them, and where each record's entries are in the columns.
import { withCapacity } from "../../../base/arrays.ts";
import type { Track } from "./sources.ts";

/** It only ever gets shorter: it ends before the first row that the parser must read. */
export class RowRange {
  from = 0;
  to = 0;
  /** The records that no filter has dropped, in order. */
  kept = new Int32Array(0);
  keptCount = 0;
  /** Per row from `from` on, its first record; and last their number. */
  #firstRecords = new Int32Array(0);

  get records(): number {
    return this.#firstRecords[this.to - this.from];
  }

  /**
   * Takes as many of these rows as have at most `maximum` records, all laid out as `tracks` say.
   * The records lie in `repetition` lists.
   */
  begin(tracks: Track[], repetition: number, [from, to]: number[], maximum: number): void {
    const isOneARow = repetition === 0;
    this.from = from;
    this.to = isOneARow ? Math.min(to, from + maximum) : to;
    const rows = this.to - from;
    const firstRecords = this.#firstRecords = withCapacity(this.#firstRecords, rows + 1);
    for (let row = 0; row <= (isOneARow ? rows : 0); row++) firstRecords[row] = row;
    for (const [i, track] of tracks.entries()) {
      track.entries = withCapacity(track.entries, isOneARow ? rows : maximum);
      if (track.column.leaf.repetition === 0) this.#followRows(track, isOneARow);
      else if (isOneARow && track.column.leaf.repetition === 1) this.#followVectors(track);
      else this.#followLists(track, repetition, i === 0 && !isOneARow ? maximum : undefined);
    }
    const count = this.keptCount = this.records;
    const kept = this.kept = withCapacity(this.kept, count);
    for (let record = 0; record < count; record++) kept[record] = record;
  }

  /** For a leaf with one entry a row. It may be null, but nothing that it lies in. */
  #followRows({ column, entries }: Track, isOneARow: boolean): void {
    const { definitions, leaf: { nullDefinition } } = column;
    const first = column.startOf(this.from);
    for (let row = 0; !column.isDense && row < this.to - this.from; row++) {
      if (definitions[first + row] < nullDefinition) this.to = this.from + row;
    }
    const rows = this.to - this.from;
    const firstRecords = this.#firstRecords;
    if (isOneARow) {
      for (let row = 0; row < rows; row++) entries[row] = first + row;
      return;
    }
    for (let row = 0, record = 0; row < rows; row++) {
      for (; record < firstRecords[row + 1]; record++) entries[record] = first + row;
    }
  }

  /** For a leaf in one list, which is a field of the row. */
  #followVectors({ column, entries, pattern }: Track): void {
    const { definitions, isDense, leaf: { nullDefinition } } = column;
    const length = pattern.length + 1;
    let entry = column.startOf(this.from);
    for (let row = this.from; row < this.to; row++, entry += length) {
      entries[row - this.from] = entry;
      let fits = column.startOf(row + 1) === entry + length;
      for (let k = entry; !isDense && k < entry + length && fits; k++) {
        fits = definitions[k] >= nullDefinition;
      }
      if (!fits) this.to = row;
    }
  }

  /** Given `maximum`, this track finds the records. The others must agree with it. */
  #followLists(
    { column, entries, pattern, emptyLevel }: Track,
    repetition: number,
    maximum?: number,
  ): void {
    const { repetitions, definitions, isDense, leaf } = column;
    const firstRecords = this.#firstRecords;
    const length = pattern.length + 1;
    let entry = column.startOf(this.from);
    let record = 0;
    for (let row = 0; row < this.to - this.from; row++) {
      const end = column.startOf(this.from + row + 1);
      const last = maximum ?? firstRecords[row + 1];
      let fits = true;
      while (entry < end && fits) {
        if (!isDense && definitions[entry] === emptyLevel) {
          entry++;
          continue;
        }
        const next = entry + length;
        fits = record < last && (next === end || (next < end && repetitions[next] <= repetition));
        for (let k = 1; k < length && fits; k++) fits = repetitions[entry + k] === pattern[k - 1];
        for (let k = entry; !isDense && k < next && fits; k++) {
          fits = definitions[k] >= leaf.nullDefinition;
        }
        if (fits) entries[record++] = entry;
        entry = next;
      }
      if (maximum !== undefined) firstRecords[row + 1] = record;
      if (!fits || record !== firstRecords[row + 1]) this.to = this.from + row;
    }
  }

  /** The row of the kept record at this place. */
  rowOf(place: number): number {
    const rows = this.#firstRecords.subarray(0, this.to - this.from);
    return this.from + rows.findLastIndex((first) => first <= this.kept[place]);
  }

  /** Ends it before the row of the kept record at this place. */
  cutAt(place: number): void {
    this.to = this.rowOf(place);
    this.keptCount = place;
    while (this.keptCount > 0 && this.kept[this.keptCount - 1] >= this.records) this.keptCount--;
  }
}
