// Where every box crosses every median, as near-duplicates do, a cut near the boxes' edge still
// helps: the points beyond it meet few boxes. Cut by cut, each point ends up on the face that is
// rarest for it.
import { pointBytes, toMax } from "./state.ts";

/** Enough to see a cut that parts off a few per cent. */
const POINT_PROBES: i32 = 64;
const BOX_PROBES: i32 = 64;
/**
 * A cut must be worth this: the probes beyond it, times the halvings of the boxes that they meet.
 */
const MIN_GAIN: i32 = 16;

/** Set by `findOuterCut`. */
export let outerAxis: i32 = 0;
export let outerCut: f64 = 0;

/** Tries the farthest reach of 4, 16 and 64 boxes on each face. False if no such cut pays. */
export function findOuterCut(first: i32, last: i32, start: i32, end: i32): bool {
  const boxStep = (end - start) / (4 * BOX_PROBES) * 4;
  const pointStep = (last - first) / (pointBytes * POINT_PROBES) * pointBytes;
  let best = MIN_GAIN - 1;
  for (let axis = 0; axis < toMax; axis += 8) {
    let lowest: f64 = Infinity;
    let highest: f64 = -Infinity;
    let probe = 0;
    for (let halvings = 2; 1 << halvings <= BOX_PROBES; halvings += 2) {
      for (; probe < 1 << halvings; probe++) {
        // An odd stride spreads the first probes over the whole list.
        const side = load<i32>(start + (probe * 39 & (BOX_PROBES - 1)) * boxStep) + axis;
        lowest = min<f64>(lowest, load<f64>(side));
        highest = max<f64>(highest, load<f64>(side + toMax));
      }
      let below = 0;
      let beyond = 0;
      for (let i = 0; i < POINT_PROBES; i++) {
        const x = load<f64>(first + i * pointStep + axis);
        below += i32(x < lowest);
        beyond += i32(x >= highest);
      }
      const outside = max<i32>(below, beyond);
      if (outside === POINT_PROBES || outside * halvings <= best) continue;
      best = outside * halvings;
      outerAxis = axis;
      outerCut = below > beyond ? lowest : highest;
    }
  }
  return best >= MIN_GAIN;
}
