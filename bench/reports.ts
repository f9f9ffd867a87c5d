// Calendars, many files, and depth, against a plain run or bedtools.
import { exactAnswer, near, ours, volumeOfPieces } from "./answers.ts";
import { answered, type Match, matchTable, recordsOf, SORT } from "./matches.ts";
import { boxvol, type Contender, succeeds } from "./processes.ts";
import { type SectionOutput, type Setup, whole } from "./section.ts";
import { CHROMOSOMES, type LineMaker, shortBedLine } from "./shapes.ts";

const YEAR = { start: Date.UTC(2024, 0), milliseconds: 366 * 86_400_000 };

const timedLine: LineMaker = (random) => {
  const at = new Date(YEAR.start + YEAR.milliseconds * random.next()).toISOString();
  const start = Math.floor(1e9 * random.next());
  return `${at},${at.slice(0, "2024-01".length)},${start},${start + 500}`;
};

async function* calendars({ inputs, count }: Setup): AsyncGenerator<Match> {
  const input = inputs.written(timedLine, count, { header: "at,month,start,end" });
  const plain = ["--columns", "start,end", "--group-by"];
  const answer = await exactAnswer(input, ...plain, "month");
  for (const zone of [[], ["--zone", "Europe/Paris"]]) {
    // In another zone, a few rows change their month.
    const error = zone.length > 0 ? 1e-3 : answer.error;
    yield {
      question: `\`${["--group-by month(F)", ...zone].join(" ")}\`, ${whole(count)} rows`,
      own: ours(input, { ...answer, error }, ...plain, "month(at)", ...zone),
      name: "A plain label",
      other: ours(input, answer, ...plain, "month"),
    };
  }
}

const FILES = 20;

async function* pairs({ inputs, count }: Setup): AsyncGenerator<Match> {
  const size = count / FILES;
  const files = Array.from(
    { length: FILES },
    (_, i) => inputs.written(shortBedLine, size, { seed: `${i}` }),
  );
  const { own, output } = await answered(
    boxvol("compare", "--seed", "bench", ...files),
    "/dev/null",
  );
  const loop = `for f; do ${SORT} "$f" > "$f.sorted"; done
    while [ $# -gt 1 ]; do a=$1; shift; for b; do bedtools jaccard -a "$a.sorted" -b "$b.sorted" | tail -n 1; done; done`;
  const expected = recordsOf(output).map(({ intersection }) => intersection).join();
  const other = bedtools(
    ["sh", "-c", loop, "sh", ...files],
    "/dev/null",
    (text) => rowsOf(text).map(([intersection]) => intersection).join() === expected,
  );
  yield {
    question: `\`compare\`, ${FILES} files of ${whole(size)} intervals`,
    own,
    name: "`bedtools jaccard` in a loop",
    other: await other,
  };
}

const rowsOf = (text: string): string[][] =>
  text.trim().split("\n").map((line) => line.split("\t"));

async function bedtools(
  command: string[],
  input: string,
  agrees: (output: string) => boolean,
): Promise<Contender | undefined> {
  const check = (output: string): void => {
    if (!agrees(output)) throw new Error(`${command.join(" ")} disagrees`);
  };
  return await succeeds(["bedtools", "--version"])
    ? { command, input, check, maxRuns: 1 }
    : undefined;
}

/** No interval of `shortBedLine` ends later. */
const CHROMOSOME_LENGTH = 120_000_500;

async function* depths({ inputs, count }: Setup): AsyncGenerator<Match> {
  const input = inputs.written(shortBedLine, count);
  const genome = inputs.written((_, i) => `chr${i + 1}\t${CHROMOSOME_LENGTH}`, CHROMOSOMES);
  const graph = await answered(boxvol("merge", "--by-depth", "--output", "bed"), input);
  yield {
    question: `A bedGraph of ${whole(count)} intervals`,
    own: graph.own,
    name: "`sort \\| bedtools genomecov -bg`",
    other: await bedtools(
      ["sh", "-c", `${SORT} | bedtools genomecov -bg -i - -g "$0"`, genome],
      input,
      (text) => text === graph.output,
    ),
  };

  const targets = inputs.written(shortBedLine, count / 5, { seed: "targets" });
  const means = await answered(
    boxvol("depth", "--at", "1,2,3", "--seed", "bench", "--windows", targets),
    input,
  );
  const expected = recordsOf(means.output);
  const agrees = (text: string): boolean =>
    rowsOf(text).length === expected.length &&
    rowsOf(text).every((row, i) => Math.abs(+row[3] - expected[i].meanDepth) < 1e-6);
  yield {
    question: `\`depth --at\` in ${whole(count / 5)} targets`,
    own: means.own,
    name: "`bedtools coverage -mean`",
    other: await bedtools(
      ["bedtools", "coverage", "-mean", "-a", targets, "-b", input],
      input,
      agrees,
    ),
  };

  const plane = await inputs.generated("uniform", 2, count);
  const [{ atLeast1, atLeast2 }] = recordsOf(
    (await answered(boxvol("depth", "--at", "1,2"), plane)).output,
  );
  const pieces = (volume: number, ...args: string[]): Contender => ({
    command: boxvol("merge", ...args),
    input: plane,
    check: (output) => near({ volume, error: 0.01 }, 0)(String(volumeOfPieces(output))),
  });
  yield {
    question: `\`merge --min-depth 2\`, ${whole(count)} rectangles`,
    own: pieces(atLeast2, "--min-depth", "2"),
    name: "`merge`",
    other: pieces(atLeast1),
  };
}

export function reportSection(setup: Setup): Promise<SectionOutput> {
  return matchTable({ ...setup, runs: Math.min(setup.runs, 3) }, [calendars, pairs, depths]);
}
