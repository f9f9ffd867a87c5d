// Writes the three files named `compiled`, each of which the next one holds: the kernels, the
// workers' program and the engine. It skips them if their source has not changed.
// Then it writes the table of options in the manual.
// With --check, it builds them anyway, and fails if one differs.
import { areEmbeddedBuilt, embeddedStampLine, isBuilt, ROOT, STAMPED, stampLine } from "./stamp.ts";

const isCheck = Deno.args.includes("--check");

const HEADING = "// Written by `deno task build` from the source beside it. Do not edit.\n";

/** They stay out of the bundle, so that only a file that needs them loads them. */
const LAZY_PACKAGES = ["hyparquet/*", "hyparquet-compressors", "fzstd"];

async function deno(...args: string[]): Promise<string> {
  const command = new Deno.Command(Deno.execPath(), { args, cwd: ROOT, stderr: "inherit" });
  const { success, stdout } = await command.output();
  if (!success) Deno.exit(1);
  return new TextDecoder().decode(stdout);
}

/** Minified, which also keeps this machine's paths out of it. */
function bundle(entry: string, ...flags: string[]): Promise<string> {
  return deno("bundle", "--quiet", "--minify", ...flags, entry);
}

/**
 * One character beyond ASCII would make V8 hold the whole text in two bytes each, which slows the
 * start.
 */
function inAscii(text: string): string {
  return text.replace(
    /[\x80-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** The text of an expression whose value is `serve`. */
async function workerModule(): Promise<string> {
  const module = await bundle("src/threads/worker.ts");
  const [, body, serve] = /^(.*)export\s*\{\s*(\S+) as serve\s*\};?\s*$/s.exec(module)!;
  const source = JSON.stringify(`(() => { ${body}; return ${serve}; })()`);
  return `// deno-fmt-ignore\nexport const WORKER_SOURCE: string = ${source};\n`;
}

/** The one package that the engine's bundle holds asks that its notice go with it. */
async function seedrandomNotice(): Promise<string> {
  const script = 'console.log(import.meta.resolve("seedrandom/lib/alea.js"))';
  const source = await Deno.readTextFile(new URL((await deno("eval", script)).trim()));
  return `// It holds alea.js of the npm package seedrandom:\n${
    /^(\/\/.*\n|\n)+/.exec(source)![0]
  }`;
}

async function engineModule(): Promise<string> {
  return '// @ts-self-types="./mod.ts"\n' + stampLine() + await seedrandomNotice() +
    await bundle("src/engine/mod.ts", ...LAZY_PACKAGES.map((name) => `--external=${name}`));
}

/** Writes the file; with --check, fails unless it is so already. */
async function update(path: string, text: string): Promise<void> {
  const file = new URL(path, ROOT);
  if (await Deno.readTextFile(file) === text) return;
  if (!isCheck) return await Deno.writeTextFile(file, text);
  console.error(`${path} is stale; run: deno task build`);
  Deno.exit(1);
}

if (isCheck || !areEmbeddedBuilt()) {
  // Loading the compiler takes long.
  const { kernelsModule } = await import("./kernels.ts");
  await update("src/kernels/compiled.ts", HEADING + await kernelsModule());
  await update("src/threads/compiled.ts", HEADING + embeddedStampLine() + await workerModule());
}
if (isCheck || !isBuilt()) await update(STAMPED, HEADING + inAscii(await engineModule()));
await update(
  "docs/command-line.md",
  await deno("run", "-R", "scripts/option_table.ts", "docs/command-line.md"),
);
