// The exact totals of a question other than the volume, by whichever algorithm suits the boxes.
import type { Work } from "../base/work.ts";
import type { Boxes } from "../geometry/boxes.ts";
import { survey } from "../geometry/survey.ts";
import { volumeIn } from "../geometry/volumes.ts";
import type { RecursionQuestion } from "../threads/cell_kernel.ts";
import { healthySteps, pairSteps, stateSweepSteps } from "./costs.ts";
import { type SpaceKind, suitsChan } from "./exact.ts";
import { minReliableVolume } from "./exact/arithmetic.ts";
import { contributionsByCuts } from "./exact/box_by_box.ts";
import { intervalTotals } from "./exact/intervals.ts";
import type { Means } from "./exact/pivot.ts";
import { OVERRUN, Recursion } from "./exact/recursion.ts";
import { sweepContributions } from "./exact/sole_sweep.ts";
import { stateTreeBytes, sweepStates } from "./exact/state_sweep.ts";

/**
 * A sweep keeps a length for each state that a point can be in, and a comparison has four. A sweep
 * for depths begins with as many, and is tried again with this many times more if they do not suffice.
 */
const FEWEST_STATES = 4;
const STATE_GROWTH = 4;
/** So many steps would take days. An attempt that fails with this allowance lacked memory, not time. */
const MAX_STEPS = 1e15;

/** Tries for the totals of one union, perhaps again with more steps. */
export class ExactTotals {
  readonly #boxes: Boxes;
  readonly #question: RecursionQuestion;
  readonly #job: SpaceKind & Means;
  #recursion?: Recursion;
  #states = FEWEST_STATES;

  constructor(boxes: Boxes, question: RecursionQuestion, job: SpaceKind & Means) {
    this.#boxes = boxes;
    this.#question = question;
    this.#job = job;
  }

  /**
   * Nothing if they are unlikely to fit into `allowance` steps, or into memory. Intervals always
   * fit.
   */
  *attempt(allowance: number): Work<Float64Array | undefined> {
    const boxes = this.#boxes;
    const question = this.#question;
    if (boxes.dimensions === 1 || this.#job.layered) return intervalTotals(boxes, question);
    const minReliable = minReliableVolume(boxes);
    const recursion = this.#recursion ??= new Recursion(
      boxes,
      { ...question, minReliable },
      this.#job,
    );
    let totals: Float64Array | undefined;
    if (boxes.dimensions === 2) totals = yield* this.#ofRectangles(recursion, allowance);
    else if (question.kind === "contributions") totals = yield* this.#ofEachBox(recursion);
    return totals ?? (yield* recursion.attempt(allowance));
  }

  /** The recursion is tried first, for as long as each sweep would take. */
  *#ofRectangles(recursion: Recursion, allowance: number): Work<Float64Array | undefined> {
    const boxes = this.#boxes;
    const { kind, bound } = this.#question;
    const { bounds, unit, sum } = survey(boxes);
    const [left, bottom, right, top] = bounds;
    if (right - left === Infinity || top - bottom === Infinity) return undefined;
    const meanDepth = sum / volumeIn(unit, bounds, 0, 2);
    while (this.#states <= meanDepth) this.#states *= STATE_GROWTH;
    for (;; this.#states *= STATE_GROWTH) {
      const states = kind === "depth" ? Math.min(this.#states, bound! + 1) : FEWEST_STATES;
      const steps = stateSweepSteps(boxes, states);
      const mayFit = states <= FEWEST_STATES || stateTreeBytes(boxes, states) <= this.#job.memory;
      if (steps > allowance || !mayFit) return undefined;
      const totals = (yield* recursion.attempt(steps, steps)) ??
        (yield* kind === "contributions"
          ? sweepContributions(boxes)
          : sweepStates(boxes, this.#question, states));
      if (totals) return totals;
    }
  }

  /** Predictions of a recursion that stalls are far too low, so both ways get ever more steps. */
  *#ofEachBox(recursion: Recursion): Work<Float64Array | undefined> {
    const boxes = this.#boxes;
    if (!suitsChan(boxes)) return undefined;
    let steps = Math.max(healthySteps(boxes), pairSteps(boxes));
    let volumes = yield* recursion.attempt(steps);
    while (!volumes && steps < MAX_STEPS) {
      steps *= OVERRUN;
      volumes = (yield* contributionsByCuts(boxes, OVERRUN * steps, this.#job.memory)) ??
        (yield* recursion.attempt(steps));
    }
    return volumes;
  }
}
