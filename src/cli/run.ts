import manifest from "../../deno.json" with { type: "json" };
import { BoxvolError, OptionError, printable } from "../base/errors.ts";
import { readFiles } from "../input/read/read_file.ts";
import { Replay } from "../input/read/replay.ts";
import { inspectSource } from "../job/inspection/inspect.ts";
import { checkChoice } from "../input/settings/options.ts";
import { CHOICES } from "../job/options.ts";
import { PieceLines } from "../job/piece_records.ts";
import { piecesJob } from "../job/pieces.ts";
import type { PieceKind } from "../methods/pieces.ts";
import { amountOf, sampleJob } from "../job/points.ts";
import { measureJob } from "../job/volumes.ts";
import { compareJob } from "../job/compare.ts";
import { contributionsJob } from "../job/contributions.ts";
import { depthJob } from "../job/depth.ts";
import { runtimeThreads } from "../threads/runtime.ts";
import { type Command, parseArguments } from "./arguments.ts";
import { filesOf } from "./files.ts";
import { generate } from "./generate_command.ts";
import { helpFor } from "./help.ts";
import type { Host } from "./host.ts";
import { plot } from "./plot_command.ts";
import { shard } from "./shard_command.ts";
import { ClosedOutput, CommandContext } from "./command_context.ts";

/**
 * Runs the command line and ends the process: 0 if done, 1 for bad input or I/O, 2 for a bad
 * command line.
 */
export async function run(host: Host): Promise<never> {
  let context: CommandContext | undefined;
  try {
    const invocation = parseArguments(host.args);
    const { command, flags, operands } = invocation;
    context = new CommandContext(host, invocation, await runtimeThreads());
    const wouldWait = command !== "generate" && operands.length === 0 && host.inputIsTerminal();
    if (flags.version) {
      await context.write(`boxvol ${manifest.version}\n`);
    } else if (flags.help || wouldWait) {
      const help = helpFor(command, host.program, operands[0]);
      if (!flags.help) {
        host.writeError(help);
        return host.exit(2);
      }
      await context.write(help);
    } else {
      await execute(command, context);
      if (flags.stats) context.reporter.stats(context.input);
    }
  } catch (error) {
    if (!(error instanceof ClosedOutput)) {
      context?.reporter.clear();
      const isExpected = error instanceof BoxvolError;
      const message = isExpected ? error.message : `failed: ${printable(String(error))}`;
      host.writeError(`boxvol: ${message}\n`);
      return host.exit(error instanceof OptionError ? 2 : 1);
    }
  }
  context?.reporter.clear();
  return host.exit(0);
}

function execute(command: Command, context: CommandContext): Promise<void> {
  if (command === "") return measure(context);
  if (command === "sample") return sample(context);
  if (command === "inspect") return inspect(context);
  if (command === "generate") return generate(context);
  if (command === "plot" || command === "plot compare") return plot(command, context);
  if (command === "compare") {
    return answer(compareJob(context.jobOf(context.readerOfPair())), context);
  }
  if (command === "depth") return answer(depthJob(context.job(), context.flags.maxDepth), context);
  if (command === "contributions") return answer(contributionsJob(context.job()), context);
  if (command === "merge" || command === "gaps") return pieces(command, context);
  return shard(command, context);
}

async function pieces(kind: PieceKind, context: CommandContext): Promise<void> {
  const { output } = context.flags;
  checkChoice("output", output, CHOICES.output);
  const job = context.job();
  const lines = new PieceLines(job.input, output === "bed");
  for await (const batch of piecesJob(job, kind)) await context.write(lines.of(batch));
}

async function measure(context: CommandContext): Promise<void> {
  for await (const results of measureJob(context.job())) {
    if (!results.isPartial) context.beginFinalOutput();
    await context.writeLines(results.lines());
  }
}

async function inspect(context: CommandContext): Promise<void> {
  const files = filesOf(context.operands, context.host)
    .map((file) => ({ ...file, bytes: new Replay(file.bytes) }));
  const { text } = await inspectSource((input) => readFiles(files, input), context.flags);
  await context.write(text);
}

async function answer(coming: Promise<Iterable<object>>, context: CommandContext): Promise<void> {
  const records = await coming;
  context.beginFinalOutput();
  await context.writeLines(records);
}

async function sample(context: CommandContext): Promise<void> {
  const amount = amountOf(context.flags);
  const job = context.job();
  let isSeedKnown = context.flags.seed !== undefined;
  for await (const points of sampleJob(job, amount)) {
    if (!isSeedKnown) context.reporter.note(`--seed ${job.settings.seed} gives these points again`);
    isSeedKnown = true;
    await context.writeLines(points);
  }
}
