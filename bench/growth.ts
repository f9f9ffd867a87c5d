// How time and memory change with the number of boxes.
import { join } from "node:path";
import { asking, exactAnswer, near, ours } from "./answers.ts";
import { lineChart } from "./charts.ts";
import { documentLine } from "./dialects.ts";
import { boxvol, type Contender, race, ROOT, runOnce, type Timing } from "./processes.ts";
import { megabytes, seconds, type SectionOutput, type Setup, times, whole } from "./section.ts";

export async function tenfoldSection({ inputs, count, runs }: Setup): Promise<SectionOutput> {
  const table = [["Job", whole(count), whole(10 * count), "Ratio", "Peak memory"]];
  const contenders: Contender[][] = [];
  const jobs = [[], ["--method", "exact"], ["depth"], ["contributions"]];
  for (const size of [count, 10 * count]) {
    const input = await inputs.generated("uniform", 3, size);
    const answer = await exactAnswer(input);
    contenders.push(jobs.map((args) => asking(input, answer, ...args)));
  }
  for (const [i, args] of jobs.entries()) {
    const [small, large] = await race([contenders[0][i], contenders[1][i]], Math.min(runs, 1));
    const figures = [
      seconds(small.seconds),
      seconds(large.seconds),
      times(large.seconds / small.seconds),
    ];
    table.push([`\`${["boxvol", ...args].join(" ")}\``, ...figures, megabytes(large.megabytes)]);
  }
  return { table };
}

/** Pages of a hundred words each, as OCR writes them. */
export async function documentSection({ inputs, count, runs }: Setup): Promise<SectionOutput> {
  const table = [["Nested document", whole(count / 10), whole(count), "Ratio"]];
  const sizes = [count / 10, count];
  const files = sizes.map((size) => inputs.written(documentLine, size));
  for (const args of [[], ["--records", "pages.words", "--group-by", "number"]]) {
    const contenders = [];
    for (const file of files) {
      contenders.push(ours(file, await exactAnswer(file, ...args), ...args));
    }
    const [small, large] = await race(contenders, Math.min(runs, 3));
    const name = args.length > 0
      ? "Words, by a field of their page"
      : "Words, found without `--records`";
    table.push([
      name,
      seconds(small.seconds),
      seconds(large.seconds),
      times(large.seconds / small.seconds),
    ]);
  }
  return { table };
}

/** The most boxes that each method gets, in the quick mode and otherwise. */
const REGIME_METHODS = { "classes": [1e4, 1e6], "paper": [300, 3e4], "karp-luby": [1e3, 3e4] };
const REGIME_SIZES = [300, 1e3, 3e3, 1e4, 3e4, 1e5, 3e5, 1e6];

/** The paper's claim: at epsilon = 1 / sqrt(n), near-linear against quadratic. */
export async function regimeSection({ inputs, runs, isQuick }: Setup): Promise<SectionOutput> {
  const methods = Object.entries(REGIME_METHODS).map(([name, [quick, full]]) => {
    return { name, maximum: isQuick ? quick : full, points: [] as [number, number][] };
  });
  const table = [["Boxes", "ε", ...methods.map(({ name }) => `\`${name}\``)]];
  for (const size of REGIME_SIZES.filter((size) => size <= methods[0].maximum)) {
    const input = await inputs.generated("uniform", 3, size);
    const answer = await exactAnswer(input);
    const epsilon = (size ** -0.5).toPrecision(3);
    const taking = methods.filter(({ maximum }) => size <= maximum);
    const contenders = taking.map(({ name }) => {
      const contender = ours(input, answer, "--method", name, "--epsilon", epsilon);
      return name === "classes" ? contender : { ...contender, maxRuns: 1 };
    });
    const timings = await race(contenders, Math.min(runs, 3));
    taking.forEach(({ points }, i) => points.push([size, timings[i].seconds]));
    const cells = methods.map(({ points }) => {
      const [lastSize, time] = points.at(-1)!;
      return lastSize === size ? seconds(time) : "not run";
    });
    table.push([whole(size), epsilon, ...cells]);
  }
  const series = Object.fromEntries(methods.map(({ name, points }) => [name, points]));
  return {
    table,
    charts: {
      "regime.svg": lineChart("Time at ε = 1/√n, uniform 3-D (logarithmic scales)", series),
    },
  };
}

