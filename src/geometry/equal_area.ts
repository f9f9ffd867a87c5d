// An equal-area cylindrical map of the WGS 84 ellipsoid. Longitudes stay degrees, and a latitude
// becomes a level: the km² that one degree of longitude has between it and the nearer pole.
//
// Doubles are densest near 0, so both poles lie there: levels rise from -EQUATOR to -0 in the
// north, and from +0 to EQUATOR in the south. All engines round the + - * / used here alike.

const RADIUS_KM = 6378.137;
const FLATTENING = 1 / 298.257223563;
const ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING);
const RADIANS = Math.PI / 180;
const POLE = 90;
/** Up to this latitude, 1 - sin loses no digits. Either way no angle is greater. */
const LOW_LATITUDE = 30;
/** The next term of each series is below a double's last bit. */
const TERMS = 8;

/**
 * The area above the sine s is the sum of (k + 1) e^2k (1 - s^(2k + 1)) / (2k + 1), times b². Entry
 * m is the sum of those factors from k = m on.
 */
const TAILS = new Float64Array(TERMS);
/** Those of the sine's series. */
const SINE_FACTORS = new Float64Array(TERMS).fill(1);
let power = RADIUS_KM * RADIUS_KM * (1 - ECCENTRICITY_SQUARED) * RADIANS;
for (let k = 0; k < TERMS; k++, power *= ECCENTRICITY_SQUARED) {
  for (let m = 0; m <= k; m++) TAILS[m] += power * (k + 1) / (2 * k + 1);
  if (k > 0) SINE_FACTORS[k] = -SINE_FACTORS[k - 1] / (2 * k * (2 * k + 1));
}

export const EQUATOR: number = TAILS[0];

function sineOf(degrees: number): number {
  const x = degrees * RADIANS;
  let sum = 0;
  for (let k = TERMS - 1; k > 0; k--) sum = (sum + SINE_FACTORS[k]) * (x * x);
  return x + x * sum;
}

/** The area above a sine, divided by 1 - sine. */
function meanWidthAbove(sine: number): number {
  let sum = 0;
  for (let m = TERMS - 1; m > 0; m--) sum = sum * (sine * sine) + TAILS[m];
  return TAILS[0] + sum * (sine + sine * sine);
}

/** For a latitude from 0 to 90, the size of its level. */
export function areaToPole(latitude: number): number {
  const isLow = latitude <= LOW_LATITUDE;
  const sine = sineOf(isLow ? latitude : (POLE - latitude) / 2);
  const rest = isLow ? 1 - sine : 2 * sine * sine;
  return rest * meanWidthAbove(1 - rest);
}

/** Of one degree of longitude. */
export function areaBetween(south: number, north: number): number {
  const [first, second] = [areaToPole(Math.abs(south)), areaToPole(Math.abs(north))];
  return south < 0 && north > 0 ? EQUATOR - first + (EQUATOR - second) : Math.abs(first - second);
}

export function latitudeOf(level: number): number {
  const area = Math.abs(level);
  if (area >= EQUATOR) return 0;
  let rest = area / EQUATOR;
  // The width hardly depends on the sine, so each round gains two digits.
  for (let round = 0; round < TERMS; round++) rest = area / meanWidthAbove(1 - rest);
  const latitude = POLE - 2 * Math.asin(Math.sqrt(rest / 2)) / RADIANS;
  return 1 / level < 0 ? latitude : -latitude;
}
