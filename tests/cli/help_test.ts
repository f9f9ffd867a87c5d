import assert from "node:assert/strict";
import { join } from "node:path";
import { parseArguments } from "../../src/cli/arguments.ts";
import { COMMANDS } from "../../src/cli/commands/mod.ts";
import { helpOn } from "../../src/cli/help.ts";
import { flagOf } from "../../src/base/flags.ts";
import { definitionOf, OPTION_NAMES, TOPICS } from "../../src/options/definitions.ts";
import { shell } from "../support/clone.ts";
import { assertRefusal, boxvol, inFolder, ROOT } from "../support/command.ts";

const flagsIn = (text) => [...text.matchAll(/^(?: {2}|\| `)(--[a-z-]+)/gm)].map(([, flag]) => flag);
const page = (...words) => helpOn(words, COMMANDS, "deno run main.ts");

Deno.test("each help page fits a screen", () => {
  for (const subject of ["volume", ...COMMANDS.map(({ name }) => name), ...Object.keys(TOPICS)]) {
    const lines = page(subject).trimEnd().split("\n");
    assert.ok(lines.length <= 23 && lines.every((line) => line.length <= 80), page(subject));
  }
});

Deno.test("help, manual and parser have the same options", () => {
  const manual = Deno.readTextFileSync(join(ROOT, "docs/command-line.md"));
  assert.deepEqual(flagsIn(manual), OPTION_NAMES.map(flagOf));
  for (const name of OPTION_NAMES) assert.ok(manual.includes(definitionOf(name).help), name);

  const shownAnywhere = new Set();
  for (const { name } of COMMANDS.filter(({ name }) => name !== "shard")) {
    const subject = name || "volume";
    const topics = /^Topics: (.*)/m.exec(page(subject))[1].split(", ");
    const shown = new Set([subject, ...topics].flatMap((subject) => flagsIn(page(subject))));
    const parsed = OPTION_NAMES.filter((option) => {
      const args = [
        ...name.split(" ").filter(Boolean),
        flagOf(option),
        ...definitionOf(option).type.parse ? ["1"] : [],
      ];
      try {
        return parseArguments({ args, program: "", inputIsTerminal: () => false });
      } catch (error) {
        assert.match(error.message, /takes no/);
      }
    });
    assert.deepEqual(shown, new Set(parsed.map(flagOf)), name);
    for (const flag of shown) shownAnywhere.add(flag);
  }
  assert.equal(shownAnywhere.size, OPTION_NAMES.length);
});

Deno.test("help is a command too", async () => {
  assert.match((await boxvol(["help"])).out, /Parquet/);
  assert.equal(
    (await boxvol(["help", "shard", "merge"])).out,
    (await boxvol(["shard", "merge", "-h"])).out,
  );
  assert.equal((await boxvol(["--help", "input"])).out, page("input"));
  assertRefusal(await boxvol(["help", "dept"]), 2, /did you mean depth/);
});

Deno.test("an edit to src/cli shows at once, with no build", () =>
  inFolder(async (folder) => {
    await shell(folder, 'cd "$ROOT"; cp -r main.ts deno.json deno.lock src "$OLDPWD"');
    const path = join(folder, "src/cli/commands/volume.ts");
    Deno.writeTextFileSync(
      path,
      Deno.readTextFileSync(path).replace("The volume", "The edited volume"),
    );
    assert.match(
      (await boxvol(["help"], "", { script: join(folder, "main.ts") })).out,
      /^The edited volume/,
    );
  }));

Deno.test("deno task dev shows an edit below src/cli too", () =>
  inFolder(async (folder) => {
    await shell(folder, 'cd "$ROOT"; cp -r main.ts deno.json deno.lock src scripts "$OLDPWD"');
    const path = join(folder, "src/job/questions/volume_fields.ts");
    Deno.writeTextFileSync(
      path,
      Deno.readTextFileSync(path).replace("log10Volume: n", "edited: n"),
    );
    const options = { permissions: ["-A"], script: join(folder, "scripts/dev.ts") };
    assert.equal((await boxvol([], "0,10\n", options)).records[0].edited, 1);
  }));

Deno.test("the first page gives each command a line, and a command lists only its own values", () => {
  for (const { name } of COMMANDS.filter(({ name }) => /^\w+$/.test(name))) {
    assert.match(page(""), new RegExp(`^ {2}${name} +\\w`, "m"));
  }
  assert.match(page("compare"), /--method M +auto, exact, classes /);
  assert.match(page("sample"), /--output F +ndjson, csv /);
  assert.match(page("merge"), /--output F +ndjson, csv, geojson, bed /);
});
