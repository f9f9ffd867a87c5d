import { jsonAround } from "../base/json_around.ts";
import type { Scaled } from "../geometry/volumes.ts";
import type { Groups } from "../input/state/groups.ts";
import type { InputState } from "../input/state/input_state.ts";
import type { Measurement } from "../methods/measurement.ts";
import type { Settings } from "./options.ts";
import type { Records } from "./records.ts";
import { type ClassResult, MIN_NORMAL, type Result, resultOf } from "./result.ts";

export const METHODS = ["exact", "classes", "karp-luby", "paper", "stream", "dnf"] as const;
/**
 * Lines are filled into templates only for groups with fewer boxes: each size needs its own
 * template.
 */
const SMALL_GROUP = 64;
/** What a result takes while it waits, besides the text of its label. */
const RESULT_BYTES = 60;

/**
 * One result for each union. None may be written until all are known, so they wait as flat numbers
 * and become objects as they are read: holding 100,000 objects costs the garbage collector as much
 * time as measuring them takes.
 */
export class ResultList implements Records<Result> {
  readonly #settings: Settings;
  readonly #input: InputState;
  readonly isPartial: boolean;
  /** The input's own, until the list is detached from it. */
  #labels: Pick<Groups, "files" | "values">;
  #windows?: (Scaled | undefined)[];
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

    this.#settings = settings;
    this.#input = input;
    this.isPartial = partial;
    this.#labels = input.groups;
    this.#values = new Float64Array(unions);
    this.#boxes = new Float64Array(unions);
    this.#classes = new Int32Array(unions);
    this.#details = new Float64Array(3 * unions);
  }

  detached(): this & { bytes: number } {
    const { files, values } = this.#labels;
    const count = this.#count;
    const labels = this.#labels = { files: files.slice(0, count), values: values.slice(0, count) };
    if (this.#input.clipping) {
      this.#windows = labels.values.map((_, union) => this.#windowOf(union));
    }
    const bytes = labels.values.reduce<number>(
      (sum, label) => sum + RESULT_BYTES + String(label).length,
      0,
    );
    return Object.assign(this, { bytes });
  }

  #windowOf(union: number): Scaled | undefined {
    return this.#windows ? this.#windows[union] : this.#input.windowVolumeOf(union, this.#layers);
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
    const { files, values: labels } = this.#labels;
    const areAlike = files.length + this.#counts.length + this.#perClass.length === 0;
    const patterns = new Map<number, string[]>();
    for (let union = 0; union < this.#count; union++) {
      const volume = this.#values[union];
      const boxes = this.#boxes[union];
      const label = labels.at(union);
      const isPlain = areAlike && label !== undefined && boxes < SMALL_GROUP &&
        volume >= MIN_NORMAL && volume < Infinity &&
        !this.#isDetailed(union) && !this.#input.clipping;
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
    const { reference, unit } = input.space;
    const measurement = this.measurementOf(union);
    return resultOf(measurement, this.#settings, {
      partial: this.isPartial,
      file: this.#labels.files.at(union),
      group: this.#labels.values.at(union),
      reference,
      window: this.#windowOf(union),
      ceiling: this.#input.formulaChances && !this.#input.settings.discrete ? 1 : undefined,
      unit,
      boxes: this.#boxes[union],
      dimensions: input.axes.length,
      classes: measurement.method === "stream" ? undefined : this.#classes[union],
      skipped: this.#settings.onError === "skip" ? input.skipped : undefined,
      perClass: this.#perClass.at(union),
    });
  }
}

/** A result's JSON around the five values that tell it from its like. */
function patternOf(result: Result): string[] {
  return jsonAround(result, ["group", "volume", "lower", "upper", "log10Volume"]);
}
