// Every command, with random pairs and triples of its options, gives a result or a clear refusal.
// The library must give the same.
import assert from "node:assert/strict";
import { parseArguments } from "../src/cli/arguments.ts";
import { COMMANDS } from "../src/cli/commands/mod.ts";
import { optionsOf } from "../src/cli/help.ts";
import { flagOf } from "../src/base/flags.ts";
import { definitionOf } from "../src/options/definitions.ts";
import * as library from "../src/mod.ts";
import { ndjson, randomOf } from "./support/boxes.ts";
import { csv, feature, gff, json, tsv } from "./support/cases.ts";
import { inProcess } from "./support/in_process.ts";

/** Raise it, or change the seed, for a longer search. */
const RUNS = Number(Deno.env.get("OPTION_RUNS") ?? 250);
const SEED = Deno.env.get("OPTION_SEED") ?? "1";

const INPUTS = {
  empty: "",
  header: csv("g,x0,y0,x1,y1"),
  rectangles: csv("g,W,H,x0,y0,x1,y1", "a,9,9,0,0,2,2", "a,9,9,1,1,3,4", "b,5,5,1,1,1,3"),
  flat: csv("g,W,H,x0,y0,x1,y1", "a,9,9,1,1,1,1"),
  intervals: csv("g,W,start,end", "a,9,5,5", "b,9,0,7", "a,9,3,8"),
  unnamed: csv("0,0,2,1", "1,0,3,5"),
  labels: csv("g", "a"),
  cubes: ndjson([{ g: 1, min: [0, 0, 0], max: [2, 2, 2] }, {
    g: null,
    min: [1, 1, 1],
    max: [3, 3, 3],
  }]),
  huge: ndjson([{ g: 1, min: [-1.7e308, 0], max: [1.7e308, 1e300] }]),
  tiny: ndjson([{ g: 1, min: [0, 0], max: [5e-324, 5e-324] }]),
  endless: csv("g,start,end", "a,-inf,4", "a,2,inf"),
  genome: tsv("chr1 0 10 a", "chr2 5 9 b", "chr1 4 20 a"),
  genes: gff(["1", "exon", 1, 9, "g=a,b"], ["2", "exon", 5, 5, "g=a"]),
  times: csv(
    "g,start,end",
    "a,2024-03-01 10:00,2024-03-01 12:00",
    "b,2024-03-01 11:00,2024-03-02 01:00",
  ),
  days: csv("g,start,end", "a,9999-12-30,9999-12-31"),
  clocks: csv("g,start,duration (s)", "a,0:00:01.57,0.43"),
  crossing: csv("g,west,south,east,north", "a,170,-5,-170,5", "b,350,80,359,90"),
  features: ndjson([
    feature({ bbox: [0, 0, 2, 2], properties: { g: "=1" } }),
    feature({ properties: { g: 2 } }),
  ]),
  coco: json({
    images: [{ id: 1, W: 9, H: 9 }, { id: 2, W: 4, H: 4 }],
    annotations: [{ image_id: 1, g: 1, bbox: [0, 0, 2, 2] }],
  }),
  points: "1 2\n2 1\n\n0 0\n",
  formula: "p dnf 2 2\n1 -2 0\n2 0\n",
  "no terms": "p dnf 3 0\n",
};

/** For the options that have no list of choices. */
const VALUES = {
  delimiter: [",", "tab", "space"],
  records: ["annotations", "*"],
  columns: ["start,end", "x0,y0,x1,y1", "1,2,3", "1,2", "bbox"],
  where: ["g=a", "g!=a", "g=none", "start>3"],
  accept: ["pooled,flat"],
  within: [
    "0,6",
    "8,8",
    "0,0,2,2",
    "-9,-9,0,0",
    "175,0,-175,3",
    "0,1e18",
    "0,0,5e-324,5e-324",
    "-5,3",
    "2024-03-01,2024-03-03",
    "0,0,0,2,2,2",
  ],
  reference: ["3", "0,0", "auto"],
  directions: ["min,max"],
  groupBy: ["g", "1", "chrom", "image_id", "g,W"],
  frame: ["W,H", "W"],
  epsilon: ["0.5", "0.1"],
  delta: ["0.5", "1e-9"],
  seed: ["1"],
  maxMemory: ["1", "500", "1M"],
  threads: ["1"],
  windows: Object.keys(INPUTS),
  grid: ["1", "5,2", "1d", "0.3", "1e308", "month"],
  every: ["1", "2"],
  zone: ["Europe/Paris", "Nowhere"],
  sumOver: ["g", "chrom", "4", "day(start)"],
  fields: ["volume", "g,min", "name,W"],
  cumulative: ["g", "start", "file", "set", "month(start)"],
  last: ["2", "1d"],
  at: ["1,2", "3"],
  minDepth: ["2"],
  maxDepth: ["1", "3"],
  label: ["g", "4"],
  count: ["0", "3"],
  density: ["0.001"],
  axes: ["1,2", "2,1", "1,3"],
  run: ["r"],
  shard: ["1", "2"],
  of: ["1", "2"],
  samples: ["empty"],
};

