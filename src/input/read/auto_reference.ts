import { withCapacity } from "../../base/arrays.ts";
import { InputError, LimitError } from "../../base/errors.ts";
import { type Batch, BatchBuilder } from "../batch/batch.ts";
import { completeBox } from "../decode/complete_box.ts";
import type { BoxRules } from "../mapping/box_rules.ts";
import { doubt } from "../settings/note.ts";
import type { InputState } from "../state/input_state.ts";

/** How far the reference lies beyond the worst value, as a share of the range. */
const MARGIN = 0.1;

/** Holds points until all are known, because `reference: "auto"` depends on every one. */
export class WaitingPoints {
  readonly #input: InputState;
  readonly #budget: number;
  #points = new Float64Array(0);
  #groupOf = new Int32Array(0);
  #layerOf = new Int32Array(0);
  #labelOf = new Int32Array(0);
  #count = 0;

  constructor(input: InputState, budget: number) {
    this.#input = input;
    this.#budget = budget;
  }

  /** The batch has its points in the place of the mins. */
  add({ coords, count, dimensions, groupOf, layerOf, labelOf }: Batch): void {
    const total = this.#count + count;
    if (total * (8 * dimensions + 4) > this.#budget) {
      throw new LimitError(
        "--reference auto holds all points, which is past --max-memory; " +
          "raise that, or give numbers",
      );
    }
    this.#points = withCapacity(this.#points, total * dimensions);
    this.#groupOf = withCapacity(this.#groupOf, total);
    this.#labelOf = withCapacity(this.#labelOf, total);
    this.#layerOf = withCapacity(this.#layerOf, total);
    if (layerOf) this.#layerOf.set(layerOf.subarray(0, count), this.#count);
    if (labelOf) this.#labelOf.set(labelOf.subarray(0, count), this.#count);
    if (groupOf) this.#groupOf.set(groupOf.subarray(0, count), this.#count);
    for (let i = 0, to = this.#count * dimensions; i < count; i++) {
      for (let axis = 0; axis < dimensions; axis++) {
        this.#points[to++] = coords[2 * dimensions * i + axis];
      }
    }
    this.#count = total;
  }

  /** Finds the reference, and gives the boxes that the points span to it. */
  *boxes(): Generator<Batch> {
    if (this.#count === 0) return;
    const input = this.#input;
    const { axes, settings: { discrete = false } } = input;
    const reference = axes.map((_, axis) => this.#referenceOn(axis));
    input.space.fixReference(reference);
    const rules: BoxRules = {
      kinds: axes.map(({ kind }) => kind),
      integers: discrete,
      closed: discrete,
      reference,
    };
    const builder = new BatchBuilder();
    const box = new Float64Array(2 * axes.length);
    for (let i = 0; i < this.#count; i++) {
      for (let axis = 0; axis < axes.length; axis++) {
        box[axis] = this.#points[i * axes.length + axis];
      }
      completeBox(rules, box, box);
      builder.add(
        box,
        0,
        box.length,
        this.#groupOf[i] - input.groups.forgotten,
        this.#layerOf[i],
        this.#labelOf[i],
      );
      if (!builder.isFull && i + 1 < this.#count) continue;
      const batch = builder.take(input);
      yield input.clipping?.clipped(batch) ?? batch;
    }
  }

  #referenceOn(axis: number): number {
    const input = this.#input;
    const dimensions = input.axes.length;
    // With the sign, the worst value is the greatest.
    const sign = input.axes[axis].kind === "maximised" ? -1 : 1;
    let best = Infinity;
    let worst = -Infinity;
    for (let at = 0; at < this.#count * dimensions; at += dimensions) {
      let isFinite = true;
      for (let k = at; k < at + dimensions; k++) isFinite &&= Math.abs(this.#points[k]) < Infinity;
      if (!isFinite) continue;
      best = Math.min(best, sign * this.#points[at + axis]);
      worst = Math.max(worst, sign * this.#points[at + axis]);
    }
    const corner = worst + MARGIN * (worst - best);
    if (!Number.isFinite(corner)) {
      throw new InputError("--reference auto finds no finite reference; give it as numbers");
    }
    if (best === worst) {
      const text = `all points agree on axis ${
        axis + 1
      }, so --reference auto leaves them no volume`;
      input.note(doubt("flat", text));
    }
    return sign * (input.settings.discrete ? Math.ceil(corner) : corner) + 0;
  }
}
