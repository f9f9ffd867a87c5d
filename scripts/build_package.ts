// Builds dist/ for the npm package: JavaScript for Node, and type declarations.
import ts from "typescript";
import config from "../deno.json" with { type: "json" };
import manifest from "../package.json" with { type: "json" };

const ROOT = new URL("..", import.meta.url);
const DIST = new URL("dist/", ROOT);
const LIBRARIES = ["src/mod.ts", "src/oracle/mod.ts"];
const COMMAND = "cli/node_main";

await Deno.remove(DIST, { recursive: true }).catch(() => {});
// The command gets Node's host, and shares the libraries' code in place of the engine's bundle.
const urlOf = (path: string): string => new URL(path, ROOT).href;
const imports = {
  ...Object.fromEntries(
    Object.entries(config.imports).filter(([, target]) => target.startsWith("npm:")).flatMap((
      [name, target],
    ) => [[name, target], [`${name}/`, `npm:/${target.slice("npm:".length)}/`]]),
  ),
  [urlOf("src/cli/deno_host.ts")]: urlOf("src/cli/node_host.ts"),
  [urlOf("src/engine/compiled.js")]: urlOf("src/engine/mod.ts"),
};

// Split, so that both libraries share their error classes.
const args = [
  "bundle",
  "--quiet",
  "--code-splitting",
  `--import-map=data:application/json,${encodeURIComponent(JSON.stringify({ imports }))}`,
  "--outdir",
  "dist",
  ...Object.keys(manifest.dependencies).flatMap((name) => [name, `${name}/*`])
    .map((name) => `--external=${name}`),
  ...LIBRARIES,
  `src/${COMMAND}.ts`,
];
if (!(await new Deno.Command(Deno.execPath(), { args, cwd: ROOT }).spawn().status).success) {
  Deno.exit(1);
}
const command = new URL(`${COMMAND}.js`, DIST);
await Deno.writeTextFile(command, `#!/usr/bin/env node\n${await Deno.readTextFile(command)}`);
if (Deno.build.os !== "windows") await Deno.chmod(command, 0o755);

Deno.chdir(ROOT);
const program = ts.createProgram(LIBRARIES, {
  declaration: true,
  emitDeclarationOnly: true,
  allowImportingTsExtensions: true,
  noCheck: true,
  strict: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.NodeNext,
  rootDir: "src",
  outDir: "dist/types",
  types: [],
});
const { emitSkipped } = program.emit(
  undefined,
  (path, text) => ts.sys.writeFile(path, text.replaceAll('.ts"', '.js"')),
);
if (emitSkipped) throw new Error("no type declarations were written");
