/**
 * The boxes that points are drawn from. Every input box belongs to one region, which holds it. A
 * point is kept if the first input box that holds it belongs to the region it was drawn from, so
 * each point of the union is kept from exactly one region. The choice of regions therefore decides
 * the cost, never the answer. Without any, each box is its own, as in Karp and Luby's algorithm.
 */
export interface Regions {
  /** Per input box, its region. */
  regionOf: Int32Array;
  /** Per region: b if it is input box b itself, ~s if it is box s of `shared`. */
  sources: Int32Array;
  /** Bounding boxes of several input boxes, laid out as `Boxes.coords`. */
  shared: Float64Array;
  volumes: Float64Array;
}

/** One region for all `count` boxes. */
export function singleRegion(count: number, bounds: Float64Array, volume: number): Regions {
  return {
    regionOf: new Int32Array(count),
    sources: Int32Array.of(~0),
    shared: bounds,
    volumes: Float64Array.of(volume),
  };
}
