import { demand, OptionError } from "../base/errors.ts";
import { perform } from "../base/work.ts";
import { axisKeys, type Batch } from "../input/reading.ts";
import { Collector } from "../union/collector.ts";
import { type Job, noteEnd } from "../union/job.ts";
import { Checksum } from "./checksum.ts";
import { type Run, writePiece } from "./pieces.ts";

/** The shard's batches, each added to `checksum` on its way. */
export async function* shardBatches(
  { reading, batches }: Job,
  checksum: Checksum,
): AsyncGenerator<Batch> {
  for await (const batch of batches) {
    if (reading.grouping === "results") {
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
  const { settings, reading } = job,
    { seed, epsilon, delta, discrete = false, reference = [], maximize = false } = settings;
  const run: Run = { name, shards, seed, epsilon, delta, discrete, reference, maximize },
    checksum = new Checksum();
  // Shards must draw independently, even where they hold the same boxes.
  const collector = new Collector({
    ...settings,
    method: "stream",
    seed: JSON.stringify([seed, shard]),
  }, reading);
  for await (const batch of shardBatches(job, checksum)) {
    await perform(collector.add(batch, 0, batch.count), settings);
  }
  noteEnd(reading, collector.holding);
  const sketch = await perform(collector.sketch(), settings), points = sketch?.count ?? 0;
  const bytesOf = (array: Float64Array, length: number): Uint8Array =>
    new Uint8Array(array.buffer, 0, 8 * length);
  const dimensions = collector.holding?.store.dimensions ?? 0;
  return await writePiece({
    boxvol: "sample",
    run,
    shard,
    boxes: reading.boxes,
    skipped: settings.onError === "skip" ? reading.skipped : null,
    drawn: sketch?.drawn ?? 0,
    points,
    logDensity: sketch?.drawn ? sketch.logDensity : null,
    axes: reading.boxes > 0 ? axisKeys(reading.axes) : [],
    layers: reading.grouping === "layers" ? reading.groups.values.map(String) : null,
    checksum: String(checksum),
  }, sketch ? [bytesOf(sketch.logMarks, points), bytesOf(sketch.points, points * dimensions)] : []);
}
