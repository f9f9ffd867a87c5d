import { demand, OptionError } from "../base/errors.ts";
import { perform } from "../base/work.ts";
import type { Batch } from "../input/batch/batch.ts";
import { axisKeys } from "../input/state/coordinate_system.ts";
import type { Job } from "../job/job.ts";
import { VolumeKeeper } from "../job/questions/volume_keeper.ts";
import { Checksum } from "./checksum.ts";
import { type Run, writeShardFile } from "./shard_files.ts";

/** The shard's batches, each added to `checksum` on its way. */
export async function* shardBatches(
  { input, batches }: Job,
  checksum: Checksum,
): AsyncGenerator<Batch> {
  for await (const batch of batches) {
    if (input.isGrouped) {
      throw new OptionError("a sharded run measures one union, so it takes no groups or sets");
    }
    checksum.add(batch);
    yield batch;
  }
}

/** Step 1: a p-sample of one shard's union, in bounded memory. */
export async function sampleShard(
  job: Job,
  { name, shard, shards }: { name: string; shard: number; shards: number },
): Promise<Uint8Array> {
  demand(name !== "", "--run must name the run, such as --run nightly-2026-05-01");
  demand(
    Number.isSafeInteger(shards) && Number.isInteger(shard) && shard >= 1 && shard <= shards,
    "--shard must be from 1 to --of",
  );
  const { settings, input } = job;
  const { seed, epsilon, delta } = settings;
  const { discrete = false, reference = [], maximize = false, directions, within } = input.settings;
  if (reference === "auto") {
    throw new OptionError("each shard would find another --reference auto; give it as numbers");
  }
  const run: Run = {
    name,
    shards,
    seed,
    epsilon,
    delta,
    discrete,
    reference,
    maximize,
    directions,
    within,
    globe: input.globe && true,
  };
  const checksum = new Checksum();
  // Shards must draw independently, even where they hold the same boxes.
  const own = { ...settings, method: "stream" as const, seed: JSON.stringify([seed, shard]) };
  const keeper = new VolumeKeeper({ ...job, settings: own }, {});
  for await (const batch of shardBatches(job, checksum)) {
    await perform(keeper.add(batch, 0, batch.count), settings);
  }
  input.finish(keeper.held.flat);
  const sketch = await perform(keeper.sketch(), settings);
  const points = sketch?.count ?? 0;
  const bytesOf = (array: Float64Array, length: number): Uint8Array =>
    new Uint8Array(array.buffer, 0, 8 * length);
  const dimensions = keeper.held.store.dimensions;
  return await writeShardFile({
    boxvol: "sample",
    run,
    shard,
    boxes: input.counts.boxes,
    skipped: settings.onError === "skip" ? input.skipped : null,
    drawn: sketch?.drawn ?? 0,
    points,
    logDensity: sketch?.drawn ? sketch.logDensity : null,
    axes: input.counts.boxes > 0 ? axisKeys(input.axes) : [],
    layers: input.isLayered ? input.layers.names : null,
    window: input.clipping &&
      { ...input.clipping.volumeOf(0)!, layers: input.layers.names },
    unit: input.space.unit,
    checksum: String(checksum),
  }, sketch ? [bytesOf(sketch.logMarks, points), bytesOf(sketch.points, points * dimensions)] : []);
}
