import type { Work } from "../../base/work.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import {
  isPerBox,
  type RecursionQuestion,
  type Tiling,
  totalsOf,
} from "../../threads/cell_kernel.ts";
import { loadingSteps } from "../costs.ts";
import { type Means, measureTiles, predictSteps, sumSlots } from "./pivot.ts";
import { oneTile, tilesOf } from "./tiles.ts";

/** Work of this many steps is simply tried: predicting it would cost about as much. */
const QUICK_STEPS = 2e6;
/**
 * Before many boxes are copied anywhere, those with this many axes in all may show that it is
 * hopeless.
 */
const PROBED_AXES = 1 << 13;
const MIN_PROBES = 512;
/** In up to this many dimensions, so few boxes are never hard. */
const FEW_DIMENSIONS = 4;
/** Predictions err, so work that was predicted to fit may take this many times its allowance. */
export const OVERRUN = 4;

/** The recursion around pivots, for one question about one set of boxes. */
export class Recursion {
  readonly #boxes: Boxes;
  readonly #question: RecursionQuestion;
  readonly #means: Means;
  #tiling?: Tiling;
  #isQuick = true;
  /** The prediction, and the limit that it was made under. */
  #predicted = { steps: Infinity, limit: 0 };

  constructor(boxes: Boxes, question: RecursionQuestion, means: Means) {
    this.#boxes = boxes;
    this.#question = question;
    this.#means = means;
  }

  get #tiles(): Tiling {
    this.#tiling ??= tilesOf(this.#boxes);
    return this.#tiling;
  }

  /**
   * The question's totals; nothing if they are unlikely to fit into `allowance`, or pass `maximum`.
   */
  *attempt(
    allowance: number,
    maximum: number = OVERRUN * allowance,
  ): Work<Float64Array | undefined> {
    const loading = loadingSteps(this.#boxes);
    if (loading > allowance) return undefined;
    if (this.#isQuick && 8 * loading < QUICK_STEPS) {
      const results = yield* this.#run(0, Math.min(QUICK_STEPS, allowance));
      this.#isQuick = allowance < QUICK_STEPS;
      if (results || this.#isQuick) return results;
    }
    const steps = yield* this.predict(allowance);
    return steps <= allowance ? yield* this.#run(steps, maximum) : undefined;
  }

  /** The likely steps; or some number past `limit`, if they are. */
  *predict(limit: number): Work<number> {
    const known = this.#predicted;
    if (known.steps <= known.limit || limit <= known.limit) return known.steps;
    const boxes = this.#boxes;
    const { memory } = this.#means;
    let steps = 0;
    const count = Math.max(MIN_PROBES, Math.ceil(PROBED_AXES / boxes.dimensions));
    if (boxes.count > 4 * count && boxes.dimensions > FEW_DIMENSIONS && limit < Infinity) {
      const members = Int32Array.from({ length: count }, (_, i) => i / count * boxes.count);
      const probes = { ...oneTile({ ...boxes, count }), members };
      steps = yield* predictSteps(probes, this.#question, memory, limit);
    }
    if (steps <= limit) {
      steps = loadingSteps(boxes) +
        (yield* predictSteps(this.#tiles, this.#question, memory, limit));
    }
    this.#predicted = { steps, limit };
    return steps;
  }

  *#run(likelySteps: number, maxSteps: number): Work<Float64Array | undefined> {
    const budget = { likelySteps, maxSteps };
    const tiling = this.#tiles;
    const results = yield* measureTiles(tiling, this.#question, budget, this.#means);
    if (!results) return undefined;
    const { count } = this.#boxes;
    if (!isPerBox(this.#question)) {
      return sumSlots(results, totalsOf(this.#question, count));
    }
    if (!tiling.members) return results.values;
    const volumes = new Float64Array(count);
    for (let i = 0; i < tiling.members.length; i++) volumes[tiling.members[i]] += results.values[i];
    return volumes;
  }
}
