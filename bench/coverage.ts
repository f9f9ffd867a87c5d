// `merge` and `gaps` against peers; `--globe` and `--frame` against the same run without them.
import { asking, exactAnswer, near, ours, volumeOfPieces } from "./answers.ts";
import { answered, type Match, matchTable, SORT } from "./matches.ts";
import { boxvol, succeeds } from "./processes.ts";
import { type SectionOutput, type Setup, whole } from "./section.ts";
import { BED_LENGTH, bedLine, CHROMOSOMES, type LineMaker } from "./shapes.ts";

/** Boost.Polygon counts in billionths. */
const UNITS_AN_AREA = 1e18;

async function* bedMatches({ inputs, count }: Setup): AsyncGenerator<Match> {
  const hasBedtools = await succeeds(["bedtools", "--version"]);
  const input = inputs.written(bedLine, count);
  const names = Array.from({ length: CHROMOSOMES }, (_, i) => `chr${i + 1}`).sort();
  const genome = inputs.written((_, i) => `${names[i]}\t${BED_LENGTH}`, CHROMOSOMES);
  const jobs = [
    [["merge"], "merge", ""],
    [["gaps", "--within", `0,${BED_LENGTH}`], "complement", '-i - -g "$0"'],
  ] as const;
  for (const [args, tool, flags] of jobs) {
    const { own } = await answered(boxvol(...args, "--output", "bed"), input);
    const command = ["sh", "-c", `${SORT} | bedtools ${tool} ${flags}`, genome];
    yield {
      question: `\`${args[0]}\`, ${whole(count)} BED intervals, unsorted`,
      own,
      name: `\`sort\`, \`bedtools ${tool}\``,
      other: hasBedtools ? { ...own, command } : undefined,
    };
  }
}

async function* planeMatches({ inputs, count }: Setup): AsyncGenerator<Match> {
  const input = await inputs.generated("uniform", 2, count);
  const area = await exactAnswer(input);
  const boost = await inputs.compiled("boost_polygon");
  const check = (output: string): void =>
    near(area, 0)(String(volumeOfPieces(output) / UNITS_AN_AREA));
  yield {
    question: `\`merge\`, uniform, 2-D, ${whole(count)}`,
    own: asking(input, area, "merge"),
    name: "Boost.Polygon",
    other: boost ? { command: [boost, "pieces"], input, check } : undefined,
  };
}

const sceneLine: LineMaker = (random) => {
  const [west, south] = [359 * random.next() - 180, 179 * random.next() - 90];
  const corners = [west, south, west + 0.7 * random.next(), south + 0.7 * random.next()];
  return corners.map((degrees) => degrees.toFixed(7)).join();
};

/** A hundred words a page, of which some reach past it. */
const wordLine: LineMaker = (random, i) => {
  const page = Math.floor(i / 100);
  const [x, y] = [random.next(), random.next()].map((share) => Math.floor(1000 * share));
  return [page, 800 + page % 200, 900 + page % 77, x, y, x + 40, y + 20].join();
};

async function* optionMatches({ inputs, count }: Setup): AsyncGenerator<Match> {
  const jobs = [
    ["rectangles", sceneLine, "west,south,east,north", [], ["--globe"]],
    ["words, 100 a page", wordLine, "page,width,height,x0,y0,x1,y1", ["--group-by", "page"], [
      "--frame",
      "width,height",
    ]],
  ] as const;
  for (const [what, line, header, args, option] of jobs) {
    const input = inputs.written(line, count, { header });
    yield {
      question: `\`${option[0]}\`, ${whole(count)} ${what}`,
      own: ours(input, await exactAnswer(input, ...args, ...option), ...args, ...option),
      name: "boxvol without it",
      other: ours(input, await exactAnswer(input, ...args), ...args),
    };
  }
}

export function coverageSection(setup: Setup): Promise<SectionOutput> {
  return matchTable(setup, [bedMatches, planeMatches, optionMatches]);
}
