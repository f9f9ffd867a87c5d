// Measures the groups of one partition, from what `split_step.ts` wrote for it on every shard.

import { demand, harmlessJson, InputError, LimitError, quote } from "../base/errors.ts";
import { diagnosisOf, revised } from "../base/remedies.ts";
import type { Scaled } from "../geometry/volumes.ts";
import type { Batch } from "../input/batch/batch.ts";
import type { Axis } from "../input/mapping/mapping.ts";
import type { InputState } from "../input/state/input_state.ts";
import { tablesOf } from "../job/driver.ts";
import type { Job } from "../job/job.ts";
import { VOLUME } from "../job/questions/volume.ts";
import { type Result, windowFields } from "../job/result.ts";
import { recordsOf } from "../job/table.ts";
import type { BoxesHeader, GroupEntry, ShardSummary } from "./boxes_header.ts";
import type { ShardFile } from "./shard_files.ts";

/**
 * The files of one partition, if those of every shard are there, each once. Those of other partitions are
 * passed over.
 */
export async function gatherPartition(
  all: AsyncIterable<ShardFile>,
  partition: number | undefined,
): Promise<GroupPartition> {
  demand(Number.isInteger(partition), "shard groups needs --shard I, the number of its partition");
  const shards: ShardFile<BoxesHeader>[][] = [];
  let count = 1;
  for await (const file of all as AsyncIterable<unknown> as AsyncIterable<ShardFile<BoxesHeader>>) {
    if (file.header.boxvol !== "boxes") {
      throw new InputError("this is not what shard split writes; give its output");
    }
    count = Math.max(count, file.header.shards);
    if (file.header.part === partition) (shards[file.header.shard - 1] ??= []).push(file);
  }
  for (let shard = 0; shard < count; shard++) {
    const files = shards[shard]?.sort((first, second) =>
      first.header.sequence - second.header.sequence
    );
    const isWhole = files?.at(-1)?.header.summary &&
      files.every(({ header }, i) => header.sequence === i && header.shards === count);
    if (isWhole) continue;
    const which = `shard ${shard + 1} of ${count}`;
    throw new InputError(
      `boxes of ${which} are missing, or given twice; give all that split wrote, once`,
    );
  }
  return new GroupPartition(shards, partition!);
}

/**
 * Step 2: the groups of one partition. Their boxes come in the order that one machine would read them
 * in.
 */
export class GroupPartition {
  readonly #shards: ShardFile<BoxesHeader>[][];
  readonly #summaries: ShardSummary[];
  readonly #partition: number;
  /** Per group of this partition, where it first appears, and its window. */
  readonly #groups: (GroupEntry & { shard: number })[] = [];

  constructor(shards: ShardFile<BoxesHeader>[][], partition: number) {
    this.#shards = shards;
    this.#summaries = shards.map((files) => files.at(-1)!.header.summary!);
    this.#partition = partition;
  }

  get isDiscrete(): boolean {
    return this.#summaries[0].isDiscrete;
  }

  async *read(input: InputState): AsyncGenerator<Batch> {
    this.#fixSpace(input);
    input.groups.expectScattered();
    const { isLayered, axes: { length: dimensions } } = input;
    for (const [shard, files] of this.#shards.entries()) {
      const layers = this.#summaries[shard].chromosomes.map((name) =>
        input.chromosomes.numberOf(name)
      );
      const groups = new Map<number, number>();
      for (const { header: { groups: listed, count }, bytes: { buffer } } of files) {
        for (const entry of listed) groups.set(entry.number, this.#numberOf(entry, shard, input));
        const coords = new Float64Array(buffer, 0, 2 * dimensions * count);
        const column = (place: number): Int32Array =>
          new Int32Array(buffer, coords.byteLength + 4 * count * place, count);
        input.counts.addBoxes(count);
        const layerOf = isLayered ? column(1).map((layer) => layers[layer]) : undefined;
        const groupOf = column(0).map((group) => groups.get(group)!);
        if (count > 0) {
          yield {
            coords,
            count,
            dimensions,
            groupOf,
            layerOf,
            continuations: Uint8Array.from(column(2)),
          };
        }
      }
    }
  }

  #fixSpace(input: InputState): void {
    const filled = this.#summaries.filter(({ space }) => space);
    if (filled.length === 0) return;
    if (
      filled.some(({ space, isDiscrete }) =>
        JSON.stringify(space) !== JSON.stringify(filled[0].space) || isDiscrete !== this.isDiscrete
      )
    ) {
      throw new InputError(
        "the shards differ in their axes, or in how they were read; give them the same fields and options",
      );
    }
    for (const { crs } of filled) input.declareCrs(crs);
    const { axes: names, ...space } = filled[0].space!;
    const axes = names.map((name): Axis => ({ name, kind: "ends", low: { path: [], name } }));
    const unit = filled.every(({ unit }) => unit === filled[0].unit) ? filled[0].unit : undefined;
    input.space.fix({ ...input.space.first, ...space, axes, unit });
  }

  #numberOf(entry: GroupEntry, shard: number, { groups }: InputState): number {
    const labels = Array.isArray(entry.label) ? entry.label : [entry.label];
    const number = groups.numberOfLabels(labels);
    const known = this.#groups[number] ??= { ...entry, shard };
    if (String(known.window?.box) === String(entry.window?.box)) return number;
    throw new InputError(
      `the --frame of ${
        quote(String(entry.label))
      } differs between shards; --group-by must keep different frames apart`,
    );
  }

  /** Each line is a shard, the group's number there, and its result, separated by tabs. */
  async *linesOf(job: Job): AsyncGenerator<string> {
    const hasOwnGroups = this.#shards.flat().some(({ header }) => header.groups.length > 0);
    // An input without any group still has one result.
    const isEmptyRun = this.#partition === 1 && this.#summaries.every(({ groups }) => groups === 0);
    if (!hasOwnGroups && !isEmptyRun) return;
    const skips = this.#summaries.flatMap(({ skipped }) => skipped ?? []);
    const skipped = skips.length > 0 ? skips.reduce((sum, count) => sum + count) : undefined;
    let next = 0;
    for await (const results of resultsOfPart(job)) {
      let text = "";
      for (const { unit, ...result } of results) {
        const { shard = 0, number = 0, window } = this.#groups[next++] ?? {};
        const layers = Math.max(1, job.input.chromosomes.values.length);
        const shares = windowFields(
          scaledOf(result),
          window && { ...window, value: layers * window.value },
        );
        text += `${shard + 1}\t${number}\t${
          harmlessJson(JSON.stringify({ ...result, skipped, ...shares, unit }))
        }\n`;
      }
      yield text;
    }
  }
}

/** Sorting the input would not help a partition that is past the budget, but smaller partitions would. */
async function* resultsOfPart(job: Job): AsyncGenerator<Iterable<Result>> {
  try {
    for await (const table of tablesOf(job, VOLUME)) yield recordsOf<Result>(table);
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    const all = diagnosisOf(error).remedies;
    const sorting = all.findIndex(({ kind }) => kind === "sort");
    if (sorting < 0) throw error;
    const smaller = { text: "; or cut the input into more shards" };
    throw revised(error, { remedies: [...all.slice(0, sorting), smaller] });
  }
}

function scaledOf({ volume, log10Volume }: Pick<Result, "volume" | "log10Volume">): Scaled {
  if (volume !== null) return { value: volume, exponent: 0 };
  const logarithm = log10Volume! * Math.log2(10);
  return { value: 2 ** (logarithm - Math.floor(logarithm)), exponent: Math.floor(logarithm) };
}