/** What a command needs in any case. Else it would refuse nearly every run. */
const NEEDS = {
  "sample": ["--count", "2"],
  "generate": ["uniform", "2", "3"],
  "shard sample": ["--run", "r", "--shard", "1", "--of", "1", "--epsilon", "0.3"],
  "shard strike": ["--samples", "samples", "--shard", "1"],
  "shard split": ["--group-by", "g", "--shard", "1", "--of", "1"],
  "shard groups": ["--shard", "1"],
};

const written = async (name) =>
  (await inProcess([...name.split(" "), ...NEEDS[name]], INPUTS.rectangles)).bytes;
const FILES = { ...INPUTS, samples: await written("shard sample") };
const EARLIER_OUTPUT = {
  "shard merge":
    (await inProcess(["shard", "strike", ...NEEDS["shard strike"]], INPUTS.rectangles, FILES))
      .bytes,
  "shard groups": await written("shard split"),
};

const FUNCTIONS = { ...library, "": library.unionVolumes, sample: library.samplePoints };

/** Each function gets some that it has no use for, which must not change its answer. */
const USELESS = { every: 1, method: "classes", perClass: true, label: "g", maxDepth: 1, count: 1 };

/** What the library makes of the same arguments, as the command's text; nothing for a refusal. */
async function libraryText(command, args, input) {
  const { flags, operands } = parseArguments({ args, inputIsTerminal: () => false });
  const fileOf = (name) => new File([FILES[name]], name);
  const taken = optionsOf(command);
  const useless = Object.entries(USELESS).filter(([option]) => !taken.includes(option));
  const options = { ...Object.fromEntries(useless), ...flags };
  if (flags.windows) options.windows = fileOf(flags.windows);
  const sources = (operands.length > 0 ? operands : ["-"]).map((name) =>
    name === "-" ? new TextEncoder().encode(input) : fileOf(name)
  );
  try {
    const answers = await Array.fromAsync(await FUNCTIONS[command.name](...sources, options));
    return answers.map((answer) => `${typeof answer === "string" ? answer : json(answer)}\n`).join(
      "",
    );
  } catch (error) {
    if (!(error instanceof library.BoxvolError)) throw error;
  }
}

for (const command of COMMANDS.filter(({ name }) => name !== "shard")) {
  const { name } = command;
  Deno.test(`${name || "the volume"} never crashes, whatever its options and input`, async () => {
    const random = randomOf(`${SEED} ${name}`);
    const pick = (values) => values[Math.floor(random() * values.length)];
    // The library has no state and no requirement, and other tests try those.
    const options = optionsOf(command).filter((option) =>
      !["help", "version", "state", "require"].includes(option)
    );
    // Options for reading mostly end in a refusal, so the others get more turns.
    const favoured = options.filter((option) => definitionOf(option).topic !== "input");
    let results = 0;
    for (let run = 0; run < RUNS; run++) {
      const chosen = [pick(favoured), pick(random() < 0.5 ? favoured : options), pick(options)];
      const flags = chosen.slice(0, pick([2, 3])).map((option) => {
        const { parse, choices } = definitionOf(option).type;
        return flagOf(option) + (parse ? `=${pick(choices ?? VALUES[option])}` : "");
      });
      // At the default epsilon, the paper's method takes seconds, and so does an estimate for each
      // cell.
      if (flags.some((flag) => flag.startsWith("--method"))) flags.push("--epsilon=0.5");
      const isQuestion = name in FUNCTIONS && name !== "inspect";
      if (isQuestion) flags.push("--seed=1");
      const input = pick(Object.keys(INPUTS));
      const files = name.endsWith("compare") ? ["-", pick([input, pick(Object.keys(INPUTS))])] : [];
      const args = [...name.split(" ").filter(Boolean), ...NEEDS[name] ?? [], ...flags, ...files];
      const { status, out, err } = await inProcess(
        args,
        EARLIER_OUTPUT[name] ?? INPUTS[input],
        FILES,
      );

      const context = `boxvol ${args.join(" ")} < ${input}\n${err}${out.slice(0, 300)}`;
      assert.doesNotMatch(err, /boxvol: failed|undefined|NaN|\[object/, context);
      if (!name.startsWith("shard")) assert.doesNotMatch(out, /undefined|NaN|\[object/, context);
      if (status !== 0) assert.match(err, /^boxvol: .+\n$/m, context);
      results += status === 0;
      if (!isQuestion) continue;
      assert.equal(
        await libraryText(command, args, INPUTS[input]),
        status === 0 ? out : undefined,
        context,
      );
    }
    assert.ok(results > RUNS / 100, `only ${results} runs had a result`);
  });
}
