// The exact probability of a formula: by a decision diagram in one of three orders of its
// variables, or else as the volume of its terms' boxes. Which is quickest shows only by trying.

import { MAX_DIMENSIONS } from "../../base/limits.ts";
import { done, type Work } from "../../base/work.ts";
import { type Formula, termsOf, writeTermBox } from "../../geometry/formula.ts";
import { SECOND } from "../costs.ts";
import { ExactAttempts } from "../exact.ts";
import type { Measurement } from "../measurement.ts";
import type { PlannerJob } from "../planner.ts";
import { DiagramAttempt } from "./diagram_attempt.ts";
import { byAppearance, byNumber } from "./orders.ts";
import { normalized } from "./terms.ts";

/** A step of a diagram, which is about one miss of the cache, in the steps of `costs.ts`. */
const DIAGRAM_STEP = SECOND / 6e6;

/** Every attempt gets this many steps at first, and each round this many times more. */
const FIRST_STEPS = 1 << 15;
const ROUND_GROWTH = 4;

/**
 * Under `auto`, a diagram earns this many steps for each literal that it has taken in. Real fault
 * trees need up to 20. A formula without structure spends them on its first few terms.
 */
const STEPS_PER_LITERAL = 24;

/** Sorting the terms anew is worth it for few literals, or if the first order got this far. */
const FEW_LITERALS = 1 << 15;
const PROMISING_PROGRESS = 0.05;

/** Beyond so many terms times variables, `auto` makes no boxes. */
const MAX_TRIED_SIZE = 1 << 20;

/** How long `auto` tries each way: without an epsilon that was asked for, and with one. */
const PATIENCE = SECOND / 2;
const BRIEF_PATIENCE = SECOND / 50;

/** Under `discrete`, its volumes count the assignments of the variables in use. */
export class ExactFormula {
  readonly #formula: Formula;
  readonly #job: PlannerJob;
  /** Each is made when its first turn comes, and dropped when it has run out of memory. */
  readonly #diagrams: { make(): Formula; attempt?: DiagramAttempt; isDropped?: boolean }[];

  /** `formula` is `whole`, normalized by frequency. */
  constructor(whole: Formula, formula: Formula, job: PlannerJob) {
    this.#formula = formula;
    this.#job = job;
    this.#diagrams = [
      { make: () => formula },
      { make: () => normalized(whole, byNumber(whole)) },
      { make: () => normalized(formula, byAppearance(formula)) },
    ];
  }

  /** Nothing unless it is found soon. */
  *ifQuick(): Work<Measurement | undefined> {
    const { length: literals } = this.#formula.literals;
    const patience = this.#job.prefersExact ? PATIENCE : BRIEF_PATIENCE;
    const earned = (progress: number): number =>
      FIRST_STEPS + STEPS_PER_LITERAL * literals * progress;
    const maxSteps = Math.min(patience / DIAGRAM_STEP, earned(1));
    for (
      let steps = ROUND_GROWTH * FIRST_STEPS;
      steps < ROUND_GROWTH * maxSteps;
      steps *= ROUND_GROWTH
    ) {
      for (const place of this.#diagrams.keys()) {
        const found = yield* this.#byDiagram(
          place,
          (done) => Math.min(steps, maxSteps, earned(done)),
        );
        if (found) return found;
        const { progress = 0 } = this.#diagrams[0].attempt ?? {};
        if (literals > FEW_LITERALS && progress < PROMISING_PROGRESS) break;
      }
    }
    return yield* this.#boxAttempts(MAX_TRIED_SIZE)?.attempt(patience) ?? done(undefined);
  }

  /** Gives every way ever more steps. Nothing if none fits into memory. */
  *atAnyCost(): Work<Measurement | undefined> {
    let boxes: ExactAttempts | undefined;
    for (
      let steps = ROUND_GROWTH * FIRST_STEPS;
      this.#diagrams.some(({ isDropped }) => !isDropped);
      steps *= ROUND_GROWTH
    ) {
      for (const place of this.#diagrams.keys()) {
        const found = yield* this.#byDiagram(place, () => steps);
        if (found) return found;
      }
      boxes ??= this.#boxAttempts(this.#job.memory / 16);
      const found = boxes && (yield* boxes.attempt(steps * DIAGRAM_STEP));
      if (found) return found;
    }
    return boxes && (yield* boxes.attempt(Infinity));
  }

  *#byDiagram(
    place: number,
    maxStepsAt: (progress: number) => number,
  ): Work<Measurement | undefined> {
    const { memory, discrete } = this.#job;
    const diagram = this.#diagrams[place];
    if (diagram.isDropped) return undefined;
    const attempt = diagram.attempt ??= new DiagramAttempt(
      diagram.make(),
      memory / this.#diagrams.length,
    );
    const isWhole = yield* attempt.build(maxStepsAt);
    const { variables } = this.#formula;
    const count = isWhole && discrete ? attempt.models(variables, memory) : undefined;
    if (isWhole && (!discrete || count !== undefined)) {
      const { value, exponent } = attempt.probability;
      const volume = { value, exponent: exponent + (discrete ? variables : 0) };
      return { method: "exact", volume, samples: 0, count };
    }
    if (isWhole || attempt.isOutOfMemory) {
      Object.assign(diagram, { attempt: undefined, isDropped: true });
    }
    return undefined;
  }

  /** Nothing if the terms times the variables are more than `maxSize`. */
  #boxAttempts(maxSize: number): ExactAttempts | undefined {
    const formula = this.#formula;
    const job = this.#job;
    const { variables: dimensions } = formula;
    const count = termsOf(formula);
    if (dimensions > MAX_DIMENSIONS || count * dimensions > maxSize) return undefined;
    const stride = 2 * dimensions;
    const coords = new Float64Array(stride * count);
    for (let term = 0; term < count; term++) {
      writeTermBox(
        formula,
        term,
        coords.subarray(stride * term, stride * (term + 1)),
        job.discrete,
      );
    }
    return new ExactAttempts({ coords, count, dimensions }, job, job);
  }
}
