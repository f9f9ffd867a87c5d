// `deno test --doc` runs the TypeScript examples. This runs the shell ones.
import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { inFolder, ROOT } from "./support/command.ts";

const pages = [
  "README.md",
  "data/README.md",
  ...[...Deno.readDirSync(join(ROOT, "docs"))].map(({ name }) => `docs/${name}`),
]
  .filter((page) => page.endsWith(".md")).sort().map((page) => ({
    page,
    text: Deno.readTextFileSync(join(ROOT, page)),
  }));

for (const { page, text } of pages) {
  const blocks = [...text.matchAll(/^```console\n(.*?)^```/gms)].map(([, block]) => block);
  if (blocks.length === 0) continue;
  Deno.test(`the commands in ${page} print what it shows`, () =>
    inFolder(async (cwd) => {
      await Deno.symlink(join(ROOT, "data"), join(cwd, "data"));
      const env = { DENO: Deno.execPath(), MAIN: join(ROOT, "main.ts") };
      for (const step of blocks.join("").split(/^\$ /m).slice(1)) {
        const [, command, shown] = /^((?:.*[\\|]\n)*.*)\n([^]*)$/.exec(step);
        const script = command.replace(
          /(npx -y deno@[\d.]+|deno) run main\.ts/g,
          '"$DENO" run -q "$MAIN"',
        );
        const args = [
          "-o",
          "pipefail",
          "-c",
          `boxvol() { "$DENO" run -q -RW "$MAIN" "$@"; }; exec 2>&1; ${script}`,
        ];
        const printed = new TextDecoder().decode(
          (await new Deno.Command("bash", { args, cwd, env }).output()).stdout,
        );
        // An ellipsis stands for the rest of a line.
        assert.match(
          printed,
          new RegExp(`^${shown.split("…").map(RegExp.escape).join(".*")}$`),
          command,
        );
      }
    }));
}

Deno.test("the docs link only to files that exist", () => {
  const links = pages.flatMap(({ page, text }) =>
    [...text.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, link]) =>
      join(ROOT, dirname(page), link)
    )
  );
  assert.ok(links.length > 20);
  for (const link of links) Deno.statSync(link);
});
