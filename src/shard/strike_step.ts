import { demand, InputError, LimitError, quote } from "../base/errors.ts";
import { sizeText } from "../base/limits.ts";
import { BoxStore } from "../geometry/box_store.ts";
import type { Boxes } from "../geometry/boxes.ts";
import { firstBoxes } from "../geometry/first_boxes.ts";
import type { Job } from "../job/job.ts";
import { blockSize } from "../methods/stream.ts";
import { NO_BOX } from "../threads/search_task.ts";
import type { WorkerPool } from "../threads/worker_pool.ts";
import { Checksum } from "./checksum.ts";
import { shardBatches } from "./sample_step.ts";
import {
  digestOf,
  type SampleHeader,
  type ShardFile,
  wholeSet,
  writeShardFile,
} from "./shard_files.ts";

type Sample = ShardFile<SampleHeader>;

/** One digest for a whole set of samples. */
export function digestOfSamples(samples: Sample[]): Promise<string> {
  return digestOf(new TextEncoder().encode(samples.map(({ digest }) => digest).join("")));
}

/** All samples of a run, in order, if they describe one space. */
export async function gatherSamples(
  files: AsyncIterable<ShardFile>,
  maxMemory: number,
): Promise<Sample[]> {
  const all: ShardFile[] = [];
  let bytes = 0;
  for await (const file of files) {
    all.push(file);
    bytes += file.bytes.length;
    if (bytes <= maxMemory) continue;
    const needed = sizeText(bytes / all.length * file.header.run.shards);
    throw new LimitError(
      `the samples need about ${needed} of memory, which is past --max-memory; ` +
        `raise that, or --epsilon`,
    );
  }
  const samples = wholeSet<SampleHeader>(all, "sample");
  const spaceOf = ({ axes, layers }: SampleHeader): string =>
    layers && axes.length === 1 ? "BED" : [...axes, ...layers ? ["layers"] : []].join(",");
  const [first, ...others] = samples.map(({ header }) => header).filter(({ boxes }) => boxes > 0);
  const odd = others.find((header) => spaceOf(header) !== spaceOf(first));
  if (!odd) return samples;
  const [usual, other] = [first, odd].map((header) => quote(spaceOf(header)));
  throw new InputError(
    `shard ${first.shard} has the dimensions ${usual} and shard ${odd.shard} ${other}; ` +
      "give all shards the same axes in the same order",
  );
}

/**
 * Step 2: marks the points of the earlier shards that this shard covers, at the lowest of all
 * densities.
 */
export async function strikeShard(job: Job, samples: Sample[], shard: number): Promise<Uint8Array> {
  demand(
    Number.isInteger(shard) && shard >= 1 && shard <= samples.length,
    `--shard must be from 1 to ${samples.length}`,
  );
  const own = samples[shard - 1].header;
  const { input, settings } = job;
  const checksum = new Checksum();
  const logDensity = samples.reduce(
    (least, { header }) => Math.min(least, header.logDensity ?? Infinity),
    Infinity,
  );
  const targets = new Targets(samples.slice(0, shard - 1), own, logDensity);
  let store: BoxStore | undefined;
  for await (const batch of shardBatches(job, checksum)) {
    if (batch.count === 0) continue;
    store ??= new BoxStore(batch.dimensions, input, input.workers);
    if (store.dimensions !== targets.dimensions) break;
    const size = Math.min(
      blockSize(targets.left, store.dimensions),
      Math.ceil(settings.maxMemory / store.bytesPerBox),
    );
    if (targets.left > 0) store.add(batch, 0, batch.count, size);
    if (store.count < size) continue;
    targets.strike(store.boxes, input.workers);
    store.clear(Infinity);
  }
  const hasSameLayers = !own.layers || String(own.layers) === String(input.layers.names);
  if (input.counts.boxes !== own.boxes || String(checksum) !== own.checksum || !hasSameLayers) {
    throw new InputError(
      `these are not the boxes that shard ${shard} was sampled from; ` +
        `give the same input and options`,
    );
  }
  if (store?.count) targets.strike(store.boxes, input.workers);
  const { run, boxes, skipped, drawn, axes, window, unit } = own;
  return await writeShardFile({
    boxvol: "strike",
    run,
    shard,
    boxes,
    skipped,
    drawn,
    points: pointsBelow(samples[shard - 1], logDensity).length,
    logDensity: logDensity === Infinity ? null : logDensity,
    axes,
    window,
    unit,
    samplesDigest: await digestOfSamples(samples),
  }, [targets.struck]);
}

/** The numbers of a sample's points whose marks are below the density. */
function pointsBelow({ header, bytes }: Sample, logDensity: number): number[] {
  const logMarks = new Float64Array(bytes.buffer, 0, header.points);
  return [...logMarks.keys()].filter((point) => logMarks[point] < logDensity);
}

/** The earlier shards' points, numbered in order, and which of them are covered so far. */
class Targets {
  readonly dimensions: number;
  readonly struck: Uint8Array;
  /** The points not yet covered come first in `#points` and `#numbers`. */
  left = 0;
  readonly #points: Float64Array;
  readonly #numbers: Int32Array;

  constructor(earlier: Sample[], own: SampleHeader, logDensity: number) {
    const dimensions = own.axes.length + (own.layers ? 1 : 0);
    this.dimensions = dimensions;
    const maximum = earlier.reduce((sum, { header }) => sum + header.points, 0);
    const layerOf = new Map(own.layers?.map((name, layer) => [name, layer]));
    this.#points = new Float64Array(maximum * dimensions);
    this.#numbers = new Int32Array(maximum);
    for (const sample of earlier) {
      const { points, layers } = sample.header;
      const coords = new Float64Array(sample.bytes.buffer, 8 * points);
      for (const point of pointsBelow(sample, logDensity)) {
        const to = this.left * dimensions;
        for (let axis = 0; axis < dimensions; axis++) {
          this.#points[to + axis] = coords[point * dimensions + axis];
        }
        // Each shard numbers its chromosomes in its own order.
        if (layers && own.layers) {
          const last = to + dimensions - 1;
          this.#points[last] = layerOf.get(layers[Math.floor(this.#points[last])]) ?? -1;
        }
        this.#numbers[this.left] = this.left;
        this.left++;
      }
    }
    this.struck = new Uint8Array(Math.ceil(this.left / 8));
  }

  strike(block: Boxes, workers?: WorkerPool): void {
    const { dimensions } = this;
    const points = this.#points;
    const numbers = this.#numbers;
    const owners = firstBoxes(block, points, this.left, workers);
    this.left = 0;
    for (let i = 0; i < owners.length; i++) {
      if (owners[i] !== NO_BOX) {
        this.struck[numbers[i] >> 3] |= 1 << (numbers[i] & 7);
      } else {
        for (let axis = 0; axis < dimensions; axis++) {
          points[this.left * dimensions + axis] = points[i * dimensions + axis];
        }
        numbers[this.left++] = numbers[i];
      }
    }
  }
}
