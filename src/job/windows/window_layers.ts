// The layers that a window lies on under `--sum-over`: those of its chromosome and of its own
// values, and of every value of a field that the windows' file lacks.

import type { Batch } from "../../input/batch/batch.ts";
import type { InputState } from "../../input/state/input_state.ts";
import type { Label } from "../../input/values/values.ts";
import type { Job } from "../job.ts";

/** Made once all boxes are read. */
export class WindowLayers {
  readonly #input: InputState;
  /** Per summed field, what gives a window's own value, if the windows have the field. */
  readonly #ownValues: (((label: number) => Label) | undefined)[];
  /** By the text of the values that windows have, the combinations that have those. */
  readonly #sums = new Map<string, number[]>();

  constructor({ input, windows }: Job) {
    this.#input = input;
    this.#ownValues = input.space.first.extraTitles.map((title) => windows!.fields?.get(title));
    for (const [sum, values] of input.layers.sums.values.entries()) {
      const key = this.#keyOf(values);
      if (this.#sums.get(key)?.push(sum) === undefined) this.#sums.set(key, [sum]);
    }
  }

  #keyOf(values: Label[]): string {
    return JSON.stringify(values.filter((_, field) => this.#ownValues[field]).map(String));
  }

  /** A window whose own values no box has lies on one layer all the same. */
  under(windows: Batch, window: number): number[] {
    const { layers, space } = this.#input;
    const values = this.#ownValues.map((valueOf) => valueOf?.(windows.labelOf![window]) ?? null);
    const sums = this.#sums.get(this.#keyOf(values)) ?? [layers.sums.numberOfLabels(values)];
    const chromosome = space.first.hasChromosomeLayers ? windows.layerOf![window] : 0;
    return sums.map((sum) => layers.numberOf(chromosome, sum));
  }
}
