// Under `--zone`, times without a zone become the instants that they are there.

import type { Axis } from "../mapping/mapping.ts";
import type { ValueKind } from "../values/times.ts";
import type { Zone } from "../values/zone.ts";
import type { Batch } from "./batch.ts";

/** It changes the batch's coordinates. A duration stays as long as it is. */
export function inZone(
  batch: Batch,
  zone: Zone,
  { axes, kinds }: { axes: Axis[]; kinds: ValueKind[] },
): Batch {
  if (!kinds.includes("local")) return batch;
  const { coords, count, dimensions } = batch;
  for (const [axis, { kind }] of axes.entries()) {
    if (kinds[axis] !== "local") continue;
    for (let at = axis; at < 2 * dimensions * count; at += 2 * dimensions) {
      const start = coords[at];
      const end = coords[at + dimensions];
      if (kind === "size" || kind === "centre") {
        const stated = kind === "size" ? start : (start + end) / 2;
        const shift = Number.isFinite(stated) ? zone.instantOf(stated) - stated : 0;
        coords[at] += shift;
        coords[at + dimensions] += shift;
      } else {
        coords[at] = zone.instantOf(start);
        coords[at + dimensions] = zone.instantOf(end);
      }
    }
  }
  return { ...batch, summary: undefined };
}
