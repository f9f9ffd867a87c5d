import { withCapacity } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { workingMemory } from "../../base/limits.ts";
import type { Work } from "../../base/work.ts";
import { type Formula, termsOf } from "../../geometry/formula.ts";
import { checkFormulaSize } from "../../input/formats/dnf/parser.ts";
import { measureFormula } from "../../methods/formula/measure.ts";
import { randomOf } from "../grouped_boxes.ts";
import { type Job, plannerJobOf } from "../job.ts";
import type { VolumeDetail } from "./volume_fields.ts";

/** The formulas of a job. Together they are one union, or under `perFile` each is its own. */
export class Formulas {
  readonly #job: Job;
  /** The terms so far. Its arrays may be longer than they need. */
  #joined?: Formula;
  #terms = 0;
  /** Under `perFile`, each is measured as it comes, so that only one is ever held. */
  readonly #measured: VolumeDetail[] = [];

  constructor(job: Job) {
    this.#job = job;
  }

  get areThere(): boolean {
    return this.#joined !== undefined || this.#measured.length > 0;
  }

  *add(formula: Formula): Work<void> {
    const { settings, input } = this.#job;
    if (!settings.perFile) return this.#join(formula);
    const union = input.groups.values.length - 1;
    this.#measured[union] = yield* this.#measure(formula, union);
  }

  /** All have the same variables and weights, so only the first one's are kept. */
  #join(formula: Formula): void {
    const joined = this.#joined ??= { ...formula };
    const before = this.#terms;
    this.#terms += termsOf(formula);
    if (joined.starts === formula.starts) return;
    const first = joined.starts[before];
    const end = first + formula.literals.length;
    checkFormulaSize(end + this.#terms, workingMemory(this.#job.settings.maxMemory));
    joined.literals = withCapacity(joined.literals, end);
    joined.literals.set(formula.literals, first);
    joined.starts = withCapacity(joined.starts, this.#terms + 1);
    joined.starts.set(formula.starts.map((start) => first + start), before);
  }

  *measurementOf(union: number): Work<VolumeDetail> {
    if (this.#joined) {
      const starts = this.#joined.starts.subarray(0, this.#terms + 1);
      const literals = this.#joined.literals.subarray(0, starts[this.#terms]);
      return yield* this.#measure({ ...this.#joined, starts, literals }, union);
    }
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
