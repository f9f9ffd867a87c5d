// Parquet, against what hyparquet alone needs to read the same columns.
import { join } from "node:path";
import { exactAnswer, near } from "./answers.ts";
import type { Inputs } from "./inputs.ts";
import { type Contender, race, ROOT, runOnce } from "./processes.ts";
import { type Findings, megabytes, seconds, type Setup, times, whole } from "./section.ts";

/** Side by side, so that the true volume is known. */
const COPIES = 30;

export async function parquetSection({ inputs, count, runs }: Setup): Promise<Findings> {
  const csv = await inputs.generated("uniform", 3, count, "csv");
  const answer = await exactAnswer(csv);
  const boxes = `read_csv('${csv}', header = true, names = ['x0', 'y0', 'z0', 'x1', 'y1', 'z1'])`;
  const small = await written(inputs, "small", `FROM ${boxes}`);
  const large = await written(
    inputs,
    "large",
    `SELECT x0 + 2 * copy AS x0, y0, z0, x1 + 2 * copy AS x1, y1, z1
     FROM ${boxes}, range(${COPIES}) AS copies(copy)`,
  );

  const reader = (shape: string): Contender =>
    reading(["bench/peers/hyparquet_read.ts", small, shape], near({ volume: count, error: 0 }, 0));
  const [own, columns, objects] = await race(
    [reading(["main.ts", small], near(answer, 0.01)), reader("columns"), reader("objects")],
    runs,
  );
  const [streamed] = await race([
    reading(
      ["main.ts", "--method", "stream", large],
      near({ ...answer, volume: COPIES * answer.volume }, 0.01),
    ),
  ], 1);
  const row = (name: string, size: number, timing: typeof own): string[] => [
    name,
    whole(size),
    seconds(timing.seconds),
    megabytes(timing.megabytes),
  ];
  return {
    table: [
      ["Program", "Boxes", "Time", "Peak memory", "boxvol's time to it"],
      [...row("boxvol", count, own), ""],
      [...row("hyparquet alone, columns", count, columns), times(own.seconds / columns.seconds)],
      [...row("hyparquet alone, objects", count, objects), times(own.seconds / objects.seconds)],
      [...row("boxvol `--method stream`", COPIES * count, streamed), ""],
    ],
  };
}

function reading([script, ...args]: string[], check: Contender["check"]): Contender {
  const seed = script === "main.ts" ? ["--seed", "bench"] : [];
  const command = [Deno.execPath(), "run", "-R", join(ROOT, script), ...args, ...seed];
  return { command, input: "/dev/null", check };
}

async function written(inputs: Inputs, name: string, query: string): Promise<string> {
  const path = join(inputs.folder, `input-${name}.parquet`);
  const statement = new TextEncoder().encode(`COPY (${query}) TO '${path}' (FORMAT parquet)`);
  const tools = ["--config", join(ROOT, "scripts/tools.json")];
  await runOnce(
    [Deno.execPath(), "run", "-A", ...tools, join(ROOT, "scripts/parquet_writer.ts")],
    (stdin) => ReadableStream.from([statement]).pipeTo(stdin),
  );
  return path;
}
