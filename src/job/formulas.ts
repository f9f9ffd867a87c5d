import { InputError } from "../base/errors.ts";
import type { Work } from "../base/work.ts";
import { type Formula, termsOf } from "../geometry/formula.ts";
import { measureFormula } from "../methods/formula/measure.ts";
import { type Job, plannerJobOf } from "./job.ts";
import type { Settings } from "./options.ts";
import { type Result, resultOf } from "./result.ts";
import { randomOf } from "./unions.ts";

/** Whether the job is just the volume, by a method that needs no boxes. */
export function takesFormulas({ method, every, perClass, within }: Settings): boolean {
  return (method === "auto" || method === "exact") && every === undefined && !perClass && !within;
}

/** One result for all of the input's formulas together, or under `perFile` one for each. */
export function* formulaResults({ settings, input }: Job): Work<Result[]> {
  const all = input.formulas!;
  const { files } = input.groups;
  if (settings.perFile && files.length !== all.length) {
    throw new InputError("some files are no formulas; measure them apart");
  }
  const results: Result[] = [];
  for (const [union, formula] of (settings.perFile ? all : [joined(all)]).entries()) {
    const asked = {
      isExactAsked: settings.method === "exact",
      random: randomOf(union, input.groups, settings.seed, "volume"),
    };
    const measurement = yield* measureFormula(formula, plannerJobOf(settings, input), asked);
    const skipped = settings.onError === "skip" ? 0 : undefined;
    results.push(
      resultOf(measurement, settings, {
        file: files.at(union),
        boxes: termsOf(formula),
        dimensions: formula.variables,
        skipped,
        ceiling: settings.discrete ? 2 ** formula.variables : 1,
      }),
    );
  }
  return results;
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
