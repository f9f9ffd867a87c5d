// Writes the three files named `compiled`, each of which the next one holds: the kernels, the
// workers' program and the command. It does nothing if their source has not changed.
// With --check, it builds them anyway, and fails if one differs.
import { isBuilt, ROOT, STAMPED, stampLine } from "./stamp.ts";

const isCheck = Deno.args.includes("--check");
if (!isCheck && isBuilt()) Deno.exit(0);
// Loading the compiler takes long.
const { kernelsModule } = await import("./kernels.ts");

const HEADING = "// Written by `deno task build` from the source beside it. Do not edit.\n";

/** They stay out of the bundle, so that only a Parquet file loads them. */
const PARQUET_PACKAGES = ["hyparquet/*", "hyparquet-compressors"];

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

/** The text of an expression whose value is `serve`. */
async function workerModule(): Promise<string> {
  const module = await bundle("src/threads/worker.ts");
  const [, body, serve] = /^(.*)export\s*\{\s*(\S+) as serve\s*\};?\s*$/s.exec(module)!;
  const source = JSON.stringify(`(() => { ${body}; return ${serve}; })()`);
  return `// deno-fmt-ignore\nexport const WORKER_SOURCE: string = ${source};\n`;
}

/** The one package that the command's bundle holds asks that its notice go with it. */
async function seedrandomNotice(): Promise<string> {
  const script = 'console.log(import.meta.resolve("seedrandom/lib/alea.js"))';
  const source = await Deno.readTextFile(new URL((await deno("eval", script)).trim()));
  return `// It holds alea.js of the npm package seedrandom:\n${
    /^(\/\/.*\n|\n)+/.exec(source)![0]
  }`;
}

async function commandModule(): Promise<string> {
  return stampLine() + await seedrandomNotice() +
    await bundle("src/cli/deno_main.ts", ...PARQUET_PACKAGES.map((name) => `--external=${name}`));
}

const TARGETS = {
  "src/kernels/compiled.ts": kernelsModule,
  "src/threads/compiled.ts": workerModule,
  [STAMPED]: commandModule,
};

for (const [path, make] of Object.entries(TARGETS)) {
  const file = new URL(path, ROOT);
  const text = HEADING + await make();
  if (!isCheck) {
    await Deno.writeTextFile(file, text);
  } else if (await Deno.readTextFile(file) !== text) {
    console.error(`${path} is stale; run: deno task build`);
    Deno.exit(1);
  }
}
