// Programs depend on these names. A change to one of these lists, other than an addition, breaks
// them.
import assert from "node:assert/strict";
import { dirname, join, relative } from "node:path";
import { COMMANDS } from "../src/cli/commands/mod.ts";
import { optionsOf } from "../src/cli/help.ts";
import { flagOf } from "../src/base/flags.ts";
import { ROOT } from "./support/command.ts";
import * as library from "../src/mod.ts";
import * as oracle from "../src/oracle/mod.ts";

Deno.test("the exported names", () => {
  assert.equal(
    Object.keys(library).join(" "),
    "BoxUnion BoxvolError InputError LimitError OptionError SampleStream VolumeStream compare contributions depth gaps inspect merge samplePoints unionVolume unionVolumeSync unionVolumes",
  );
  assert.equal(Object.keys(oracle).join(" "), "GapHamming estimateUnion");
});

Deno.test("the commands and their flags", () => {
  const reading =
    "--format --layout --columns --decimal --on-error --threads --max-memory --where --records --header --one-based --blocks --unordered --dates --strict --accept --delimiter --zone";
  const space =
    `${reading} --discrete --reference --maximize --directions --within --globe --sum-over`;
  const results = "--output --fields --require";
  const withGeneralFlags = (commands) =>
    Object.fromEntries(
      Object.entries(commands).map((
        [name, flags],
      ) => [name, new Set(`${flags} --stats --quiet --help --version`.trim().split(" "))]),
    );
  const grouped = `${space} --group-by --frame --per-file --sorted`;
  const windows = "--windows --grid";
  const plot = `${space} --epsilon --delta --seed --group-by --frame --axes --gaps`;
  assert.deepEqual(
    Object.fromEntries(
      COMMANDS.map((command) => [command.name, new Set(optionsOf(command).map(flagOf))]),
    ),
    withGeneralFlags({
      "":
        `${grouped} ${windows} --epsilon --delta --seed --method --per-class --every --cumulative --last --state ${results}`,
      "sample": `${grouped} --seed --count --density ${results}`,
      "inspect": grouped,
      "generate": "--seed --format",
      "plot": `${plot} ${windows} --sorted`,
      "plot compare": plot,
      "compare":
        `${space} --epsilon --delta --seed --method --group-by --frame ${windows} ${results}`,
      "depth":
        `${grouped} ${windows} --epsilon --delta --seed --method --max-depth --at ${results}`,
      "contributions": `${grouped} --seed --label ${results}`,
      "merge": `${grouped} ${windows} --min-depth --by-depth --seed ${results}`,
      "gaps": `${grouped} ${windows} --min-depth --seed ${results}`,
      "shard": "",
      "shard sample": `${space} --epsilon --delta --seed --run --shard --of`,
      "shard strike": `${reading} --sum-over --shard --samples`,
      "shard merge": "--output",
      "shard split": `${space} --group-by --frame --shard --of`,
      "shard groups": "--epsilon --delta --seed --method --max-memory --threads --shard",
    }),
  );
});

Deno.test("the result's fields", async () => {
  const options = {
    groupBy: "g",
    every: 1,
    discrete: true,
    onError: "skip",
    perClass: true,
    method: "exact",
  };
  const [result] = await Array.fromAsync(library.unionVolumes("g,lo,hi\na,0,1", options));
  assert.equal(
    Object.keys(result).join(" "),
    "partial group volume lower upper exact epsilon delta method boxes dimensions classes samples seed log10Volume count skipped perClass",
  );
  assert.equal(Object.keys(result.perClass[0]).join(" "), "type boxes drawn kept");
  assert.equal(
    Object.keys(await oracle.estimateUnion([])).join(" "),
    "volume lower upper queries seed",
  );
});

function* sourcesIn(folder) {
  for (const { name, isDirectory } of Deno.readDirSync(folder)) {
    if (isDirectory) yield* sourcesIn(join(folder, name));
    else yield join(folder, name);
  }
}

const INPUT_STAGES = [
  ["kernel"],
  ["values"],
  ["settings"],
  ["records"],
  ["formats", "mapping"],
  ["decode", "batch"],
  ["infer", "scan"],
  ["state"],
  ["read"],
];

/** Below `root`, a folder imports only from itself and from the rows before its own. */
function assertLayers(imports, root, rows) {
  const folderOf = (path) => relative(root, path).split(/[\\/]/)[0];
  const rowOf = (path) => rows.findIndex((row) => row.includes(folderOf(path)));
  for (const [path, targets] of imports) {
    if (folderOf(path) === "..") continue;
    assert.ok(rowOf(path) >= 0, `${path} is in no layer`);
    for (const target of targets.filter((target) => folderOf(target) !== "..")) {
      assert.ok(
        folderOf(target) === folderOf(path) || rowOf(target) < rowOf(path),
        `${path} imports ${target}`,
      );
    }
  }
}

Deno.test("imports run one way, and only the command line names a runtime", () => {
  const layers = [
    ["base", "kernels"],
    ["options"],
    ["threads"],
    ["geometry"],
    ["sampling"],
    ["methods", "input", "oracle", "generate"],
    ["job"],
    ["output"],
    ["shard", "plot", "library", "system"],
    ["mod.ts", "engine"],
    ["cli"],
  ];
  const source = join(ROOT, "src");

  const imports = new Map();
  for (const path of sourcesIn(source)) {
    const text = Deno.readTextFileSync(path);
    imports.set(
      path,
      [...text.matchAll(/(?:from |import\()"(\.[^"]+\.ts)"/g)].map(([, target]) =>
        join(dirname(path), target)
      ),
    );

    if (!path.startsWith(join(source, "cli"))) {
      assert.doesNotMatch(text, /\bDeno\.|\bprocess\.\w/, path);
    }
  }
  assertLayers(imports, source, layers);
  assertLayers(imports, join(source, "input"), INPUT_STAGES);
  const finished = new Set();
  const visit = (path, trail) => {
    assert.ok(!trail.includes(path), `a cycle through ${path}`);
    if (!finished.has(path)) {
      for (const target of imports.get(path)) visit(target, [...trail, path]);
    }
    finished.add(path);
  };
  for (const path of imports.keys()) visit(path, []);
});
