// The peak memory of exact jobs that are larger than their budget, or have many results.
import { join } from "node:path";
import { Random } from "../src/sampling/random.ts";
import { boxvol, runOnce } from "./processes.ts";
import { megabytes, seconds, type SectionOutput, type Setup, whole } from "./section.ts";
import { type LineMaker, shortBedLine } from "./shapes.ts";

/**
 * Intervals are piped as copies of a block of this many, so that making them costs next to nothing.
 */
const BLOCK_LINES = 1e5;

interface Case {
  name: string;
  args: string[];
  input: Parameters<typeof runOnce>[1];
  /** The results that it must give, and the sum of their volumes if that is known. */
  results: number;
  total?: number;
}

/**
 * Each group's rectangles are a staircase of 2 × 1 steps that overlap by half, so its area is one
 * more than its size.
 */
function stairLine(size: number): LineMaker {
  return (_, i) => {
    const [group, x] = [Math.floor(i / size), i % size];
    return `g${group},${x},${group % 7},${x + 2},${group % 7 + 1}`;
  };
}

function groupCase({ inputs }: Setup, groups: number, size: number, args: string[]): Case {
  return {
    name: `${whole(groups * size)} rectangles in ${whole(groups)} groups`,
    args: ["--group-by", "g", ...args],
    input: inputs.written(stairLine(size), groups * size, { header: "g,x0,y0,x1,y1" }),
    results: groups,
    total: groups * (size + 1),
  };
}

/** The bases that BED lines cover, by a plain sort. */
function basesOf(lines: string[]): number {
  const rows = lines.map((line) => line.split("\t"))
    .map(([chrom, start, end]) => ({ chrom, start: Number(start), end: Number(end) }))
    .sort((first, second) => first.start - second.start);
  const reach = new Map<string, number>();
  let bases = 0;
  for (const { chrom, start, end } of rows) {
    const from = Math.max(start, reach.get(chrom) ?? 0);
    bases += Math.max(0, end - from);
    reach.set(chrom, Math.max(from, end));
  }
  return bases;
}

function pipedCase(count: number): Case {
  const random = new Random("bench");
  const lines = Array.from({ length: BLOCK_LINES }, (_, i) => shortBedLine(random, i, BLOCK_LINES));
  const block = new TextEncoder().encode(`${lines.join("\n")}\n`);
  async function input(stdin: WritableStream<Uint8Array>): Promise<void> {
    const writer = stdin.getWriter();
    for (let written = 0; written < count; written += BLOCK_LINES) await writer.write(block);
    await writer.close();
  }
  const name = `${whole(count)} intervals that overlap, from a pipe`;
  return { name, args: [], input, results: 1, total: basesOf(lines) };
}

function* casesFor(setup: Setup): Generator<Case> {
  const { inputs, count } = setup;
  yield {
    name: `${whole(10 * count)} unsorted BED intervals`,
    args: [],
    input: inputs.written(shortBedLine, 10 * count),
    results: 1,
  };
  yield pipedCase(100 * count);
  yield groupCase(setup, count / 5, 10, ["--max-memory", "100M"]);
  yield groupCase(setup, 5 * count, 2, ["--sorted", "--max-memory", "200M"]);
  const rows = count / 1000;
  yield {
    name: `${whole(count)} rectangles under ${whole(count)} cells`,
    args: ["--within", `0,0,1000,${rows}`, "--grid", "1", "--max-memory", "100M"],
    input: inputs.written(
      (_, i) => {
        const [x, y] = [i % 1000, Math.floor(i / 1000)];
        return `${x},${y},${x + 1.5},${y + 0.5}`;
      },
      count,
      { header: "x0,y0,x1,y1" },
    ),
    results: count,
    total: count / 2,
  };
}

/** The output may be larger than a string can be. */
async function checkResults(path: string, { name, results, total }: Case): Promise<void> {
  let [count, sum, rest] = [0, 0, ""];
  const file = await Deno.open(path);
  for await (const text of file.readable.pipeThrough(new TextDecoderStream())) {
    const lines = (rest + text).split("\n");
    rest = lines.pop()!;
    for (const { volume, exact } of lines.map((line) => JSON.parse(line))) {
      if (!exact) throw new Error(`${name}: a result is an estimate`);
      count++;
      sum += volume;
    }
  }
  if (count !== results || sum !== (total ?? sum)) {
    throw new Error(`${name}: ${count} results have a total of ${sum}`);
  }
}

export async function budgetSection(setup: Setup): Promise<SectionOutput> {
  const table = [["Input", "Options", "Time", "Peak memory"]];
  const output = join(setup.inputs.folder, "input-results");
  for (const one of casesFor(setup)) {
    const timing = await runOnce(boxvol(...one.args), one.input, output);
    await checkResults(output, one);
    const options = one.args.length > 0 ? `\`${one.args.join(" ")}\`` : "";
    table.push([one.name, options, seconds(timing.seconds), megabytes(timing.megabytes)]);
    setup.inputs.clear();
  }
  return { table };
}
