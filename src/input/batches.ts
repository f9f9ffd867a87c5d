import { LabelCache } from "./label_cache.ts";
import type { LineFormat, ParsedBox } from "./line_format.ts";
import type { Batch, Reading } from "./reading.ts";
import type { Chunk } from "./scan/chunk.ts";

/** Gives scanned and parsed boxes their group numbers, and counts them as read. */
export class Batches {
  readonly #reading: Reading;
  readonly #format: Pick<LineFormat, "label" | "currentGroup">;
  readonly #labels?: LabelCache;
  #groupOf = new Int32Array(1);

  constructor(reading: Reading, format: Pick<LineFormat, "label" | "currentGroup">) {
    this.#reading = reading;
    this.#format = format;
    if (format.label) this.#labels = new LabelCache(reading.groups, format.label);
  }

  ofRows(chunk: Chunk): Batch {
    const { count, coords } = chunk;
    if (this.#reading.grouping !== "none" && this.#groupOf.length < count) {
      this.#groupOf = new Int32Array(2 * count);
    }
    this.#labels?.numberRows(chunk, this.#groupOf);
    return this.#batch(coords, count);
  }

  ofBox({ coords, group }: ParsedBox): Batch {
    if (group !== undefined) this.#groupOf[0] = this.#reading.groups.numberOf(group);
    return this.#batch(coords, 1);
  }

  #batch(coords: Float64Array, count: number): Batch {
    const reading = this.#reading,
      groupOf = reading.grouping === "none" ? undefined : this.#groupOf;
    if (this.#format.currentGroup) {
      this.#groupOf.fill(reading.groups.numberOf(this.#format.currentGroup()), 0, count);
    }
    reading.boxes += count;
    return { coords, count, dimensions: reading.axes.length, groupOf };
  }
}
