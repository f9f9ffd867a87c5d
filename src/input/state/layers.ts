import { withCapacity } from "../../base/arrays.ts";
import { PairNumbers } from "../../base/pair_numbers.ts";
import type { Note } from "../settings/note.ts";
import type { Label } from "../values/values.ts";
import { checkGroups, Labels, SPACING } from "./labels.ts";
import { Tuples } from "./tuples.ts";

/**
 * What keeps boxes apart within one union. A layer is a chromosome; or under `--sum-over` a
 * combination of those fields' values, on one chromosome if there are any.
 */
export class Layers {
  /** The combinations of the summed fields' values. In them, 1 and "1" are one. */
  readonly sums: Tuples;
  readonly #chromosomes: Labels;
  readonly #pairs = new PairNumbers();
  /** Per layer, once there are `sums`: its chromosome or 0, and its combination. */
  #chromosomeOf = new Int32Array(0);
  #sumOf = new Int32Array(0);

  constructor(chromosomes: Labels, note: (note: Note) => void) {
    this.#chromosomes = chromosomes;
    this.sums = new Tuples(() => new Labels(SPACING, note, true));
  }

  get isSummed(): boolean {
    return this.sums.values.length > 0;
  }

  get count(): number {
    return this.isSummed ? this.#pairs.count : this.#chromosomes.values.length;
  }

  /** Under `--sum-over`. */
  numberOf(chromosome: number, sum: number): number {
    const known = this.#pairs.count;
    const layer = this.#pairs.numberOf(chromosome, sum);
    if (layer < known) return layer;
    checkGroups(layer + 1);
    this.#chromosomeOf = withCapacity(this.#chromosomeOf, layer + 1);
    this.#sumOf = withCapacity(this.#sumOf, layer + 1);
    this.#chromosomeOf[layer] = chromosome;
    this.#sumOf[layer] = sum;
    return layer;
  }

  chromosomeOf(layer: number): number {
    return this.isSummed ? this.#chromosomeOf[layer] : layer;
  }

  /** Those of the summed fields. */
  valuesOf(layer: number): Label[] {
    return this.sums.values[this.#sumOf[layer]];
  }

  /** The same text for the same layer in any job. */
  nameOf(layer: number): string {
    const chromosome = this.#chromosomes.values.at(this.chromosomeOf(layer));
    if (!this.isSummed) return String(chromosome);
    return JSON.stringify([chromosome ?? [], this.valuesOf(layer)].flat().map(String));
  }

  get names(): string[] {
    return Array.from({ length: this.count }, (_, layer) => this.nameOf(layer));
  }

  /** A window lies on each value, also on a chromosome where that has no box. */
  addAllPairs(): void {
    for (const chromosome of this.#chromosomes.values.keys()) {
      for (const sum of this.sums.values.keys()) this.numberOf(chromosome, sum);
    }
  }
}
