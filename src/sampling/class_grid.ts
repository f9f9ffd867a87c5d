// The boxes of a cell are drawn from through their bounding box, where that is smaller than their
// sum.
import { type ClassifiedBoxes, emptyBounds, enclose } from "../geometry/boxes.ts";
import { volumeIn } from "../geometry/volumes.ts";
import { occupiedCells } from "./cells.ts";
import type { Regions } from "./regions.ts";

/** Smaller groups gain too little to be worth the memory of a bounding box. */
const SMALLEST_GROUP = 4;

/**
 * The regions of the classes' grids, or undefined as soon as there are more than `maxCells`
 * occupied cells.
 */
export function classGridRegions(
  boxes: ClassifiedBoxes,
  unit: number,
  maxCells: number,
): Regions | undefined {
  const cells = occupiedCells(boxes, maxCells);
  if (!cells) return undefined;
  const { coords, count, dimensions } = boxes;
  const { cellOf, sizes } = cells;
  const stride = 2 * dimensions;

  let groups = 0;
  const groupOfCell = sizes.map((size) => size >= SMALLEST_GROUP ? groups++ : -1);
  const shared = new Float64Array(groups * stride);
  const sums = new Float64Array(groups);
  const empty = emptyBounds(dimensions);
  for (let group = 0; group < groups; group++) shared.set(empty, group * stride);
  let ungrouped = 0;
  for (let box = 0; box < count; box++) {
    const group = groupOfCell[cellOf[box]];
    if (group < 0) {
      ungrouped++;
    } else {
      enclose(shared, group * stride, coords, box * stride, dimensions);
      sums[group] += volumeIn(unit, coords, box * stride, dimensions);
    }
  }

  const bounded = new Float64Array(groups);
  const regionOfGroup = new Int32Array(groups);
  let regionCount = ungrouped;
  let next = 0;
  groupOfCell.forEach((group, cell) => {
    if (group < 0) return;
    bounded[group] = volumeIn(unit, shared, group * stride, dimensions);
    regionCount += bounded[group] < sums[group] ? 1 : sizes[cell];
  });
  const sources = new Int32Array(regionCount);
  const regionVolumes = new Float64Array(regionCount);
  const addRegion = (source: number, volume: number): number => {
    sources[next] = source;
    regionVolumes[next] = volume;
    return next++;
  };
  bounded.forEach((volume, group) =>
    regionOfGroup[group] = volume < sums[group] ? addRegion(~group, volume) : -1
  );
  const regionOf = cellOf;
  for (let box = 0; box < count; box++) {
    const group = groupOfCell[cellOf[box]];
    regionOf[box] = group >= 0 && regionOfGroup[group] >= 0
      ? regionOfGroup[group]
      : addRegion(box, volumeIn(unit, coords, box * stride, dimensions));
  }
  return { regionOf, sources, shared, volumes: regionVolumes };
}
