import type { Measurement } from "../methods/measurement.ts";
import type { Settings } from "./options.ts";
import { type ClassResult, type Facts, type Result, resultOf } from "./result.ts";

/** A result's numbers: its volume's value and exponent, its samples, its boxes and its classes. */
const NUMBERS = 5;

type CommonFacts = Pick<Facts, "partial" | "dimensions" | "skipped" | "reference" | "unit"> & {
  windowOf(union: number): Facts["window"];
};
type OwnFacts = Pick<Facts, "file" | "group" | "boxes" | "perClass"> & { classes: number };

/**
 * One result for each union. None may be written until all are known, so they wait as flat numbers
 * and become objects as they are read: holding 100,000 objects costs the garbage collector as much
 * time as measuring them takes.
 */
export class ResultList implements Iterable<Result> {
  readonly #settings: Settings;
  readonly #common: CommonFacts;
  readonly #numbers: Float64Array;
  readonly #methods: Measurement["method"][] = [];
  readonly #groups: Facts["group"][] = [];
  readonly #files: string[] = [];
  readonly #counts: (bigint | undefined)[] = [];
  readonly #perClass: ClassResult[][] = [];

  constructor(
    unions: number,
    settings: Settings,
    common: CommonFacts,
  ) {
    this.#settings = settings;
    this.#common = common;
    this.#numbers = new Float64Array(NUMBERS * unions);
  }

  get isPartial(): boolean {
    return this.#common.partial ?? false;
  }

  add(
    { method, volume, samples, count }: Measurement,
    { file, group, boxes, classes, perClass }: OwnFacts,
  ): void {
    const index = this.#methods.push(method) - 1;
    const numbers = this.#numbers;
    const at = NUMBERS * index;
    this.#groups.push(group);
    if (file !== undefined) this.#files[index] = file;
    if (count !== undefined) this.#counts[index] = count;
    if (perClass) this.#perClass[index] = perClass;
    numbers[at] = volume.value;
    numbers[at + 1] = volume.exponent;
    numbers[at + 2] = samples;
    numbers[at + 3] = boxes;
    numbers[at + 4] = classes;
  }

  *[Symbol.iterator](): Generator<Result> {
    const numbers = this.#numbers;
    const { partial, dimensions, skipped, reference, windowOf, unit } = this.#common;
    for (let index = 0, at = 0; index < this.#methods.length; index++, at += NUMBERS) {
      const method = this.#methods[index];
      const volume = { value: numbers[at], exponent: numbers[at + 1] };
      yield resultOf(
        { method, volume, samples: numbers[at + 2], count: this.#counts.at(index) },
        this.#settings,
        {
          partial,
          file: this.#files.at(index),
          group: this.#groups[index],
          reference,
          window: windowOf(index),
          unit,
          boxes: numbers[at + 3],
          dimensions,
          classes: method === "stream" ? undefined : numbers[at + 4],
          skipped,
          perClass: this.#perClass.at(index),
        },
      );
    }
  }
}
