// Each thing that a job can have many of, grown by ten on its own.
import { join } from "node:path";
import type { Inputs } from "./inputs.ts";
import { boxvol, runOnce } from "./processes.ts";
import { megabytes, seconds, type SectionOutput, type Setup, times, whole } from "./section.ts";

/** The input and the further arguments of a job that has `size` of one thing. */
type JobMaker = (inputs: Inputs, size: number) => { input: string; args: string[] };

interface Thing {
  name: string;
  /** As a share of the setup's count, before it grows. */
  share: number;
  make: JobMaker;
  commands: string[];
}

function interval(chromosome: string | number, start: number, length: number): string {
  return `chr${chromosome}\t${Math.floor(start)}\t${Math.floor(start + length)}`;
}

function rectangle(x: number, y: number, side: number): string {
  return [x, y, x + side, y + side].map((end) => end.toFixed(6)).join();
}

const CORNERS = "xmin,ymin,xmax,ymax";
/** What does not grow is this many. */
const FIXED = 20_000;
const GENOME = 1e8;

const THINGS: Thing[] = [
  {
    name: "Rectangles",
    share: 0.1,
    make: (inputs, size) => ({
      input: inputs.written(
        (random) => rectangle(random.next(), random.next(), size ** -0.5),
        size,
        { header: CORNERS },
      ),
      args: [],
    }),
    commands: ["", "depth", "merge", "contributions", "--grid 0.1", "plot"],
  },
  {
    name: "Groups",
    share: 0.02,
    make: (inputs, size) => ({
      input: inputs.written(
        (random, i) => `${i >> 1},${rectangle(random.next(), random.next(), 0.5)}`,
        2 * size,
        { header: `g,${CORNERS}` },
      ),
      args: ["--group-by", "g"],
    }),
    commands: ["", "--sorted", "depth", "merge", "gaps", "contributions", "--grid 1"],
  },
  {
    name: "Chromosomes",
    share: 0.05,
    make: (inputs, size) => ({
      input: inputs.written((random, i) => interval(i >> 1, 3000 * random.next(), 200), 2 * size),
      args: [],
    }),
    commands: [
      "",
      "--sorted",
      "depth",
      "merge",
      "gaps --sorted",
      "contributions",
      "--grid 1000",
      "depth --grid 1000",
      "plot",
    ],
  },
  {
    name: "Long windows",
    share: 0.002,
    make: (inputs, size) => ({
      input: inputs.written((random) => interval(1, GENOME * random.next(), 400), 10 * FIXED),
      args: [
        "--windows",
        inputs.written((random) => interval(1, GENOME * random.next(), GENOME / 10), size),
      ],
    }),
    commands: ["", "depth"],
  },
  {
    name: "Files",
    share: 0.0003,
    make(inputs, size): ReturnType<JobMaker> {
      const folder = Deno.makeTempDirSync({ dir: inputs.folder });
      const args = Array.from({ length: size }, (_, i) => join(folder, `${i}.bed`));
      args.forEach((path, i) => Deno.writeTextFileSync(path, `${interval(1, 50 * i, 80)}\n`));
      return { input: "/dev/null", args };
    },
    commands: ["", "--per-file", "merge"],
  },
  {
    name: "Intervals over each other",
    share: 0.1,
    make: (inputs, size) => ({
      input: inputs.written((random) => interval(1, GENOME * random.next(), GENOME), size),
      args: [],
    }),
    commands: ["", "depth", "contributions", "--grid 1000000", "depth --grid 1000000"],
  },
];

export async function thingSection({ inputs, count }: Setup): Promise<SectionOutput> {
  const table = [["What grows", "Command", "Before", "Ten times as many", "Ratio", "Peak memory"]];
  for (const { name, share, make, commands } of THINGS) {
    const size = Math.ceil(share * count);
    const jobs = [size, 10 * size].map((size) => make(inputs, size));
    for (const [i, command] of commands.entries()) {
      const timings = [];
      for (const { input, args } of jobs) {
        const words = [...command.split(" ").filter(Boolean), ...args];
        timings.push(await runOnce(boxvol(...words), input, "/dev/null"));
      }
      const [small, large] = timings;
      table.push([
        i === 0 ? `${name}, from ${whole(size)}` : "",
        `\`${`boxvol ${command}`.trim()}\``,
        seconds(small.seconds),
        seconds(large.seconds),
        times(large.seconds / small.seconds),
        megabytes(large.megabytes),
      ]);
    }
  }
  return { table };
}
