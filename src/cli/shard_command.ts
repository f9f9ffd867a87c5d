import { demand, OptionError } from "../base/errors.ts";
import { mergeShards } from "../shard/merge_step.ts";
import { readPieces } from "../shard/pieces.ts";
import { sampleShard } from "../shard/sample_step.ts";
import { gatherSamples, strikeShard } from "../shard/strike_step.ts";
import { settingsOf } from "../union/options.ts";
import { type Command, suggestion } from "./arguments.ts";
import { filesOf } from "./files.ts";
import type { Session } from "./session.ts";

export async function shard(command: Command, session: Session): Promise<void> {
  if (command === "shard") {
    const meant = suggestion(session.operands[0] ?? "", ["sample", "strike", "merge"]);
    throw new OptionError(
      `shard needs a step: sample, strike or merge; ${meant ?? "see shard --help"}`,
    );
  }
  if (command === "shard merge") {
    const result = await mergeShards(readPieces(filesOf(session.operands, session.host)));
    session.beginFinalOutput();
    return await session.writeLines([result]);
  }
  await session.write(await (command === "shard sample" ? sample(session) : strike(session)));
}

function sample(session: Session): Promise<Uint8Array> {
  const { run: name, shard, of: shards, seed } = session.flags;
  if (name === undefined || shard === undefined || shards === undefined) {
    throw new OptionError("shard sample needs --run NAME, --shard I and --of N");
  }
  // A fresh seed would make a retry differ from the first attempt.
  return sampleShard(session.job({ method: "stream", seed: seed ?? name }), {
    name,
    shard,
    shards,
  });
}

async function strike(session: Session): Promise<Uint8Array> {
  const { flags, operands, host } = session;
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
  const { discrete, reference, maximize, directions } = samples[0].header.run;
  const job = session.job({
    discrete,
    maximize,
    directions,
    reference: reference.length > 0 ? reference : undefined,
  });
  return await strikeShard(job, samples, flags.shard);
}