export async function startSection({ inputs, runs }: Setup): Promise<SectionOutput> {
  const input = join(ROOT, "data", "three-rectangles.ndjson");
  const script = join(inputs.folder, "empty.ts");
  Deno.writeTextFileSync(script, "console.log(8);");
  const answer = { volume: 8, error: 0 };
  const empty = { command: [Deno.execPath(), "run", script], input, check: near(answer, 0) };
  const [own, base] = await race([ours(input, answer), empty], 4 * runs);
  const extra = own.seconds - base.seconds;
  const row = [own.seconds, base.seconds, extra].map((value) => `${value.toFixed(3)} s`);
  return { table: [["Three boxes", "A one-line Deno program", "Difference"], row] };
}

/** `inspect` on a thousand boxes, and on a gigabyte of them. */
export async function inspectSection({ inputs, count, runs }: Setup): Promise<SectionOutput> {
  const table = [["Format", "1,000 boxes", "Larger file", "Its size", "Ratio"]];
  for (const [format, millions] of [["ndjson", 11], ["csv", 14]] as const) {
    const files = [
      await inputs.generated("uniform", 3, 1000, format),
      await inputs.generated("uniform", 3, millions * count, format),
    ];
    const check = (output: string): void => {
      if (!output.includes("Options that state")) throw new Error(`inspect printed ${output}`);
    };
    const [small, large] = await race(
      files.map((input) => ({ command: boxvol("inspect"), input, check })),
      runs,
    );
    const size = megabytes(Deno.statSync(files[1]).size / 1e6);
    table.push([
      format,
      seconds(small.seconds),
      seconds(large.seconds),
      size,
      times(large.seconds / small.seconds),
    ]);
    inputs.clear();
  }
  return { table };
}

/**
 * Copies of one block side by side, so that the true volume is known and making them costs next to
 * nothing.
 */
export async function streamSection({ inputs, count, isQuick }: Setup): Promise<SectionOutput> {
  const blockSize = count / 10;
  const path = await inputs.generated("uniform", 3, blockSize);
  const { volume } = await exactAnswer(path);
  // Each x gets four more digits in front, for the copy's number: 0.5 becomes 10000.5, 10010.5, ...
  const block = new TextEncoder().encode(Deno.readTextFileSync(path).replaceAll("[", "[####"));
  const places = [...block.keys()].filter((at) => block[at] === 35 && block[at - 1] !== 35);
  const measure = async (
    copies: number,
    ...args: string[]
  ): Promise<Timing & { row: string[]; rate: number }> => {
    const { output, ...timing } = await runOnce(
      boxvol("--seed", "bench", ...args),
      async (stdin) => {
        const writer = stdin.getWriter();
        for (let copy = 0; copy < copies; copy++) {
          const digits = new TextEncoder().encode(String(1000 + copy));
          for (const at of places) for (let k = 0; k < 4; k++) block[at + k] = digits[k];
          await writer.write(block);
        }
        await writer.close();
      },
    );
    near({ volume: copies * volume, error: 0 }, 0.01)(output);
    const result = JSON.parse(output);
    const rate = result.boxes / timing.seconds;
    const error = 100 * (result.volume / (copies * volume) - 1);
    const row = [
      whole(result.boxes),
      `\`${result.method}\``,
      seconds(timing.seconds),
      `${(rate / 1e6).toFixed(2)} million`,
      `${error.toFixed(2)}%`,
    ];
    return { ...timing, rate, row: [...row, megabytes(timing.megabytes)] };
  };
  const budget = isQuick ? "16M" : "128M";
  const held = await measure(100);
  const streamed = await measure(isQuick ? 300 : 1000, "--max-memory", budget);
  const header = [
    "`--max-memory`",
    "Boxes",
    "Method",
    "Time",
    "Boxes a second",
    "Error",
    "Peak memory",
  ];
  return {
    table: [header, ["2G", ...held.row], [budget, ...streamed.row]],
  };
}
