// What boxes are clipped to: the window of `--within`, or each group's of `--frame`.
import { dropFirst, withCapacity } from "../../base/arrays.ts";
import { OptionError } from "../../base/errors.ts";
import { type Scaled, scaledVolume } from "../../geometry/volumes.ts";
import { SECONDS_A_DAY, Spelling } from "../../kernels/scan/opcodes.ts";
import type { Batch } from "../batch/batch.ts";
import { type Globe, LONGITUDE } from "../batch/globe.ts";
import { SecondParts } from "../batch/parts.ts";
import type { Counting } from "../mapping/first_box.ts";
import type { Corners } from "../settings/corners.ts";
import { FileError } from "../settings/faults.ts";
import type { ReadSettings } from "../settings/options.ts";
import { KIND_NAMES, type ValueKind } from "../values/times.ts";
import { areAlike, UTC, type Zone } from "../values/zone.ts";

/** A window counts its ends as the boxes do. */
export class Clipping {
  /** Half-open boxes in degrees or the axes' own units: one for all, or one for each group. */
  #boxes = new Float64Array(0);
  #isSet = new Uint8Array(0);
  #stride = 0;
  readonly #within?: Corners;
  #counting?: Counting;
  readonly #globe?: Globe;
  readonly #zone?: Zone;
  readonly #parts = new SecondParts();
  #openEnds = 0;

  /** Until there is a box, only the options tell how ends count. */
  constructor({ corners, discrete, oneBased = false, timeZone }: ReadSettings, globe?: Globe) {
    this.#zone = timeZone;
    this.#within = corners;
    this.#globe = globe;
    if (!corners) return;
    const closed = Boolean(discrete) && !oneBased;
    const kinds = this.kinds!.map((kind, axis) => closed && hasDates(corners, axis) ? "day" : kind);
    this.#counting = { kinds, taken: +oneBased, added: +closed };
    this.#store(0, countedBox(corners, this.#counting, timeZone));
  }

  /** Until there is a box, the format may tell how ends count. */
  countAs(ends: Pick<Counting, "taken" | "added">): void {
    if (!this.#counting) return;
    this.#counting = { ...this.#counting, ...ends };
    this.#store(0, countedBox(this.#within!, this.#counting, this.#zone));
  }

  /** How windows are written if there is no box. */
  countingOf(dimensions: number): Counting {
    return this.#counting ?? { kinds: Array(dimensions).fill("number"), taken: 0, added: 0 };
  }

  /** Those of the axes, if the options tell. */
  get kinds(): ValueKind[] | undefined {
    return this.#within?.slice(0, this.#within.length / 2).map(({ kind }) => kind);
  }

  /** The infinite ends that were clipped. */
  get openEnds(): number {
    return this.#openEnds;
  }

  has(union: number): boolean {
    return this.#isSet[this.#within ? 0 : union] === 1;
  }

  /** On the globe, its west may be beyond its east. */
  boxOf(union: number): Float64Array | undefined {
    const at = this.#within ? 0 : union * this.#stride;
    return this.has(union) ? this.#boxes.subarray(at, at + this.#stride) : undefined;
  }

  volumeOf(union: number): Scaled | undefined {
    const box = this.boxOf(union);
    return box && scaledVolume(this.#globe?.likeWindow(box) ?? box, 0, box.length / 2);
  }

  forget(unions: number): void {
    if (this.#within) return;
    dropFirst(this.#boxes, unions * this.#stride);
    dropFirst(this.#isSet, unions);
  }

  checkWithoutBoxes(): void {
    if (this.#counting) this.fit(this.#counting);
  }

  /** Refuses boxes that `--within` does not suit. */
  fit(first: Counting): void {
    if (this.#within) this.set(0, this.#within, first, () => "--within");
  }

  /** `subject` names the window in an error. */
  set(union: number, corners: Corners, counting: Counting, subject: () => string): void {
    const { kinds } = counting;
    const refusal = (problem: string): Error => new FileError(`${subject()} ${problem}`);
    if (2 * kinds.length !== corners.length) {
      throw refusal(
        `has ${corners.length / 2} dimensions and the boxes ${kinds.length}; ` +
          "give a min and a max for each",
      );
    }
    for (let slot = 0; slot < corners.length; slot++) {
      const own = corners[slot].kind;
      const kind = kinds[slot % kinds.length];
      if (own === "number" || areAlike(own, kind, this.#zone)) continue;
      if (kind === "day" && hasDates(corners, slot % kinds.length)) continue;
      throw refusal(
        `has ${KIND_NAMES[own]}, where the boxes have ${KIND_NAMES[kind]}; write them alike`,
      );
    }
    const box = countedBox(corners, counting, this.#zone);
    for (let axis = 0; axis < kinds.length; axis++) {
      const [min, max] = [box[axis], box[kinds.length + axis]];
      const fault = this.#globe?.faultOf(axis, min, max);
      if (fault) {
        throw refusal(`is not on the globe: ${fault}; give west, south, east and north`);
      }
      if (min < max || (min > max && this.#globe && axis === LONGITUDE)) continue;
      const problem = `is empty on axis ${axis + 1}; give all mins and then all maxes`;
      throw this.#within && min === max ? new OptionError(`--within ${problem}`) : refusal(problem);
    }
    this.#store(union, box);
  }

  #store(union: number, box: number[]): void {
    this.#stride = box.length;
    this.#boxes = withCapacity(this.#boxes, (union + 1) * this.#stride);
    this.#isSet = withCapacity(this.#isSet, union + 1);
    this.#boxes.set(box, union * this.#stride);
    this.#isSet[union] = 1;
    this.#globe?.wrapWindow(this.boxOf(union)!);
  }

  /** A box outside its window becomes flat, and so still counts as read. */
  clipped(batch: Batch): Batch {
    const { coords, count, dimensions } = batch;
    const groupOf = this.#within ? undefined : batch.groupOf;
    const windows = this.#boxes;
    const stride = 2 * dimensions;
    for (let axis = 0; axis < dimensions; axis++) {
      for (let box = 0, at = axis; box < count; box++, at += stride) {
        const window = groupOf ? stride * groupOf[box] + axis : axis;
        let low = windows[window];
        let high = windows[window + dimensions];
        const min = coords[at];
        const max = coords[at + dimensions];
        if (min === -Infinity) this.#openEnds++;
        if (max === Infinity) this.#openEnds++;
        if (low >= high && min < high && max > low) this.#parts.add(box, low, max);
        // Across the antimeridian, a box is clipped to the side that it begins on.
        if (low >= high) [low, high] = min < high ? [-Infinity, high] : [low, Infinity];
        coords[at] = Math.min(Math.max(min, low), high);
        coords[at + dimensions] = Math.min(Math.max(max, low), high);
      }
    }
    return this.#parts.joinedTo(batch, LONGITUDE);
  }
}

function hasDates(corners: Corners, axis: number): boolean {
  const ends = [axis, axis + corners.length / 2];
  return ends.every((slot) => corners[slot].spelling === Spelling.date);
}

function countedBox(
  corners: Corners,
  { kinds, taken, added }: Counting,
  zone: Zone = UTC,
): number[] {
  return corners.map(({ seconds, kind }, slot) => {
    const isInDays = kinds[slot % kinds.length] === "day" && kind !== "number";
    const value = isInDays
      ? seconds / SECONDS_A_DAY
      : kind === "local"
      ? zone.instantOf(seconds)
      : seconds;
    return slot < kinds.length ? value - taken : value + added;
  });
}
