import { recordsOf } from "./matches.ts";
import { boxvol, type Contender, deno, runOnce } from "./processes.ts";

/** A volume, and how far it may itself be off. */
export interface Answer {
  volume: number;
  error: number;
}

function totalOf(output: string): number {
  return output.trim().split("\n").map((line) => JSON.parse(line)).reduce(
    (sum, result) => sum + (result.volume ?? result),
    0,
  );
}

export async function exactAnswer(input: string, ...args: string[]): Promise<Answer> {
  return {
    volume: totalOf((await runOnce(boxvol("--method", "exact", ...args), input)).output),
    error: 1e-9,
  };
}

/** Where exact would take too long: another stopping rule and another seed, at a tighter bound. */
export async function sampledAnswer(
  input: string,
  epsilon: number = 0.005,
  ...args: string[]
): Promise<Answer> {
  const command = boxvol(
    "--method",
    "stream",
    "--seed",
    "answer",
    "--epsilon",
    String(epsilon),
    ...args,
  );
  return { volume: totalOf((await runOnce(command, input)).output), error: epsilon };
}

/** A check for a program that prints result records, or one number. */
export function near(answer: Answer, epsilon: number): (output: string) => void {
  return (output) => {
    if (Math.abs(totalOf(output) / answer.volume - 1) <= epsilon + answer.error) return;
    throw new Error(`wrong answer: ${totalOf(output)}, not ${answer.volume}`);
  };
}

/** boxvol with a fixed seed. A result that says it is exact is held to that. */
export function ours(input: string, answer: Answer, ...args: string[]): Contender {
  const check = (output: string): void => {
    const { exact, epsilon } = JSON.parse(output.slice(0, output.indexOf("\n")));
    near(answer, exact ? 0 : epsilon)(output);
  };
  return { command: boxvol("--seed", "bench", ...args), input, check };
}

export function volumeOfPieces(output: string): number {
  return recordsOf<Record<"min" | "max", number[]>>(output).reduce(
    (sum, { min, max }) => sum + min.reduce((size, low, axis) => size * (max[axis] - low), 1),
    0,
  );
}

/** Any command on one union. Its output must agree with the union's volume. */
export function asking(input: string, union: Answer, ...args: string[]): Contender {
  const own = ours(input, union, ...args);
  const first = (output: string): Record<string, number> =>
    JSON.parse(output.slice(0, output.indexOf("\n")));
  const checks: Record<string, Contender["check"]> = {
    depth: (output) => near(union, 0.01)(String(first(output).atLeast)),
    compare: (output) => near(union, 0.01)(String(first(output).union)),
    merge: (output) => near(union, 0)(String(volumeOfPieces(output))),
    contributions(output): void {
      if (!(first(output).volume <= union.volume)) throw new Error("wrong contribution");
    },
  };
  return { ...own, check: checks[args[0]] ?? own.check };
}

export function yardstick(input: string, count: number): Contender {
  return {
    command: deno("bench/peers/json_parse.ts"),
    input,
    check: near({ volume: count, error: 0 }, 0),
  };
}
