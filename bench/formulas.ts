// DNF formulas against Pepin, and at ten times the size.
import type { Random } from "../src/sampling/random.ts";
import { type Answer, near, ours } from "./answers.ts";
import { recordsOf } from "./matches.ts";
import { boxvol, type Contender, race, runOnce, succeeds } from "./processes.ts";
import { megabytes, seconds, type SectionOutput, type Setup, times, whole } from "./section.ts";

/** The sizes and the accuracy of the example in Pepin's README. */
const VARIABLES = 15_000;
const TERMS = 11_250;
const WIDTHS = [3, 13, 34];
const EPSILON = 0.1;
const DELTA = 0.05;
/** Pepin keeps its samples dense, sparse or hashed. The fastest of these counts. */
const PEPIN_MODES = ["0", "1", "2"].map((mode) => ["--sparse", mode]);

function termLine(random: Random, width: number, variables: number): string {
  const term = new Set<number>();
  while (term.size < width) term.add(1 + Math.floor(variables * random.next()));
  return `${[...term].join(" ")} 0`;
}

/**
 * No exact value is known. The reference is a tighter estimate with another seed, and Pepin must
 * agree with it.
 */
async function formulaFile(
  { inputs }: Setup,
  width: number,
  scale: number,
): Promise<{ input: string; answer: Answer }> {
  const [variables, terms] = [scale * VARIABLES, scale * TERMS];
  const header = `p dnf ${variables} ${terms}`;
  const input = inputs.written((random) => termLine(random, width, variables), terms, { header });
  const { output } = await runOnce(boxvol("--seed", "answer", "--epsilon", "0.005"), input);
  return { input, answer: { volume: recordsOf(output)[0].volume, error: 0.005 } };
}

function pepin(input: string, answer: Answer, mode: string[]): Contender {
  const check = (output: string): void =>
    near(answer, EPSILON)(`${Number(/weighted no. solutions: (\S+)/.exec(output)![1])}`);
  const command = ["pepin", "-e", `${EPSILON}`, "-d", `${DELTA}`, ...mode, input];
  return { command, input, check, maxRuns: 1 };
}

export async function formulaSection(setup: Setup): Promise<SectionOutput> {
  const hasPepin = await succeeds(["pepin", "--version"]);
  const scale = setup.isQuick ? 0.02 : 1;
  const table = [[
    "Literals a term",
    "boxvol, ± 10%",
    "Pepin, ± 10%",
    "Its time ÷ ours",
    "boxvol, ± 1%",
    "Peak memory",
    `With ${whole(10 * scale * TERMS)} terms`,
    "Peak memory",
  ]];
  for (const width of WIDTHS) {
    const { input, answer } = await formulaFile(setup, width, scale);
    const tenfold = await formulaFile(setup, width, 10 * scale);
    const [loose, tight, large, ...peers] = await race([
      ours(input, answer, "--epsilon", `${EPSILON}`, "--delta", `${DELTA}`),
      ours(input, answer),
      { ...ours(tenfold.input, tenfold.answer), maxRuns: 3 },
      ...(hasPepin ? PEPIN_MODES.map((mode) => pepin(input, answer, mode)) : []),
    ], setup.runs);
    const best = Math.min(...peers.map((timing) => timing.seconds));
    table.push([
      `${width}`,
      seconds(loose.seconds),
      ...(hasPepin ? [seconds(best), times(best / loose.seconds)] : ["skipped: not installed", ""]),
      ...[tight, large].flatMap((timing) => [seconds(timing.seconds), megabytes(timing.megabytes)]),
    ]);
  }
  return { table };
}
