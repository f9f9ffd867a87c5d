// The area of rectangles where doubles do not suffice: a count past 2^52, a product out of range.
import type { Work } from "../../base/work.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import { survey } from "../../geometry/survey.ts";
import { volumeIn } from "../../geometry/volumes.ts";
import type { Measurement } from "../measurement.ts";
import { Sum } from "./sum.ts";
import { addUnionArea, type AreaTotal } from "./sweep.ts";

export function* measureWideArea(boxes: Boxes, discrete: boolean): Work<Measurement> {
  const { unit } = survey(boxes);
  const area = new Sum();
  const rectangle = new Float64Array(4);
  let count = 0n;
  const total: AreaTotal = {
    add(width, height): void {
      if (width === 0 || height === 0) return;
      if (discrete) count += BigInt(width) * BigInt(height);
      rectangle[2] = width;
      rectangle[3] = height;
      area.add(volumeIn(unit, rectangle, 0, 2));
    },
  };
  const scratch = new Float64Array(4 * boxes.count);
  for (let quadrant = 0; quadrant < 4; quadrant++) {
    const parts = partsIn(quadrant, boxes, scratch);
    if (parts.count > 0) yield* addUnionArea(parts, total);
  }
  return discrete
    ? { method: "exact", volume: { value: Number(count), exponent: 0 }, samples: 0, count }
    : { method: "exact", volume: { value: area.value, exponent: unit }, samples: 0 };
}

/** Within a quadrant no length overflows, and one between whole numbers up to 2^53 is exact. */
function partsIn(quadrant: number, { coords, count }: Boxes, scratch: Float64Array): Boxes {
  const clips = [quadrant & 1, quadrant & 2].map((isUpper) => isUpper ? Math.max : Math.min);
  let at = 0;
  for (let from = 0; from < 4 * count; from += 4) {
    for (let k = 0; k < 4; k++) scratch[at + k] = clips[k & 1](coords[from + k], 0);
    if (scratch[at] < scratch[at + 2] && scratch[at + 1] < scratch[at + 3]) at += 4;
  }
  return { coords: scratch, count: at / 4, dimensions: 2 };
}
