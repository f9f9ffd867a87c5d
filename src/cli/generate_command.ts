import { demand, OptionError, quote } from "../base/errors.ts";
import { MAX_DIMENSIONS } from "../base/limits.ts";
import { boxText } from "../generate/box_text.ts";
import { FAMILIES } from "../generate/families.ts";
import { GapHamming } from "../oracle/gap_hamming.ts";
import { freshSeed, Random } from "../sampling/random.ts";
import { asNumber, suggestion } from "./arguments.ts";
import type { CommandContext } from "./command_context.ts";

const GAP_HAMMING = "gap-hamming";

export async function generate(context: CommandContext): Promise<void> {
  const { operands: [name = "", ...sizes], flags: { format = "ndjson", seed: givenSeed } } =
    context;
  const family = FAMILIES.get(name);
  const names = [...FAMILIES.keys(), GAP_HAMMING];
  const seed = String(givenSeed ?? freshSeed());
  if (name && !names.includes(name)) {
    const remedy = suggestion(name, names) ?? `take one of ${names.join(", ")}`;
    throw new OptionError(`there is no family ${quote(name)}; ${remedy}`);
  }
  demand(
    sizes.length === 2,
    "generate needs a family and two numbers, as in: generate uniform 3 1000; see generate --help",
  );
  if (format !== "ndjson" && format !== "csv") {
    throw new OptionError("generate writes --format ndjson or csv");
  }
  const [first, second] = sizes.map((size) => asNumber(size, "generate"));
  demand(
    [first, second].every((size) => Number.isSafeInteger(size) && size >= 0),
    "generate needs whole numbers",
  );
  const least = family?.leastDimensions ?? 1;
  demand(
    !family || first >= least && first <= MAX_DIMENSIONS,
    `${name} has from ${least} to 1,024 dimensions`,
  );
  if (givenSeed === undefined) context.reporter.note(`--seed ${seed} gives these boxes again`);

  if (!family) return await writeGapHamming(context, { n: first, length: second, seed });
  const maker = family.maker(first, second, new Random(seed, "generate"));
  for (const piece of boxText(maker, { dimensions: first, count: second, format })) {
    await context.write(piece);
  }
}

async function writeGapHamming(
  context: CommandContext,
  { n, length, seed }: { n: number; length: number; seed: string },
): Promise<void> {
  demand(
    n >= 1 && length >= 1 && length <= 1e6,
    "gap-hamming needs N from 1 up, and LENGTH from 1 to a million",
  );
  const random = new Random(seed, "signs");
  const signs = (): number[] => Array.from({ length }, () => random.next() < 0.5 ? -1 : 1);
  const instance = new GapHamming(signs(), signs(), { n, seed });
  const isCsv = context.flags.format === "csv";
  context.reporter.note(`with --discrete, the union has ${instance.unionSize} points`);
  if (isCsv) await context.write("object,min_0,min_1,max_0,max_1\n");
  for (let i = 0; i < 2 * n; i++) {
    const object = `${i < n ? "X" : "Y"}${i % n + 1}`;
    const boxes = instance.boxesOf(i);
    if (isCsv) {
      await context.write(boxes.map(({ min, max }) => `${object},${min},${max}\n`).join(""));
    } else await context.writeLines(boxes.map((box) => ({ object, ...box })));
  }
}
