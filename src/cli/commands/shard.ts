// The steps of a run on a cluster.

import {
  demand,
  filesOf,
  formatsFor,
  gatherPartition,
  gatherSamples,
  mergeShards,
  OptionError,
  readShardFiles,
  sampleShard,
  settingsOf,
  splitShard,
  strikeShard,
  suggestion,
  textOfTables,
} from "../../engine/compiled.js";
import type { ByteFile } from "../../input/read/read_file.ts";
import type { Job } from "../../job/job.ts";
import type { GroupPartition } from "../../shard/groups_step.ts";
import type { Command } from "../command.ts";

export const shard: Command<never> = {
  name: "shard",
  summary: "the steps of a run on many machines",
  about: `Files on many machines. For one union, run sample, strike and merge: only
samples move. For groups, run split and groups: a box moves once at most.

Give sample and strike the same options for reading input. Their outputs can be
joined with cat, and a step that is run again writes the same bytes.`,
  usage: "STEP [OPTIONS] [FILE...]",
  examples: [
    "boxvol shard sample --run may --shard 1 --of 2 a.csv > 1.sample",
    "boxvol shard sample --run may --shard 2 --of 2 b.csv > 2.sample",
    "cat *.sample | boxvol shard strike --samples - --shard 1 a.csv > 1.strike",
    "cat *.sample | boxvol shard strike --samples - --shard 2 b.csv > 2.strike",
    "boxvol shard merge *.strike",
  ],
  options: [],

  read({ operands }) {
    const meant = suggestion(operands[0] ?? "", ["sample", "strike", "merge", "split", "groups"]);
    throw new OptionError(
      `shard needs a step: sample, strike, merge, split or groups; ${meant ?? "see shard --help"}`,
    );
  },

  measure: (nothing) => nothing,
};

export const shardSample: Command<Job> = {
  name: "shard sample",
  about: "The first step on a cluster: draws a sample from one shard's boxes.",
  usage: "--run NAME --shard I --of N [FILE...]",
  examples: ["$ shard sample --run may --shard 1 --of 2 a.csv > 1.sample"],
  options: ["input", "space", "accuracy", "limits", "run", "shard", "of"],

  read(context) {
    const { run, shard, of, seed } = context.flags;
    demand(
      ![run, shard, of].includes(undefined),
      "shard sample needs --run NAME, --shard I and --of N",
    );
    // A fresh seed would make a retry differ from the first attempt.
    return context.job({ method: "stream", seed: seed ?? run });
  },

  async *measure(job, { flags: { run, shard, of } }) {
    yield { text: await sampleShard(job, { name: run!, shard: shard!, shards: of! }) };
  },
};

export const shardStrike: Command<
  { job: Job; samples: Awaited<ReturnType<typeof gatherSamples>> }
> = {
  name: "shard strike",
  about: "The second step: marks the points of earlier shards that this shard covers.",
  usage: "--samples FILE --shard I [FILE...]",
  examples: ["$ shard strike --samples all.sample --shard 1 a.csv > 1.strike"],
  options: ["input", "sumOver", "limits", "shard", "samples"],

  async read(context) {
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
      readShardFiles(filesOf(flags.samples, host)),
      settingsOf(flags).maxMemory,
    );
    const { discrete, reference, maximize, directions, within, globe } = samples[0].header.run;
    const space = { discrete, maximize, directions, within, globe };
    return {
      samples,
      job: context.job({ ...space, reference: reference.length > 0 ? reference : undefined }),
    };
  },

  async *measure({ job, samples }, { flags }) {
    yield { text: await strikeShard(job, samples, flags.shard!) };
  },
};

export const shardMerge: Command<ByteFile[]> = {
  name: "shard merge",
  about: "The last step: takes the strikes of all shards, and prints the result.",
  usage: "[FILE...]",
  examples: ["$ shard merge *.strike"],
  options: ["output"],
  choices: { output: formatsFor(false) },
  read: ({ operands, host }) => filesOf(operands, host),

  async *measure(files, context) {
    yield* textOfTables([await mergeShards(readShardFiles(files))], context.flags.output);
  },
};

export const shardSplit: Command<Job> = {
  name: "shard split",
  about: "The first step for groups on a cluster: deals one shard's groups into N parts.",
  usage: "--group-by F --shard I --of N [FILE...]",
  examples: ["$ shard split --group-by image --shard 1 --of 2 a.csv > 1.boxes"],
  options: ["input", "space", "limits", "groupBy", "frame", "shard", "of"],
  read: (context) => context.job(),
  async *measure(job, { flags: { shard, of } }) {
    for await (const text of splitShard(job, shard!, of!)) yield { text };
  },
};

export const shardGroups: Command<GroupPartition> = {
  name: "shard groups",
  about: `The second step: measures the groups of part I, from what split wrote for it.
Each result follows two numbers, by which all parts' lines sort into one order.`,
  usage: "--shard I [FILE...]",
  examples: ["$ shard groups --shard 1 --seed may *.boxes"],
  options: ["accuracy", "limits", "method", "shard"],
  read: ({ operands, host, flags }) =>
    gatherPartition(readShardFiles(filesOf(operands, host)), flags.shard),
  async *measure(part, context) {
    const job = context.jobOf((input) => part.read(input), { discrete: part.isDiscrete });
    for await (const text of part.linesOf(job)) yield { text };
  },
};
