// Inputs on which a plain algorithm for a question is quadratic, or spends all on tiny groups.
import { exactAnswer, near, volumeOfPieces } from "./answers.ts";
import { DIALECTS } from "./dialects.ts";
import { recordsOf } from "./matches.ts";
import { boxvol, type Contender, race } from "./processes.ts";
import { megabytes, seconds, type SectionOutput, type Setup, times, whole } from "./section.ts";
import type { LineMaker } from "./shapes.ts";
import { pointLine } from "./many_dimensions.ts";

function lineOf(sides: number[][], group?: number): string {
  const [min, max] = [0, 1].map((end) => sides.map((side) => +side[end].toFixed(9)));
  return JSON.stringify({ g: group, min, max });
}

const deepLine: LineMaker = (random) =>
  lineOf([[random.next(), random.next()].sort((a, b) => a - b)]);

function plateLine(dimensions: number): LineMaker {
  return (random, i, count) => {
    const min = random.next();
    const sides = Array.from({ length: dimensions }, () => [0, 1]);
    return lineOf(sides.with(i % dimensions, [min, min + 0.5 / count]));
  };
}

function rectangleLine(groupOf: (i: number) => number | undefined): LineMaker {
  return (random, i, count) => {
    const mins = [random.next(), random.next()];
    return lineOf(
      mins.map((min) => [min, min + (0.7 + 1.4 * random.next()) / Math.sqrt(count)]),
      groupOf(i),
    );
  };
}

interface Cliff {
  name: string;
  line: LineMaker;
  header?: string;
  /** The smaller size, as a share of a million. */
  share: number;
  command: string[];
  options?: string[];
}

const GROUPS = ["--group-by", "g"];
const REFERENCE = ["--reference", "1.1"];
const EXACT = ["--method", "exact"];
const OWN_GROUP = rectangleLine((i) => i);

function textCliff(name: string, dialect: string): Cliff {
  const { line, header, args } = DIALECTS[dialect];
  return { name, line, header, share: 1, command: EXACT, options: args };
}

const CLIFFS: Cliff[] = [
  {
    name: "deep intervals",
    line: deepLine,
    share: 0.1,
    command: ["depth", "--max-depth", "1000000"],
  },
  { name: "crossing wires", line: plateLine(2), share: 0.1, command: ["contributions"] },
  { name: "crossing wires", line: plateLine(2), share: 0.1, command: ["depth", ...EXACT] },
  { name: "crossing plates, 3-D", line: plateLine(3), share: 0.001, command: ["contributions"] },
  { name: "a group for each rectangle", line: OWN_GROUP, share: 0.1, command: [], options: GROUPS },
  {
    name: "the same, and one group of 200",
    line: rectangleLine((i) => Math.max(i, 199)),
    share: 0.15,
    command: ["depth"],
    options: GROUPS,
  },
  {
    name: "a group for each rectangle",
    line: OWN_GROUP,
    share: 0.03,
    command: ["sample", "--count", "1"],
    options: GROUPS,
  },
  {
    name: "uniform rectangles",
    line: rectangleLine(() => undefined),
    share: 0.3,
    command: ["merge"],
  },
  {
    name: "front, 2-D",
    line: pointLine(2, Infinity),
    share: 1,
    command: EXACT,
    options: REFERENCE,
  },
  {
    name: "front, 3-D",
    line: pointLine(3, Infinity),
    share: 1,
    command: EXACT,
    options: REFERENCE,
  },
  textCliff("lists in CSV cells", "Lists in CSV cells"),
  textCliff("GeoJSON polygons", "GeoJSON polygons without `bbox`"),
];

/**
 * The output's volumes must add up to the union's; contributions to no more; a point is for each
 * box.
 */
function checkOf([command]: string[], count: number, volume: number): Contender["check"] {
  const union = near({ volume, error: 1e-9 }, 0);
  return (output) => {
    if (command === "merge") return union(String(volumeOfPieces(output)));
    if (command !== "sample" && command !== "contributions") return union(output);
    const records = recordsOf(output);
    const sum = records.reduce((total, record) => total + (record.volume ?? 0), 0);
    if (records.length !== count || sum > volume) throw new Error(`wrong answer of ${command}`);
  };
}

export async function cliffSection({ inputs, count, runs }: Setup): Promise<SectionOutput> {
  const table = [["Input", "Ask", "Boxes", "Time", "Ten times as many", "Ratio", "Peak memory"]];
  for (const { name, line, header, share, command, options = [] } of CLIFFS) {
    const contenders: Contender[] = [];
    for (const size of [share * count, 10 * share * count]) {
      const input = inputs.written(line, size, { header });
      const { volume } = await exactAnswer(input, ...options);
      contenders.push({
        command: boxvol(...command, ...options),
        input,
        check: checkOf(command, size, volume),
      });
    }
    const [small, large] = await race(
      [contenders[0], { ...contenders[1], maxRuns: 1 }],
      Math.min(runs, 3),
    );
    table.push([
      name,
      `\`${[...command, ...options].join(" ")}\``,
      whole(share * count),
      seconds(small.seconds),
      seconds(large.seconds),
      times(large.seconds / small.seconds),
      megabytes(large.megabytes),
    ]);
    inputs.clear();
  }
  return { table };
}
