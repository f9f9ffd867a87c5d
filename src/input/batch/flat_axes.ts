import type { Batch } from "./batch.ts";

/** Looks for an axis on which every box is flat. The first solid box ends the search. */
export class FlatAxes {
  #axes?: number[];

  get first(): number | undefined {
    return this.#axes?.[0];
  }

  add({ coords, count, dimensions }: Batch): void {
    this.#axes ??= Array.from({ length: dimensions }, (_, axis) => axis);
    for (let box = 0; box < count && this.#axes.length > 0; box++) {
      const at = 2 * dimensions * box;
      this.#axes = this.#axes.filter((k) => coords[at + k] === coords[at + dimensions + k]);
    }
  }
}
