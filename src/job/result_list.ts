import type { InputState } from "../input/state/input_state.ts";
import type { Measurement } from "../methods/measurement.ts";
import type { Settings } from "./options.ts";
import { type ClassResult, type Facts, MIN_NORMAL, type Result, resultOf } from "./result.ts";

const METHODS = ["exact", "classes", "karp-luby", "paper", "stream"] as const;
/** Lines are filled into templates only for groups with fewer boxes: each size needs its own template. */
const SMALL_GROUP = 64;
/** Marks a place in a template. Its JSON has unescaped quotes, so no user's text can contain it. */
const HOLE = [{ hole: true }];

/**
 * One result for each union. None may be written until all are known, so they wait as flat numbers
 * and become objects as they are read: holding 100,000 objects costs the garbage collector as much
 * time as measuring them takes.
 */
export class ResultList implements Iterable<Result> {
  readonly #settings: Settings;
  readonly #input: InputState;
  readonly #common: Pick<Facts, "partial" | "dimensions" | "skipped" | "reference" | "unit">;
  readonly #layers: number;
  #count = 0;
  readonly #values: Float64Array;
  readonly #boxes: Float64Array;
  readonly #classes: Int32Array;
  /**
   * Per estimate or scaled volume: its method, exponent and samples. Other pages stay untouched.
   */
  readonly #details: Float64Array;
  #hasDetails = false;
  hasEstimates = false;
  readonly #counts: (bigint | undefined)[] = [];
  readonly #perClass: ClassResult[][] = [];

  constructor(
    unions: number,
    settings: Settings,
    input: InputState,
    partial: boolean,
    layers: number = 0,
  ) {
    this.#layers = layers;
    const { axes, space: { reference, unit } } = input;
    const skipped = settings.onError === "skip" ? input.skipped : undefined;
    this.#settings = settings;
    this.#input = input;
    this.#common = { partial, dimensions: axes.length, skipped, reference, unit };
    this.#values = new Float64Array(unions);
    this.#boxes = new Float64Array(unions);
    this.#classes = new Int32Array(unions);
    this.#details = new Float64Array(3 * unions);
  }

  get isPartial(): boolean {
    return this.#common.partial ?? false;
  }

  /** In the order of the unions. */
  add(
    { method, volume, samples, count }: Measurement,
    boxes: number,
    classes: number,
    perClass?: ClassResult[],
  ): void {
    const union = this.#count++;
    if (count !== undefined) this.#counts[union] = count;
    if (perClass) this.#perClass[union] = perClass;
    this.#values[union] = volume.value;
    this.#boxes[union] = boxes;
    this.#classes[union] = classes;
    if (method === "exact" && volume.exponent === 0) return;
    this.#details.set([METHODS.indexOf(method), volume.exponent, samples], 3 * union);
    this.#hasDetails = true;
    this.hasEstimates ||= method !== "exact";
  }

  /** Nothing for a union that came later. */
  boxesOf(union: number): number | undefined {
    return this.#boxes.at(union);
  }

  measurementOf(union: number): Measurement {
    const detail = (place: number): number =>
      this.#hasDetails ? this.#details[3 * union + place] : 0;
    const volume = { value: this.#values[union], exponent: detail(1) };
    return {
      method: METHODS[detail(0)],
      volume,
      samples: detail(2),
      count: this.#counts.at(union),
    };
  }

  *[Symbol.iterator](): Generator<Result> {
    for (let union = 0; union < this.#count; union++) yield this.#resultOf(union);
  }

  /**
   * The results as JSON. Those of small exact groups differ in little but their label and volume,
   * and filling these into a pattern takes half the time of making and spelling an object.
   */
  *lines(): Generator<string> {
    const input = this.#input;
    const { files, values: labels } = input.groups;
    const areAlike = files.length + this.#counts.length + this.#perClass.length === 0;
    const patterns = new Map<number, string[]>();
    for (let union = 0; union < this.#count; union++) {
      const volume = this.#values[union];
      const boxes = this.#boxes[union];
      const label = labels.at(union);
      const isPlain = areAlike && label !== undefined && boxes < SMALL_GROUP &&
        volume >= MIN_NORMAL && volume < Infinity &&
        !this.#isDetailed(union) && !input.windowVolumeOf(union);
      if (!isPlain) {
        yield JSON.stringify(this.#resultOf(union));
        continue;
      }
      const key = SMALL_GROUP * this.#classes[union] + boxes;
      if (!patterns.has(key)) patterns.set(key, patternOf(this.#resultOf(union)));
      const parts = patterns.get(key)!;
      const text = `${volume}`;
      yield parts[0] + JSON.stringify(label) + parts[1] + text + parts[2] + text + parts[3] + text +
        parts[4] + Math.log10(volume) + parts[5];
    }
  }

  #isDetailed(union: number): boolean {
    const details = this.#details;
    return this.#hasDetails && (details[3 * union] !== 0 || details[3 * union + 1] !== 0);
  }

  #resultOf(union: number): Result {
    const input = this.#input;
    const { partial, dimensions, skipped, reference, unit } = this.#common;
    const measurement = this.measurementOf(union);
    return resultOf(measurement, this.#settings, {
      partial,
      file: input.groups.files.at(union),
      group: input.groups.values.at(union),
      reference,
      window: input.windowVolumeOf(union, this.#layers),
      unit,
      boxes: this.#boxes[union],
      dimensions,
      classes: measurement.method === "stream" ? undefined : this.#classes[union],
      skipped,
      perClass: this.#perClass.at(union),
    });
  }
}

/** A result's JSON around the five values that tell it from its like. */
function patternOf(result: Result): string[] {
  const holes = { group: HOLE, volume: HOLE, lower: HOLE, upper: HOLE, log10Volume: HOLE };
  return JSON.stringify({ ...result, ...holes }).split(JSON.stringify(HOLE));
}
