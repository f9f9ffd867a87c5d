// `--within`: the window that every box is clipped to.
import { type Scaled, scaledVolume } from "../../geometry/volumes.ts";
import type { Batch } from "../batches/batch.ts";
import type { Corners } from "../meaning/corners.ts";
import { UnsettledError } from "../meaning/faults.ts";
import { KIND_NAMES, SECONDS_A_DAY, Spelling, type ValueKind } from "../meaning/times.ts";
import type { FirstBox } from "./space.ts";

type Counting = Pick<FirstBox, "kinds" | "taken" | "added">;

/** A window counts its ends as the boxes do. */
export class Window {
  /** As a half-open box. */
  readonly box: Float64Array;
  readonly #corners: Corners;
  #openEnds = 0;

  /** Until there is a box, only the options tell how ends count. */
  constructor(corners: Corners, { closed, oneBased }: { closed?: boolean; oneBased?: boolean }) {
    this.#corners = corners;
    this.box = new Float64Array(corners.length);
    const kinds = this.kinds.map((kind, axis) => closed && this.#hasDates(axis) ? "day" : kind);
    this.#count({ kinds, taken: +(oneBased ?? 0), added: +(closed ?? 0) });
  }

  get kinds(): ValueKind[] {
    return this.#corners.slice(0, this.#corners.length / 2).map(({ kind }) => kind);
  }

  get volume(): Scaled {
    return scaledVolume(this.box, 0, this.box.length / 2);
  }

  /** The infinite ends that were clipped. */
  get openEnds(): number {
    return this.#openEnds;
  }

  /** Refuses boxes that it does not suit. */
  fit(first: Counting): void {
    const own = this.kinds;
    const { kinds } = first;
    if (kinds.length !== own.length) {
      throw new UnsettledError(
        `--within has ${own.length} dimensions and the boxes ${kinds.length}; ` +
          "give a min and a max for each",
      );
    }
    for (const [axis, kind] of kinds.entries()) {
      const suits = own[axis] === "number" || own[axis] === kind;
      if (suits || (kind === "day" && this.#hasDates(axis))) continue;
      throw new UnsettledError(
        `--within has ${KIND_NAMES[own[axis]]}, where the boxes have ${KIND_NAMES[kind]}; ` +
          "write them alike",
      );
    }
    this.#count(first);
  }

  #hasDates(axis: number): boolean {
    const ends = [axis, axis + this.#corners.length / 2];
    return ends.every((slot) => this.#corners[slot].spelling === Spelling.date);
  }

  #count({ kinds, taken, added }: Counting): void {
    for (const [slot, { seconds, kind }] of this.#corners.entries()) {
      const isInDays = kinds[slot % kinds.length] === "day" && kind !== "number";
      const value = isInDays ? seconds / SECONDS_A_DAY : seconds;
      this.box[slot] = slot < kinds.length ? value - taken : value + added;
    }
  }

  /** A box outside it becomes flat, and so still counts as read. */
  clip({ coords, count, dimensions }: Batch): void {
    const stride = 2 * dimensions;
    for (let axis = 0; axis < dimensions; axis++) {
      const low = this.box[axis];
      const high = this.box[dimensions + axis];
      for (let at = axis; at < count * stride; at += stride) {
        if (coords[at] === -Infinity) this.#openEnds++;
        if (coords[at + dimensions] === Infinity) this.#openEnds++;
        coords[at] = Math.min(Math.max(coords[at], low), high);
        coords[at + dimensions] = Math.min(Math.max(coords[at + dimensions], low), high);
      }
    }
  }
}
