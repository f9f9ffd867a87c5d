// `--within`: the window that every box is clipped to.
import { demand, quote } from "../../base/errors.ts";
import { type Scaled, scaledVolume } from "../../geometry/volumes.ts";
import type { Batch } from "../batches/batch.ts";
import { numberIn } from "../meaning/numbers.ts";
import { KIND_NAMES, type Time, timeIn, type ValueKind } from "../meaning/times.ts";

/** All mins, then all maxes. */
export type Corners = Time[];

export function cornersOf(within: (number | string | Date)[], discrete: boolean): Corners {
  const usage = "--within needs all mins and then all maxes, such as 0,0,10,10";
  demand(Array.isArray(within) && within.length > 0 && within.length % 2 === 0, usage);
  const corners = within.map((value): Time => {
    const seconds = typeof value === "string" ? numberIn(value, ".") : Number(value);
    const corner = timeIn(value) ?? { seconds, kind: "number" };
    demand(
      Number.isFinite(corner.seconds),
      `--within needs numbers or times, not ${quote(String(value))}`,
    );
    demand(
      !discrete || Number.isSafeInteger(corner.seconds),
      "with --discrete, --within must be integers",
    );
    return corner;
  });
  const dimensions = corners.length / 2;
  for (const [axis, low] of corners.slice(0, dimensions).entries()) {
    const high = corners[dimensions + axis];
    demand(low.seconds < high.seconds + +discrete, `${usage}; axis ${axis + 1} is empty`);
    demand(
      low.kind === high.kind,
      `--within has ${KIND_NAMES[low.kind]} and ${KIND_NAMES[high.kind]} on one axis`,
    );
  }
  return corners;
}

/** A window counts its ends as the boxes do. */
export class Window {
  /** As a half-open box. */
  readonly box: Float64Array;
  readonly #kinds: ValueKind[];

  constructor(corners: Corners, { closed, oneBased }: { closed?: boolean; oneBased?: boolean }) {
    const dimensions = corners.length / 2;
    this.#kinds = corners.slice(0, dimensions).map(({ kind }) => kind);
    this.box = Float64Array.from(corners, ({ seconds }, slot) => {
      return slot < dimensions ? seconds - Number(oneBased ?? 0) : seconds + Number(closed ?? 0);
    });
  }

  get volume(): Scaled {
    return scaledVolume(this.box, 0, this.#kinds.length);
  }

  /** The reason why it does not suit boxes with these kinds of axes, if any. */
  faultBeside(kinds: ValueKind[]): string | undefined {
    if (kinds.length !== this.#kinds.length) {
      return `--within has ${this.#kinds.length} dimensions and the boxes ${kinds.length}; ` +
        "give a min and a max for each";
    }
    const axis = this.#kinds.findIndex((kind, axis) => kind !== "number" && kind !== kinds[axis]);
    if (axis < 0) return undefined;
    const [own, theirs] = [this.#kinds, kinds].map((all) => KIND_NAMES[all[axis]]);
    return `--within has ${own}, where the boxes have ${theirs}; write them alike`;
  }

  /** A box outside it becomes flat, and so still counts as read. */
  clip({ coords, count, dimensions }: Batch): void {
    const stride = 2 * dimensions;
    for (let axis = 0; axis < dimensions; axis++) {
      const low = this.box[axis];
      const high = this.box[dimensions + axis];
      for (let at = axis; at < count * stride; at += stride) {
        coords[at] = Math.min(Math.max(coords[at], low), high);
        coords[at + dimensions] = Math.min(Math.max(coords[at + dimensions], low), high);
      }
    }
  }
}
