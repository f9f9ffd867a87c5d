// Deals a shard's boxes into parts by their group, so that all boxes of a group meet in one part.

import { demand } from "../base/errors.ts";
import { isSolid } from "../geometry/boxes.ts";
import { BatchBuilder, Continuation } from "../input/batch/batch.ts";
import { axisKeys } from "../input/state/coordinate_system.ts";
import { type Group, groupKey } from "../input/state/groups.ts";
import type { Job } from "../job/job.ts";
import type { BoxesHeader, GroupEntry, ShardSummary } from "./boxes_header.ts";
import { writeShardFile } from "./shard_files.ts";

/** FNV-1a of the group's key, so that every shard sends a group to the same part. */
function partOf(label: Group, parts: number): number {
  let hash = 0x811c9dc5;
  for (const character of groupKey(label)) {
    hash = Math.imul(hash ^ character.codePointAt(0)!, 0x01000193);
  }
  return (hash >>> 8) % parts;
}

/** Step 1: shard files for all parts, in any order. */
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
  const parts = Array.from(
    { length: shards },
    () => ({ builder: new BatchBuilder(), groups: [] as GroupEntry[], sequence: 0 }),
  );
  const partOfGroup: number[] = [];
  function listNewGroups(): void {
    for (let number = partOfGroup.length; number < input.groups.values.length; number++) {
      const label = input.groups.values[number]!;
      const volume = input.windows?.volumeOf(number);
      partOfGroup.push(partOf(label, shards));
      const window = volume && { ...volume, box: Array.from(input.windows!.boxOf(number)!) };
      parts[partOfGroup[number]].groups.push({ number, label, window });
    }
  }
  function fileOf(part: number, summary?: ShardSummary): Promise<Uint8Array> {
    const own = parts[part];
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
      part: part + 1,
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
      const part = partOfGroup[groupOf![box]];
      const { builder } = parts[part];
      builder.add(coords, at, 2 * dimensions, groupOf![box], layerOf?.[box] ?? 0, 0);
      if (continuations?.[box] === Continuation.part) builder.mark(Continuation.part);
      flat += +!isSolid(coords, at, dimensions);
      if (builder.isFull) yield await fileOf(part);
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
    chromosomes: input.chromosomes.values,
    groups: partOfGroup.length,
    skipped: settings.onError === "skip" ? input.skipped : undefined,
  };
  for (let part = 0; part < shards; part++) yield await fileOf(part, summary);
}
