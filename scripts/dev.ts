// Runs the command from source, so that any edit shows at once: deno task dev [ARGUMENTS]
import { areEmbeddedBuilt, ROOT } from "./stamp.ts";

function runDeno(args: string[], options: Deno.CommandOptions): Promise<Deno.CommandStatus> {
  return new Deno.Command(Deno.execPath(), { args, ...options }).spawn().status;
}

// Only the kernels and the workers' program must be compiled, and that happens here by itself.
if (!areEmbeddedBuilt()) {
  const { success } = await runDeno(["task", "-q", "build"], { cwd: ROOT, stdin: "null" });
  if (!success) Deno.exit(1);
}

const urlOf = (path: string): string => new URL(path, ROOT).href;
const { imports } = JSON.parse(Deno.readTextFileSync(new URL("deno.json", ROOT)));
const packages = Object.entries<string>(imports)
  .filter(([, target]) => target.startsWith("npm:"))
  .flatMap(([name, target]) => [[name, target], [`${name}/`, `${target.replace(":", ":/")}/`]]);
const bundleAsSource = [urlOf("src/engine/compiled.js"), urlOf("src/engine/mod.ts")];
const importMap = JSON.stringify({ imports: Object.fromEntries([...packages, bundleAsSource]) });

const { code } = await runDeno([
  "run",
  "-RW",
  `--config=${decodeURIComponent(new URL("deno.json", ROOT).pathname)}`,
  `--import-map=data:application/json,${encodeURIComponent(importMap)}`,
  urlOf("main.ts"),
  ...Deno.args,
], { cwd: Deno.env.get("INIT_CWD") });
Deno.exit(code);
