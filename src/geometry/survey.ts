import type { Boxes } from "./boxes.ts";
import { PlainSurvey } from "./plain_survey.ts";
import { HUGE, scaledVolume, volumeIn } from "./volumes.ts";

/** The sizes of solid boxes, in a unit that keeps the largest well within the range of doubles. */
export interface Survey {
  /** The unit is 2^unit. */
  readonly unit: number;
  largest: number;
  sum: number;
  /** The bounding box of all. */
  readonly bounds: Float64Array;
}

export function survey(boxes: Boxes): Survey {
  const { coords, count, dimensions } = boxes;
  const plain = boxes.plainSurvey ?? new PlainSurvey(dimensions).add(coords, 0, count);
  if (plain.sum > 0) return plain;
  let unit = -Infinity;
  let largest = 0;
  let sum = 0;
  for (let box = 0; box < count; box++) {
    unit = Math.max(unit, scaledVolume(coords, 2 * dimensions * box, dimensions).exponent);
  }
  if (Math.abs(unit) < Math.log2(HUGE)) unit = 0;
  for (let box = 0; box < count; box++) {
    const volume = volumeIn(unit, coords, 2 * dimensions * box, dimensions);
    largest = Math.max(largest, volume);
    sum += volume;
  }
  return { unit, largest, sum, bounds: plain.bounds };
}

/** Each box's volume, in units of 2^unit. */
export function volumesIn(unit: number, { coords, count, dimensions }: Boxes): Float64Array {
  const volumes = new Float64Array(count);
  for (let box = 0; box < count; box++) {
    volumes[box] = volumeIn(unit, coords, 2 * dimensions * box, dimensions);
  }
  return volumes;
}

/**
 * Boxes whose sides have this share of their bounding box's all pile up, and no grid parts them.
 */
const PILED_SIDE = 0.6;

/** As near-duplicates do, and boxes that are mostly wildcards. */
export function arePiled(boxes: Boxes): boolean {
  const { count, dimensions } = boxes;
  const { unit, sum, bounds } = survey(boxes);
  return (sum / count / volumeIn(unit, bounds, 0, dimensions)) ** (1 / dimensions) > PILED_SIDE;
}
