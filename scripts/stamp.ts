// A digest of all that the built files are made from. The last of them to be written holds it.
import { createHash } from "node:crypto";

export const ROOT: URL = new URL("..", import.meta.url);
export const STAMPED = "src/engine/compiled.js";
const OTHER_SOURCES = [
  "deno.json",
  "deno.lock",
  "scripts/build.ts",
  "scripts/kernels.ts",
  "scripts/tools.lock",
];

function sourcesIn(folder: string): string[] {
  return [...Deno.readDirSync(new URL(folder, ROOT))].flatMap(({ name, isDirectory }) => {
    // The command line runs as source, so an edit to it needs no build.
    if (isDirectory) return name === "cli" ? [] : sourcesIn(`${folder}${name}/`);
    return name.endsWith(".ts") && name !== "compiled.ts" ? folder + name : [];
  });
}

function stampOf(paths: string[]): string {
  const hash = createHash("sha256");
  for (const path of paths) hash.update(path).update(Deno.readFileSync(new URL(path, ROOT)));
  return `// Source: ${hash.digest("hex")}\n`;
}

export function stampLine(): string {
  return stampOf([...sourcesIn("src/").sort(), ...OTHER_SOURCES]);
}

/** Of the kernels and the workers' program, which cannot run as source. */
export function embeddedStampLine(): string {
  const sources = ["src/base/", "src/kernels/", "src/threads/"].flatMap(sourcesIn);
  return stampOf([...sources.sort(), "scripts/kernels.ts", "scripts/tools.lock"]);
}

export function isBuilt(): boolean {
  return Deno.readTextFileSync(new URL(STAMPED, ROOT)).includes(stampLine());
}

export function areEmbeddedBuilt(): boolean {
  return Deno.readTextFileSync(new URL("src/threads/compiled.ts", ROOT)).includes(
    embeddedStampLine(),
  );
}
