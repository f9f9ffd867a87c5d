// Longitudes and latitudes.

import { MAX_LATITUDE, MAX_LONGITUDE } from "../../kernels/scan/opcodes.ts";

export const TURN = 360;

export const ANTIMERIDIAN = TURN / 2;

/** Under `--globe`. */
export const MAX_DEGREES = { longitude: MAX_LONGITUDE, latitude: MAX_LATITUDE };

/**
 * The two sides of a box that crosses the antimeridian; nothing if it does not. On the globe,
 * longitudes that run to 360 may cross the prime meridian.
 */
export function sidesAcross(
  west: number,
  east: number,
  isOnGlobe: boolean,
): [number, number][] | undefined {
  const edge = isOnGlobe && west > ANTIMERIDIAN ? 0 : -ANTIMERIDIAN;
  const crosses = west > east && west <= edge + TURN && east >= edge;
  return crosses ? [[west, edge + TURN], [edge, east]] : undefined;
}
