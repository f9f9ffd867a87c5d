// Boxes that span all points on most axes, as rules and the terms of a formula do. No cut sheds
// many of them, so each is only listed with the few sides that narrow it.
//
// Per box the list holds the bytes of its entry and its address, and per side the two ends and the
// axis.
import { measurePoints, perAxis, reserve, toMax } from "./state.ts";

export const HEAD_BYTES: i32 = 8;
export const SIDE_BYTES: i32 = 24;

/** In fewer dimensions, a search for each pattern of wildcards is quicker. */
const MIN_DIMENSIONS: i32 = 12;
/**
 * At most one side in this many may narrow its box, over the first boxes and then over all so far.
 */
const SPARSENESS: i32 = 3;
const FIRST_BOXES: i32 = 16;

/** Lists the boxes' narrow sides at `list`, and returns where they end; 0 if there are too many. */
export function listSides(first: i32, last: i32, boxes: i32, count: i32, list: i32): i32 {
  const span = toMax;
  if (span < 8 * MIN_DIMENSIONS) return 0;
  measurePoints(first, last);
  const ranges = perAxis;
  let sides = 0;
  for (let number = 0; number < count; number++) {
    const box = boxes + 2 * span * number;
    reserve(list + HEAD_BYTES + SIDE_BYTES * ((span >> 3) + 1));
    let side = list + HEAD_BYTES;
    for (let axis = 0; axis < span; axis += 8) {
      const low = load<f64>(box + axis);
      const high = load<f64>(box + span + axis);
      const range = ranges + 4 * axis;
      store<f64>(side, low);
      store<f64>(side, high, 8);
      store<i32>(side, axis, 16);
      const narrows = i32(low > load<f64>(range)) | i32(high <= load<f64>(range, 8));
      side += SIDE_BYTES & -narrows;
      sides += narrows;
    }
    if (SPARSENESS * sides > (span >> 3) * max<i32>(number + 1, FIRST_BOXES)) return 0;
    store<i32>(list, side - list);
    store<i32>(list, box, 4);
    list = side;
  }
  return list;
}
