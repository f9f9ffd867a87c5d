// Deals a shard's boxes into partitions by their group, so that all boxes of a group meet in one partition.

import { demand } from "../base/errors.ts";
import { isSolid } from "../geometry/boxes.ts";
import { BatchBuilder, Continuation } from "../input/batch/batch.ts";
import { axisKeys } from "../input/state/coordinate_system.ts";
import { type Group, groupKey } from "../input/state/groups.ts";
import type { Job } from "../job/job.ts";
import type { BoxesHeader, GroupEntry, ShardSummary } from "./boxes_header.ts";
import { writeShardFile } from "./shard_files.ts";

/** FNV-1a of the group's key, so that every shard sends a group to the same partition. */
function partitionOf(label: Group, partitions: number): number {
  let hash = 0x811c9dc5;
  for (const character of groupKey(label)) {
    hash = Math.imul(hash ^ character.codePointAt(0)!, 0x01000193);
  }
  return (hash >>> 8) % partitions;
}

/** Step 1: shard files for all partitions, in any order. */
export async function* splitShard(
  { input, settings, batches }: Job,
  shard: number,
  shards: number,
): AsyncGenerator<Uint8Array> {
  demand(
    Number.isSafeInteger(shards) && Number.isInteger(shard) && shard >= 1 && shard <= shards,
    "shard split needs --shard I and --of N, with I from 1 to N",
  );
  demand(settings.groupBy.length > 0, "shard split needs --group-by");
  demand(
    settings.reference !== "auto",
    "each shard would find another --reference auto; give it as numbers",
  );
  const partitions = Array.from(
    { length: shards },
    () => ({ builder: new BatchBuilder(), groups: [] as GroupEntry[], sequence: 0 }),
  );
  const partitionOfGroup: number[] = [];
  function listNewGroups(): void {
    for (let number = partitionOfGroup.length; number < input.groups.values.length; number++) {
      const label = input.groups.values[number]!;
      const volume = input.clipping?.volumeOf(number);
      partitionOfGroup.push(partitionOf(label, shards));
      const window = volume && { ...volume, box: Array.from(input.clipping!.boxOf(number)!) };
      partitions[partitionOfGroup[number]].groups.push({ number, label, window });
    }
  }
  function fileOf(partition: number, summary?: ShardSummary): Promise<Uint8Array> {
    const own = partitions[partition];
    const { coords, count, dimensions, groupOf, layerOf, continuations } = own.builder.take({
      isGrouped: true,
      isLayered: true,
      hasLabels: false,
    });
    const columns = [
      coords.subarray(0, 2 * dimensions * count),
      ...[groupOf!, layerOf!].map((column) => column.subarray(0, count)),
      Int32Array.from({ length: count }, (_, box) => continuations?.[box] ?? 0),
    ];
    const header: BoxesHeader = {
      boxvol: "boxes",
      shard,
      shards,
      part: partition + 1,
      sequence: own.sequence++,
      count,
      groups: own.groups.splice(0),
      summary,
    };
    return writeShardFile(
      header,
      columns.map(({ buffer, byteLength }) => new Uint8Array(buffer, 0, byteLength)),
    );
  }

  let flat = 0;
  for await (const { coords, count, dimensions, groupOf, layerOf, continuations } of batches) {
    listNewGroups();
    for (let box = 0, at = 0; box < count; box++, at += 2 * dimensions) {
      const partition = partitionOfGroup[groupOf![box]];
      const { builder } = partitions[partition];
      builder.add(coords, at, 2 * dimensions, groupOf![box], layerOf?.[box] ?? 0, 0);
      if (continuations?.[box] === Continuation.part) builder.mark(Continuation.part);
      flat += +!isSolid(coords, at, dimensions);
      if (builder.isFull) yield await fileOf(partition);
    }
  }
  listNewGroups();
  input.finish(flat);
  const { axes, kinds, isLayered, groupFields } = input.space.first;
  const summary: ShardSummary = {
    space: axes.length > 0 ? { axes: axisKeys(axes), kinds, isLayered, groupFields } : undefined,
    crs: input.space.crs,
    unit: input.space.unit,
    isDiscrete: settings.discrete ?? false,
    chromosomes: input.layers.names,
    groups: partitionOfGroup.length,
    skipped: settings.onError === "skip" ? input.skipped : undefined,
  };
  for (let partition = 0; partition < shards; partition++) yield await fileOf(partition, summary);
}
