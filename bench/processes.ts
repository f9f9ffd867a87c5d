// Times whole processes.
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("..", import.meta.url));
const GNU_TIME = "/usr/bin/time";

export interface Contender {
  command: string[];
  /** The file on its standard input. */
  input: string;
  /** Throws if what it printed is wrong. */
  check(output: string): void;
  /** For one that is too slow to run as often as the others. */
  maxRuns?: number;
}

export interface Timing {
  seconds: number;
  /** NaN where GNU time is not installed. */
  megabytes: number;
}

export function deno(script: string, ...args: string[]): string[] {
  return [Deno.execPath(), "run", join(ROOT, script), ...args];
}

export function boxvol(...args: string[]): string[] {
  // Only a named file needs a permission.
  const namesFile = args.some((arg) => arg.startsWith("/"));
  const permissions = args.includes("--state") ? ["-RW"] : namesFile ? ["-R"] : [];
  return [Deno.execPath(), "run", ...permissions, join(ROOT, "main.ts"), "--quiet", ...args];
}

export async function succeeds(command: string[]): Promise<boolean> {
  try {
    return (await new Deno.Command(command[0], { args: command.slice(1) }).output()).success;
  } catch {
    return false;
  }
}

const hasGnuTime = await succeeds([GNU_TIME, "-f", "%M", "true"]);

/**
 * Runs a command on a file, or on what `feed` writes. Its output goes to a file, so that no reader
 * slows it.
 */
export async function runOnce(
  command: string[],
  input: string | ((stdin: WritableStream<Uint8Array>) => Promise<void>),
  target?: string,
): Promise<Timing & { output: string }> {
  const outputFile = target ?? await Deno.makeTempFile();
  const isFile = typeof input === "string";
  const script = `${isFile ? 'exec <"$0"; ' : ""}exec >"$1"; shift; exec "$@"`;
  const args = [
    "-c",
    script,
    isFile ? input : "",
    outputFile,
    ...hasGnuTime ? [GNU_TIME, "-f", "%M"] : [],
    ...command,
  ];
  const start = performance.now();
  const child = new Deno.Command("sh", { args, stdin: isFile ? "null" : "piped", stderr: "piped" })
    .spawn();
  const [{ success }, errors] = await Promise.all([
    child.status,
    new Response(child.stderr).text(),
    isFile || input(child.stdin),
  ]);
  const seconds = (performance.now() - start) / 1000;
  const output = target ? "" : await Deno.readTextFile(outputFile);
  if (!target) await Deno.remove(outputFile);
  if (!success) throw new Error(`${command.join(" ")} failed: ${errors}`);
  return {
    seconds,
    megabytes: hasGnuTime ? Number(errors.trim().split("\n").at(-1)) * 1024 / 1e6 : NaN,
    output,
  };
}

/**
 * Runs the contenders by turns and checks every answer. Gives each one's median time and highest
 * peak memory.
 */
export async function race(contenders: Contender[], runs: number): Promise<Timing[]> {
  const timings = contenders.map((): Timing[] => []);
  for (let run = 0; run < runs; run++) {
    for (const [i, { command, input, check, maxRuns = runs }] of contenders.entries()) {
      if (run >= maxRuns) continue;
      const { output, ...timing } = await runOnce(command, input);
      check(output);
      timings[i].push(timing);
    }
  }
  return timings.map((all) => ({
    seconds:
      all.map(({ seconds }) => seconds).sort((first, second) => first - second)[all.length >> 1],
    megabytes: Math.max(...all.map(({ megabytes }) => megabytes)),
  }));
}
