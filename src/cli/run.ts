import manifest from "../../deno.json" with { type: "json" };
import { BoxvolError, OptionError, printable } from "../base/errors.ts";
import { amountOf, sampleJob } from "../union/points.ts";
import { measureJob } from "../union/volumes.ts";
import { type Command, parseArguments } from "./arguments.ts";
import { generate } from "./generate_command.ts";
import { helpFor } from "./help.ts";
import type { Host } from "./host.ts";
import { plot } from "./plot_command.ts";
import { shard } from "./shard_command.ts";
import { ClosedOutput, Session } from "./session.ts";

/** Runs the command line and ends the process: 0 if done, 1 for bad input or I/O, 2 for a bad command line. */
export async function run(host: Host): Promise<never> {
  let session: Session | undefined;
  try {
    const invocation = parseArguments(host.args), { command, flags, operands } = invocation;
    session = new Session(host, invocation);
    const wouldWait = command !== "generate" && operands.length === 0 && host.inputIsTerminal();
    if (flags.version) {
      await session.write(`boxvol ${manifest.version}\n`);
    } else if (flags.help || wouldWait) {
      const help = helpFor(command, host.program, operands[0]);
      await (flags.help ? session.write(help) : host.writeError(help));
      if (!flags.help) return host.exit(2);
    } else {
      await execute(command, session);
      if (flags.stats) session.reporter.stats(session.input);
    }
  } catch (error) {
    if (!(error instanceof ClosedOutput)) {
      session?.reporter.clear();
      host.writeError(
        `boxvol: ${
          error instanceof BoxvolError ? error.message : `failed: ${printable(String(error))}`
        }\n`,
      );
      return host.exit(error instanceof OptionError ? 2 : 1);
    }
  }
  session?.reporter.clear();
  return host.exit(0);
}

function execute(command: Command, session: Session): Promise<void> {
  if (command === "") return measure(session);
  if (command === "sample") return sample(session);
  if (command === "generate") return generate(session);
  if (command === "plot") return plot(session);
  return shard(command, session);
}

async function measure(session: Session): Promise<void> {
  for await (const results of measureJob(session.job())) {
    if (!results.isPartial) session.beginFinalOutput();
    await session.writeLines(results);
  }
}

async function sample(session: Session): Promise<void> {
  const amount = amountOf(session.flags), job = session.job();
  let isSeedKnown = session.flags.seed !== undefined;
  for await (const points of sampleJob(job, amount)) {
    if (!isSeedKnown) session.reporter.note(`--seed ${job.settings.seed} gives these points again`);
    isSeedKnown = true;
    await session.writeLines(points);
  }
}
