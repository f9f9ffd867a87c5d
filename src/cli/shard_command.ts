import { demand, OptionError } from "../base/errors.ts";
import { mergeShards } from "../shard/merge_step.ts";
import { readPieces } from "../shard/pieces.ts";
import { sampleShard } from "../shard/sample_step.ts";
import { gatherSamples, strikeShard } from "../shard/strike_step.ts";
import { settingsOf } from "../job/options.ts";
import { type Command, suggestion } from "./arguments.ts";
import { filesOf } from "./files.ts";
import type { CommandContext } from "./command_context.ts";

export async function shard(command: Command, context: CommandContext): Promise<void> {
  if (command === "shard") {
    const meant = suggestion(context.operands[0] ?? "", ["sample", "strike", "merge"]);
    throw new OptionError(
      `shard needs a step: sample, strike or merge; ${meant ?? "see shard --help"}`,
    );
  }
  if (command === "shard merge") {
    const result = await mergeShards(readPieces(filesOf(context.operands, context.host)));
    context.beginFinalOutput();
    return await context.writeLines([result]);
  }
  await context.write(await (command === "shard sample" ? sample(context) : strike(context)));
}

function sample(context: CommandContext): Promise<Uint8Array> {
  const { run: name, shard, of: shards, seed } = context.flags;
  if (name === undefined || shard === undefined || shards === undefined) {
    throw new OptionError("shard sample needs --run NAME, --shard I and --of N");
  }
  // A fresh seed would make a retry differ from the first attempt.
  return sampleShard(context.job({ method: "stream", seed: seed ?? name }), {
    name,
    shard,
    shards,
  });
}

async function strike(context: CommandContext): Promise<Uint8Array> {
  const { flags, operands, host } = context;
  if (!flags.samples || flags.shard === undefined) {
    throw new OptionError("shard strike needs --samples FILE and --shard I");
  }
  const readsInput = operands.length === 0 || operands.includes("-");
  demand(
    !(readsInput && flags.samples.includes("-")),
    "the samples and the boxes cannot both be standard input; name a file",
  );
  const samples = await gatherSamples(
    readPieces(filesOf(flags.samples, host)),
    settingsOf(flags).maxMemory,
  );
  const { discrete, reference, maximize, directions, within, globe } = samples[0].header.run;
  const job = context.job({
    discrete,
    maximize,
    directions,
    within,
    globe,
    reference: reference.length > 0 ? reference : undefined,
  });
  return await strikeShard(job, samples, flags.shard);
}
