// `compare`, `depth` and `contributions`, against peers and against the plain volume.
import { asking, exactAnswer, near, ours } from "./answers.ts";
import { moocore, pointLine } from "./many_dimensions.ts";
import { answered, type Match, matchTable, recordsOf, SORT } from "./matches.ts";
import { boxvol, succeeds } from "./processes.ts";
import { type SectionOutput, type Setup, whole } from "./section.ts";
import { BED_LENGTH, bedLine, CHROMOSOMES } from "./shapes.ts";

/** moocore subtracts hypervolumes, so its contributions are sure to about this much. */
const SUBTRACTION_ERROR = 1e-9;

function rowsOf(output: string): string[][] {
  return output.trim().split("\n").map((line) => line.trim().split(/\s+/));
}

function agree(numbers: number[], expected: number[], tolerance: number): void {
  const isNear = (value: number, i: number): boolean => Math.abs(value - expected[i]) <= tolerance;
  if (numbers.length === expected.length && numbers.every(isNear)) return;
  throw new Error(`wrong answer: ${numbers.slice(0, 3)}, not ${expected.slice(0, 3)}`);
}

/** Compares its standard input with a file. */
function comparing(file: string): string[] {
  return boxvol("compare", "--seed", "bench", "-", file).toSpliced(2, 0, "-R");
}

async function* bedMatches({ inputs, count }: Setup): AsyncGenerator<Match> {
  const hasBedtools = await succeeds(["bedtools", "--version"]);
  const a = inputs.written(bedLine, count);
  const b = inputs.written(bedLine, count, { seed: "other" });
  const comparison = await answered(comparing(b), a);
  const [{ intersection, union }] = recordsOf(comparison.output);
  const jaccard = {
    command: ["bash", "-c", `bedtools jaccard -a <(${SORT} "$0") -b <(${SORT} "$1")`, a, b],
    input: a,
    check: (output: string): void => {
      agree(rowsOf(output)[1].slice(0, 2).map(Number), [intersection, union], 0);
    },
  };
  yield {
    question: `\`compare\`, 2 × ${whole(count)} BED intervals, unsorted`,
    own: comparison.own,
    name: "`sort`, `bedtools jaccard`",
    other: hasBedtools ? jaccard : undefined,
  };

  const depths = await answered(boxvol("depth", "--seed", "bench"), a);
  const genome = inputs.written((_, i) => `chr${i + 1}\t${BED_LENGTH}`, CHROMOSOMES);
  const genomecov = {
    command: ["sh", "-c", `${SORT} | bedtools genomecov -i - -g "$0"`, genome],
    input: a,
    check(output: string): void {
      const rows = rowsOf(output).filter(([name, depth]) => name === "genome" && depth !== "0");
      agree(
        rows.map((row) => Number(row[2])),
        recordsOf(depths.output).map(({ volume }) => volume),
        0,
      );
    },
    maxRuns: 1,
  };
  yield {
    question: `\`depth\`, ${whole(count)} BED intervals, unsorted`,
    own: depths.own,
    name: "`sort`, `bedtools genomecov`",
    other: hasBedtools ? genomecov : undefined,
  };
}

async function* frontMatches({ inputs, isQuick }: Setup): AsyncGenerator<Match> {
  const size = isQuick ? 100 : 1000;
  for (const dimensions of [4, 5]) {
    const input = inputs.written(pointLine(dimensions, size), size);
    const { own, output } = await answered(boxvol("contributions", "--reference", "1.1"), input);
    const records = recordsOf(output);
    const check = (output: string): void => {
      const volumes = rowsOf(output).map(([volume]) => Number(volume));
      agree(volumes, records.map(({ volume }) => volume), SUBTRACTION_ERROR);
    };
    const peer = await moocore("hv", { input, dimensions, check }, "-c");
    const question = `\`contributions\`, front, ${dimensions}-D, ${whole(size)}`;
    yield { question, own, name: "`hv -c`", other: peer && { ...peer, maxRuns: 1 } };
  }
}

async function* boxMatches({ inputs, count }: Setup): AsyncGenerator<Match> {
  const input = await inputs.generated("uniform", 3, count);
  const union = await exactAnswer(input);
  const lines = Deno.readTextFileSync(input).split("\n");
  const [a, b] = [0, count / 2].map((first) =>
    inputs.written((_, i) => lines[first + i], count / 2)
  );
  const boxes = `uniform, 3-D, ${whole(count)}`;
  const volume = { name: "boxvol's volume", other: ours(input, union) };
  const check = (output: string): void => near(union, 0.01)(String(recordsOf(output)[0].union));
  yield {
    question: `\`compare\`, ${boxes}`,
    own: { command: comparing(b), input: a, check },
    ...volume,
  };
  yield { question: `\`depth\`, ${boxes}`, own: asking(input, union, "depth"), ...volume };
  yield {
    question: `\`contributions\`, ${boxes}`,
    own: asking(input, union, "contributions"),
    name: "boxvol's exact volume",
    other: ours(input, union, "--method", "exact"),
  };
}

export function questionSection(setup: Setup): Promise<SectionOutput> {
  return matchTable({ ...setup, runs: Math.min(setup.runs, 5) }, [
    bedMatches,
    frontMatches,
    boxMatches,
  ]);
}
