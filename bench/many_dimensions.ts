// Fronts, many groups, and boxes that no cut separates.
import type { Random } from "../src/sampling/random.ts";
import { type Answer, exactAnswer, near, ours, sampledAnswer } from "./answers.ts";
import { type Contender, race, succeeds } from "./processes.ts";
import { megabytes, seconds, type SectionOutput, type Setup, times, whole } from "./section.ts";
import type { LineMaker } from "./shapes.ts";

/** Gives a box's side on each axis, for a union of `count` boxes. */
type Sides = (random: Random, dimensions: number, count: number) => number[][];

function normal(random: Random): number {
  return Math.sqrt(2 * random.exponential()) * Math.cos(Math.PI * random.next());
}

function each<T>(dimensions: number, make: () => T): T[] {
  return Array.from({ length: dimensions }, make);
}

function narrowed(axes: number, side: (random: Random) => number[]): Sides {
  return (random, dimensions) => {
    const chosen = new Set<number>();
    while (chosen.size < axes) chosen.add(Math.floor(dimensions * random.next()));
    return each(dimensions, () => [0, 1]).map((whole, axis) =>
      chosen.has(axis) ? side(random) : whole
    );
  };
}

const FAMILIES: Record<string, Sides> = {
  "uniform": (random, dimensions, count) =>
    each(dimensions, () => random.next())
      .map((min) => [min, min + (2 / count) ** (1 / dimensions) * (0.5 + random.next())]),
  "front"(random, dimensions): number[][] {
    const point = each(dimensions, () => Math.abs(normal(random)));
    const length = Math.hypot(...point);
    return point.map((x) => [0, x / length]);
  },
  "cubes": (random, dimensions) =>
    each(dimensions, () => normal(random)).map((x) => [x - 1, x + 1]),
  "near-duplicates": (random, dimensions) =>
    each(dimensions, () => [0.05 * normal(random), 1 + 0.05 * normal(random)]),
  "cut sets": narrowed(4, () => [0, 0.1]),
  "terms of a formula": narrowed(16, (random) => random.next() < 0.5 ? [0, 0.5] : [0.5, 1]),
};

interface Workload {
  family: string;
  dimensions: number;
  /** The boxes of one union. */
  size: number;
  groups?: number;
  args?: string[];
}

function nameOf({ family, dimensions, size, groups = 1, args = [] }: Workload): string {
  const count = groups > 1 ? `${whole(groups)} × ${whole(size)}` : whole(size);
  return `${family}, ${dimensions}-D, ${count}${args.length > 0 ? `, \`${args.join(" ")}\`` : ""}`;
}

function boxLine({ family, dimensions, size }: Workload): LineMaker {
  return (random, i) => {
    const sides = FAMILIES[family](random, dimensions, size);
    const corner = (end: number): string => sides.map((side) => side[end].toFixed(9)).join();
    return `{"g":${Math.floor(i / size)},"min":[${corner(0)}],"max":[${corner(1)}]}`;
  };
}

/** Points as hypervolume tools write them, with a blank line after each set. */
export function pointLine(dimensions: number, size: number): LineMaker {
  return (random, i) => {
    const point = FAMILIES.front(random, dimensions, size).map(([, max]) => max.toFixed(9));
    return point.join(" ") + ((i + 1) % size === 0 ? "\n" : "");
  };
}

/**
 * A hard front after Lacour, Klamroth and Fonseca (2017). A block of points is a staircase in each
 * pair of axes, and from block to block the pairs take turns at each level.
 */
function staircaseLine(dimensions: number): LineMaker {
  return (_, i, count) => {
    const steps = Math.ceil(2 * count / dimensions);
    const [pair, step] = [Math.floor(i / steps), i % steps + 1];
    return Array.from({ length: dimensions }, (_, axis) => {
      const level = ((axis >> 1) + pair) % (dimensions / 2);
      const own = axis % 2 ? steps + 1 - step : step;
      return ((level * steps + own) / (dimensions / 2 * steps)).toFixed(9);
    }).join(" ");
  };
}

const EXACT = ["--method", "exact"];
const TIGHT = ["--epsilon", "0.001"];
const HARD: Workload[] = [
  { family: "uniform", dimensions: 4, size: 100_000, args: EXACT },
  { family: "uniform", dimensions: 3, size: 100, groups: 10_000 },
  { family: "uniform", dimensions: 3, size: 1000, groups: 1000 },
  { family: "front", dimensions: 5, size: 400, groups: 100 },
  { family: "front", dimensions: 8, size: 20_000 },
  { family: "front", dimensions: 10, size: 100_000 },
  { family: "front", dimensions: 10, size: 1000, args: TIGHT },
  { family: "cubes", dimensions: 8, size: 10_000, args: TIGHT },
  { family: "near-duplicates", dimensions: 16, size: 100_000 },
  { family: "near-duplicates", dimensions: 32, size: 10_000 },
  { family: "cut sets", dimensions: 100, size: 10_000 },
  { family: "terms of a formula", dimensions: 100, size: 100_000 },
];
/** The baseline's error. Tighter would take minutes. */
const BASELINE_EPSILON = 0.05;

export async function hardSection({ inputs, runs, isQuick }: Setup): Promise<SectionOutput> {
  const table = [[
    "Input",
    "Answer",
    "Time",
    "Peak memory",
    `\`stream\` at ε = ${BASELINE_EPSILON}`,
  ]];
  for (const full of HARD) {
    const workload = isQuick ? { ...full, size: Math.ceil(full.size / 50) } : full;
    const { size, groups = 1, args = [] } = workload;
    const input = inputs.written(boxLine(workload), size * groups);
    const grouping = groups > 1 ? ["--group-by", "g"] : [];
    const answer = await sampledAnswer(input, BASELINE_EPSILON, ...grouping);
    const own = ours(input, answer, ...args, ...grouping);
    const stream = ["--method", "stream", "--epsilon", String(BASELINE_EPSILON), ...grouping];
    let kind = "";
    const check = (output: string): void => {
      own.check(output);
      kind = output.includes('"exact":false') ? "estimate" : "exact";
    };
    const contenders = [{ ...own, check }, { ...ours(input, answer, ...stream), maxRuns: 1 }];
    const [timing, base] = await race(contenders, Math.min(runs, 3));
    table.push([
      nameOf(workload),
      kind,
      seconds(timing.seconds),
      megabytes(timing.megabytes),
      seconds(base.seconds),
    ]);
    inputs.clear();
  }
  return { table };
}

