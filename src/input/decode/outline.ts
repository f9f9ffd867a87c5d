// From the fields of an outline to its bounding box.

import { InputError } from "../../base/errors.ts";
import { Spelling } from "../../kernels/scan/opcodes.ts";
import type { Mapping, Outline } from "../mapping/mapping.ts";
import { doubt } from "../settings/note.ts";
import { Bounds } from "../values/bounds.ts";
import type { Mark } from "../values/numbers.ts";
import { addGeometry, addPairs, addPoints, addPositions } from "../values/points.ts";
import { valueAt } from "../values/values.ts";
import type { SlotValues } from "./explanations.ts";

const ADDERS = { points: addPoints, positions: addPositions, geometry: addGeometry };

/** The bounds of a record's outline, or the reason why it has none. */
export function boundsOf(
  record: unknown,
  { kind, sources, isOpen }: Omit<Outline, "note">,
  { dimensions, mark }: { dimensions?: number; mark?: Mark } = {},
): Bounds {
  const bounds = new Bounds(dimensions);
  bounds.isArea = !isOpen;
  const values = sources.map((source) => valueAt(record, source));
  try {
    if (kind === "numbers") addPairs(bounds, values, mark);
    else for (const value of values) ADDERS[kind](bounds, value);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.reason, sources.length > 1 ? {} : { field: sources[0].name });
  }
  return bounds;
}

export const CUT_AT_ANTIMERIDIAN = doubt(
  "antimeridian",
  "a geometry has parts on both sides of the antimeridian, and its bounding box goes around the " +
    "Earth between them; give it a bbox whose west is beyond its east, or a record for each part",
);

/** Writes the numbers of an outline's box, and gives its bounds. */
export function readOutline(
  { outline, order, mark }: Mapping,
  record: unknown,
  { numbers, kinds, spellings }: SlotValues,
): Bounds {
  const dimensions = order.length;
  const bounds = boundsOf(record, outline!, { dimensions, mark });
  const { box } = bounds;
  for (let slot = 0; slot < 2 * dimensions; slot++) {
    numbers[slot] = box[order[slot % dimensions] + (slot < dimensions ? 0 : dimensions)];
    kinds[slot] = "number";
    spellings[slot] = Spelling.number;
  }
  return bounds;
}
