import { InputError } from "../../base/errors.ts";
import type { Work } from "../../base/work.ts";
import { type Formula, termsOf } from "../../geometry/formula.ts";
import { measureFormula } from "../../methods/formula/measure.ts";
import { randomOf } from "../grouped_boxes.ts";
import { type Job, plannerJobOf } from "../job.ts";
import type { VolumeDetail } from "./volume_fields.ts";

/** The formulas of a job. Together they are one union, or under `perFile` each is its own. */
export class Formulas {
  readonly #job: Job;
  readonly #waiting: Formula[] = [];
  /** Under `perFile`, each is measured as it comes, so that only one is ever held. */
  readonly #measured: VolumeDetail[] = [];

  constructor(job: Job) {
    this.#job = job;
  }

  get areThere(): boolean {
    return this.#waiting.length + this.#measured.length > 0;
  }

  *add(formula: Formula): Work<void> {
    const { settings, input } = this.#job;
    if (!settings.perFile) return void this.#waiting.push(formula);
    const union = input.groups.values.length - 1;
    this.#measured[union] = yield* this.#measure(formula, union);
  }

  *measurementOf(union: number): Work<VolumeDetail> {
    if (!this.#job.settings.perFile) return yield* this.#measure(joined(this.#waiting), union);
    if (this.#measured[union]) return this.#measured[union];
    throw new InputError("some files are no formulas; measure them apart");
  }

  *#measure(formula: Formula, union: number): Work<VolumeDetail> {
    const { settings, input } = this.#job;
    const measurement = yield* measureFormula(formula, plannerJobOf(settings, input), {
      isExactAsked: settings.method === "exact",
      random: randomOf(union, input.groups, settings.seed, "volume"),
    });
    return { ...measurement, formula: { terms: termsOf(formula), variables: formula.variables } };
  }
}

/** They have the same variables and weights. */
function joined(formulas: Formula[]): Formula {
  if (formulas.length === 1) return formulas[0];
  const literals = new Int32Array(formulas.reduce((sum, { literals }) => sum + literals.length, 0));
  const starts = [0];
  for (const formula of formulas) {
    const first = starts.at(-1)!;
    literals.set(formula.literals, first);
    for (const end of formula.starts.subarray(1)) starts.push(first + end);
  }
  return { ...formulas[0], literals, starts: Int32Array.from(starts) };
}
