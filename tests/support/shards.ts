import { readSource } from "../../src/input/read/read_source.ts";
import { jobOf } from "../../src/job/job_of.ts";
import { recordAt } from "../../src/job/table.ts";
import { mergeShards } from "../../src/shard/merge_step.ts";
import { sampleShard } from "../../src/shard/sample_step.ts";
import { readShardFiles } from "../../src/shard/shard_files.ts";
import { gatherSamples, strikeShard } from "../../src/shard/strike_step.ts";
import { inChunks } from "./reading.ts";

const jobFor = (source, options) => jobOf(options, (reading) => readSource(source, reading));
const shardFilesOf = (files) => readShardFiles(files.map((file) => ({ bytes: inChunks(file) })));

export const sampleAll = (shards, options, name = "test") =>
  Promise.all(
    shards.map((shard, i) =>
      sampleShard(jobFor(shard, options), { name, shard: i + 1, shards: shards.length })
    ),
  );
export const strike = async (source, samples, shard, options = {}) =>
  await strikeShard(
    jobFor(source, options),
    await gatherSamples(shardFilesOf(samples), Infinity),
    shard,
  );
export const strikeAll = (shards, samples, options) =>
  Promise.all(shards.map((shard, i) => strike(shard, samples, i + 1, options)));
export const merge = async (files) => recordAt((await mergeShards(shardFilesOf(files))).columns, 0);
export const shardedVolume = async (shards, options) =>
  merge(await strikeAll(shards, await sampleAll(shards, options), options));
