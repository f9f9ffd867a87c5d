import type { InputState } from "../input/state/input_state.ts";
import type { Measurement } from "../methods/measurement.ts";
import type { Settings } from "./options.ts";
import { type ClassResult, type Facts, type Result, resultOf } from "./result.ts";

/** A result's numbers: its volume's value and exponent, its samples, its boxes and its classes. */
const NUMBERS = 5;

/**
 * One result for each union. None may be written until all are known, so they wait as flat numbers
 * and become objects as they are read: holding 100,000 objects costs the garbage collector as much
 * time as measuring them takes.
 */
export class ResultList implements Iterable<Result> {
  readonly #settings: Settings;
  readonly #input: InputState;
  readonly #common: Pick<Facts, "partial" | "dimensions" | "skipped" | "reference" | "unit">;
  readonly #numbers: Float64Array;
  readonly #methods: Measurement["method"][] = [];
  readonly #counts: (bigint | undefined)[] = [];
  readonly #perClass: ClassResult[][] = [];

  constructor(unions: number, settings: Settings, input: InputState, partial: boolean) {
    const { axes, space: { reference, unit } } = input;
    const skipped = settings.onError === "skip" ? input.skipped : undefined;
    this.#settings = settings;
    this.#input = input;
    this.#common = { partial, dimensions: axes.length, skipped, reference, unit };
    this.#numbers = new Float64Array(NUMBERS * unions);
  }

  get isPartial(): boolean {
    return this.#common.partial ?? false;
  }

  get hasEstimates(): boolean {
    return this.#methods.some((method) => method !== "exact");
  }

  /** In the order of the unions. */
  add(
    { method, volume, samples, count }: Measurement,
    boxes: number,
    classes: number,
    perClass?: ClassResult[],
  ): void {
    const union = this.#methods.push(method) - 1;
    const numbers = this.#numbers;
    const at = NUMBERS * union;
    if (count !== undefined) this.#counts[union] = count;
    if (perClass) this.#perClass[union] = perClass;
    numbers[at] = volume.value;
    numbers[at + 1] = volume.exponent;
    numbers[at + 2] = samples;
    numbers[at + 3] = boxes;
    numbers[at + 4] = classes;
  }

  /** Nothing for a union that came later. */
  boxesOf(union: number): number | undefined {
    return this.#numbers.at(NUMBERS * union + 3);
  }

  measurementOf(union: number): Measurement {
    const numbers = this.#numbers;
    const at = NUMBERS * union;
    const volume = { value: numbers[at], exponent: numbers[at + 1] };
    return {
      method: this.#methods[union],
      volume,
      samples: numbers[at + 2],
      count: this.#counts.at(union),
    };
  }

  *[Symbol.iterator](): Generator<Result> {
    const input = this.#input;
    const { partial, dimensions, skipped, reference, unit } = this.#common;
    for (let union = 0; union < this.#methods.length; union++) {
      const measurement = this.measurementOf(union);
      yield resultOf(measurement, this.#settings, {
        partial,
        file: input.groups.files.at(union),
        group: input.groups.values.at(union),
        reference,
        window: input.windowVolumeOf(union),
        unit,
        boxes: this.#numbers[NUMBERS * union + 3],
        dimensions,
        classes: measurement.method === "stream" ? undefined : this.#numbers[NUMBERS * union + 4],
        skipped,
        perClass: this.#perClass.at(union),
      });
    }
  }
}
