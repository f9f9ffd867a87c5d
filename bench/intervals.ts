// Genome intervals against bedtk, which sorts them itself and must give the same answers.
import { answered, recordsOf } from "./matches.ts";
import { boxvol, type Contender, race, succeeds } from "./processes.ts";
import { megabytes, seconds, type SectionOutput, type Setup, times, whole } from "./section.ts";
import { shortBedLine } from "./shapes.ts";

/** One target for so many intervals, as in an exome under its reads. */
const INTERVALS_PER_TARGET = 5;

interface Task {
  question: string;
  count: number;
  args: string[];
  peerArgs: string[];
  /** What both must agree on, from the output of each. */
  ours(output: string): string;
  theirs(output: string): string;
}

const rowsOf = (output: string): string[][] =>
  output.trim().split("\n").map((line) => line.split("\t"));

/** bedtk has the chromosomes in the order of the input, and boxvol in that of their names. */
const sortedLines = (output: string): string => output.split("\n").sort().join("\n");

function tasksFor({ inputs, count }: Setup): Task[] {
  const targetCount = count / INTERVALS_PER_TARGET;
  const targets = inputs.written(shortBedLine, targetCount, { seed: "targets" });
  const total = {
    question: "The total",
    args: [],
    peerArgs: ["sum", "-m", "/dev/stdin"],
    ours: (output: string): string => String(recordsOf(output)[0].volume),
    theirs: (output: string): string => output.trim(),
  };
  const merge = {
    question: "`merge`",
    args: ["merge", "--output", "bed"],
    peerArgs: ["merge", "/dev/stdin"],
    ours: sortedLines,
    theirs: sortedLines,
  };
  const coveredBases = (output: string): string => rowsOf(output).map((row) => row[4]).join();
  const windows = {
    question: `\`--windows\`, ${whole(targetCount)} targets`,
    args: ["--windows", targets, "--output", "bed"],
    peerArgs: ["cov", "/dev/stdin", targets],
    ours: coveredBases,
    theirs: coveredBases,
  };
  return [
    ...[total, merge, windows].map((task) => ({ ...task, count })),
    ...[total, merge, windows].map((task) => ({ ...task, count: 10 * count })),
  ];
}

export async function intervalSection(setup: Setup): Promise<SectionOutput> {
  const hasBedtk = await succeeds(["bedtk", "version"]);
  const table = [
    ["Intervals", "Question", "boxvol", "Peak memory", "bedtk", "Its memory", "Its time ÷ ours"],
  ];
  const files = new Map<number, string>();
  for (const { question, count, args, peerArgs, ours, theirs } of tasksFor(setup)) {
    if (!files.has(count)) files.set(count, setup.inputs.written(shortBedLine, count));
    const input = files.get(count)!;
    const seed = args[0] === "merge" ? [] : ["--seed", "bench"];
    const { own, output } = await answered(boxvol(...args, ...seed), input);
    const expected = ours(output);
    const peer: Contender = {
      command: ["bedtk", ...peerArgs],
      input,
      check(output): void {
        if (theirs(output) !== expected) throw new Error(`bedtk ${peerArgs[0]} disagrees`);
      },
    };
    const runs = count > setup.count ? Math.min(setup.runs, 5) : setup.runs;
    const [mine, other] = await race(hasBedtk ? [own, peer] : [own], runs);
    const figures = other
      ? [seconds(other.seconds), megabytes(other.megabytes), times(other.seconds / mine.seconds)]
      : ["skipped: not installed", "", ""];
    table.push([
      whole(count),
      question,
      seconds(mine.seconds),
      megabytes(mine.megabytes),
      ...figures,
    ]);
  }
  return { table };
}
