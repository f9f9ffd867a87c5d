// Builds dist/ for the npm package: JavaScript for Node, and type declarations.
import ts from "typescript";
import manifest from "../package.json" with { type: "json" };

const ROOT = new URL("..", import.meta.url);
const DIST = new URL("dist/", ROOT);
const LIBRARIES = ["src/mod.ts", "src/oracle/mod.ts"];
const COMMAND = "cli/node_main";

await Deno.remove(DIST, { recursive: true }).catch(() => {});
// Split, so that both libraries share their error classes.
const args = [
  "bundle",
  "--quiet",
  "--code-splitting",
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
