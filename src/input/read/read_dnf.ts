import { counted, demand, InputError, LimitError } from "../../base/errors.ts";
import { flagOf } from "../../base/flags.ts";
import { MAX_DIMENSIONS, workingMemory } from "../../base/limits.ts";
import { type Formula, termsOf, writeTermBox } from "../../geometry/formula.ts";
import { type Batch, BatchBuilder } from "../batch/batch.ts";
import { firstLines, SAMPLE_ROWS } from "../formats/bytes/first_lines.ts";
import type { Lookahead } from "../formats/bytes/lookahead.ts";
import { DnfParser } from "../formats/dnf/parser.ts";
import type { Axis } from "../mapping/mapping.ts";
import type { InputState } from "../state/input_state.ts";

/** A formula has no fields, and its axes are its variables. */
const UNFIT_OPTIONS = [
  "columns",
  "layout",
  "unordered",
  "where",
  "records",
  "oneBased",
  "blocks",
  "globe",
  "reference",
  "frame",
  "label",
] as const;

/** Whether the first line that is no comment is the header of a formula. */
export async function beginsFormula(text: Lookahead, first: string): Promise<boolean> {
  const isNoComment = (line: string): boolean => !/^\s*c/.test(line);
  let lines = [first];
  // A slow pipe need not send many lines first, if a table's header begins with a c.
  for (let count = 2; !lines.some(isNoComment) && count < 2 * SAMPLE_ROWS; count *= 2) {
    lines = (await firstLines(text, count)).lines.map(({ text }) => text);
  }
  return /^\s*p\s+w?[dc]nf\s/.test(lines.find(isNoComment) ?? "");
}

/** Hands a formula to the job as it is, if that can take it. Else its terms become boxes. */
export async function* readDnf(text: Lookahead, input: InputState): AsyncGenerator<Batch> {
  const { settings } = input;
  const unfit = settings.groupBy.length > 0
    ? "groupBy"
    : settings.sumOver.length > 0
    ? "sumOver"
    : UNFIT_OPTIONS.find((option) => settings[option]);
  demand(!settings.labelsPeriods, "a formula has only terms, and so takes no --cumulative");
  demand(!unfit, `a formula has only terms, and so takes no ${flagOf(unfit ?? "")}`);
  const formula = await parsed(text, input);
  const { variables } = formula;
  const terms = termsOf(formula);
  input.reports.add({ details: [counted(variables, "variable"), counted(terms, "term")] });
  input.preview?.seeFields([{ path: ["terms"], name: "terms", value: terms, isNamed: true }]);
  input.declareFormula(formula);
  input.counts.addBoxes(terms);
  if (settings.takesFormulas) {
    if (settings.perFile) input.groups.numberOf([], 0);
    return yield { coords: new Float64Array(0), count: 0, dimensions: 0, formula };
  }
  if (input.preview) return;
  if (variables > MAX_DIMENSIONS || variables === 0) {
    throw new LimitError(
      "only a formula of 1 to 1,024 variables becomes boxes; of any other there is just the volume, by --method auto or exact",
    );
  }
  yield* boxesOfTerms(formula, input);
}

async function parsed(text: Lookahead, input: InputState): Promise<Formula> {
  const parser = new DnfParser(workingMemory(input.settings.maxMemory ?? Infinity));
  try {
    for await (const bytes of text) parser.add(bytes);
    parser.end();
  } catch (error) {
    throw input.located(error, parser.line);
  }
  if (parser.hasWeights && input.settings.discrete) {
    throw new InputError(
      "--discrete counts models, which weights do not bear on; drop one of them",
    );
  }
  return parser.formula;
}

function* boxesOfTerms(formula: Formula, input: InputState): Generator<Batch> {
  const { discrete = false, perFile } = input.settings;
  const axes = Array.from({ length: formula.variables }, (_, axis): Axis => {
    const variable = { path: [], name: `variable ${axis + 1}` };
    return { name: String(axis), kind: "ends", low: variable, high: { ...variable } };
  });
  input.fixAxes({
    ...input.space.first,
    axes,
    kinds: axes.map(() => "number"),
    added: +discrete,
    areWhole: discrete,
  });
  const group = perFile ? input.groups.numberOf([], 0) : 0;
  const forgotten = input.groups.forgotten;
  const builder = new BatchBuilder();
  const box = new Float64Array(2 * formula.variables);
  for (let term = 0; term < termsOf(formula); term++) {
    writeTermBox(formula, term, box, discrete);
    builder.add(box, 0, box.length, group + forgotten - input.groups.forgotten, 0, 0);
    if (builder.isFull || term + 1 === termsOf(formula)) yield input.admitted(builder.take(input));
  }
}
