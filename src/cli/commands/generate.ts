import {
  boxText,
  demand,
  FAMILIES,
  freshSeed,
  GapHamming,
  MAX_DIMENSIONS,
  OptionError,
  parseNumber,
  quote,
  Random,
  suggestion,
} from "../../engine/compiled.js";
import type { Output } from "../../output/formats.ts";
import type { Reporter } from "../../system/reporter.ts";
import type { Command } from "../command.ts";

const GAP_HAMMING = "gap-hamming";
const MAX_VECTOR_LENGTH = 1e6;

/** What to generate. The two numbers are those of the usage line. */
interface Order {
  name: string;
  numbers: number[];
  format: "ndjson" | "csv";
  seed: string;
}

export const generate: Command<Order> = {
  name: "generate",
  summary: "synthetic boxes",
  choices: { format: ["ndjson", "csv"] },
  about: `Synthetic boxes as ndjson or csv, to try things and to benchmark.

${[...FAMILIES].map(([name, { summary }]) => `  ${name.padEnd(13)}${summary}`).join("\n")}
  gap-hamming  with N and LENGTH: the 2N objects of the paper's lower bound`,
  usage: "FAMILY DIMENSIONS COUNT [OPTIONS]",
  examples: ["$ generate piles 3 1000000 | $", "$ generate gap-hamming 10 100 > hard.ndjson"],
  options: ["seed", "format"],
  needsNoInput: true,

  read({ operands: [name = "", ...words], flags: { format = "ndjson", seed = freshSeed() } }) {
    const names = [...FAMILIES.keys(), GAP_HAMMING];
    if (name && !names.includes(name)) {
      const remedy = suggestion(name, names) ?? `take one of ${names.join(", ")}`;
      throw new OptionError(`there is no family ${quote(name)}; ${remedy}`);
    }
    demand(
      words.length === 2,
      "generate needs a family and two numbers, as in: generate uniform 3 1000; see generate --help",
    );
    if (format !== "ndjson" && format !== "csv") {
      throw new OptionError("generate writes --format ndjson or csv");
    }
    const numbers = words.map((word) => parseNumber(word, "generate"));
    demand(
      numbers.every((number) => Number.isSafeInteger(number) && number >= 0),
      "generate needs whole numbers",
    );

    const [first, second] = numbers;
    const least = FAMILIES.get(name)?.minDimensions ?? 1;
    if (name === GAP_HAMMING) {
      const fits = first >= 1 && second >= 1 && second <= MAX_VECTOR_LENGTH;
      demand(fits, "gap-hamming needs N from 1 up, and LENGTH from 1 to a million");
    } else {
      demand(
        first >= least && first <= MAX_DIMENSIONS,
        `${name} has from ${least} to 1,024 dimensions`,
      );
    }
    return { name, numbers, format, seed: String(seed) };
  },

  async *measure(order, { flags, reporter }) {
    const { name, numbers: [dimensions, count], format, seed } = order;
    if (flags.seed === undefined) reporter.note(`--seed ${seed} gives these boxes again`);
    if (name === GAP_HAMMING) return yield* gapHamming(order, reporter);
    const maker = FAMILIES.get(name)!.maker(dimensions, count, new Random(seed, "generate"));
    for (const text of boxText(maker, { dimensions, count, format })) yield { text };
  },
};

function* gapHamming(
  { numbers: [n, length], format, seed }: Order,
  reporter: Reporter,
): Generator<Output> {
  const random = new Random(seed, "signs");
  const signs = (): number[] => Array.from({ length }, () => random.next() < 0.5 ? -1 : 1);
  const instance = new GapHamming(signs(), signs(), { n, seed });
  reporter.note(`with --discrete, the union has ${instance.unionSize} points`);
  if (format === "csv") yield { text: "object,min_0,min_1,max_0,max_1\n" };
  for (let i = 0; i < 2 * n; i++) {
    const object = `${i < n ? "X" : "Y"}${i % n + 1}`;
    const boxes = instance.boxesOf(i);
    if (format === "csv") {
      yield { text: boxes.map(({ min, max }) => `${object},${min},${max}\n`).join("") };
    } else yield { text: boxes.map((box) => `${JSON.stringify({ object, ...box })}\n`).join("") };
  }
}