/** One of moocore's programs, if it is on the PATH. It prints a line for each set. */
export async function moocore(
  program: string,
  { input, dimensions, check }: { input: string; dimensions: number; check: Contender["check"] },
  ...args: string[]
): Promise<Contender | undefined> {
  const command = [program, "--quiet", "-r", each(dimensions, () => 1.1).join(" "), ...args];
  return await succeeds([program, "--version"]) ? { command, input, check } : undefined;
}

export async function hypervolumeSection({ inputs, runs, isQuick }: Setup): Promise<SectionOutput> {
  const table = [[
    "Points",
    "`--method exact`",
    "`hv`",
    "boxvol is faster by",
    "`hvapprox`",
    "Its error",
  ]];
  const fronts = [[2, 1e6, 1], [3, 1e6, 1], [3, 100_000, 1], [4, 20_000, 1], [5, 100, 1000], [
    6,
    500,
    1,
  ], [8, 200, 1]];
  const staircases = [[4, 4000, 1], [6, 300, 1]];
  for (const workload of [...fronts, ...staircases]) {
    const [dimensions, fullSize, groups] = workload;
    const isHard = staircases.includes(workload);
    const size = isQuick ? fullSize / 10 : fullSize;
    const input = inputs.written(
      isHard ? staircaseLine(dimensions) : pointLine(dimensions, size),
      size * groups,
    );
    const args = ["--reference", "1.1"];
    const answer: Answer = await exactAnswer(input, ...args);
    let error = NaN;
    const noteError = (output: string): void => {
      const volumes = output.trim().split("\n").map(Number);
      error = volumes.reduce((sum, volume) => sum + volume) / answer.volume - 1;
    };
    const exact = await moocore("hv", { input, dimensions, check: near(answer, 0) });
    // Its default of a million samples would take minutes for many points or sets.
    const rough = await moocore(
      "hvapprox",
      { input, dimensions, check: noteError },
      "--nsamples",
      "4096",
    );
    const peers = exact
      ? [
        { ...exact, maxRuns: dimensions < 8 ? runs : 1 },
        ...rough ? [{ ...rough, maxRuns: 1 }] : [],
      ]
      : [];
    const [own, hv, approximate] = await race([
      ours(input, answer, ...EXACT, ...args),
      ...peers,
    ], runs);
    const figures = hv
      ? [
        seconds(hv.seconds),
        times(hv.seconds / own.seconds),
        ...approximate
          ? [seconds(approximate.seconds), `${(100 * error).toFixed(2)}%`]
          : ["skipped", ""],
      ]
      : ["skipped: not on the PATH", "", "", ""];
    table.push([
      nameOf({ family: isHard ? "staircases" : "front", dimensions, size, groups }),
      seconds(own.seconds),
      ...figures,
    ]);
  }
  return { table };
}
