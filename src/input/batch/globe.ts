// `--globe`: from degrees to the equal-area map, and back.
import { type Boxes, solidBoxes } from "../../geometry/boxes.ts";
import { areaBetween, areaToPole, EQUATOR, latitudeOf } from "../../geometry/equal_area.ts";
import { PlainSurvey } from "../../geometry/plain_survey.ts";
import { MAX_DEGREES, TURN } from "../values/degrees.ts";
import type { Batch } from "./batch.ts";
import { SecondParts } from "./parts.ts";

export const LONGITUDE = 0;
export const LATITUDE = 1;
/** Where the longitudes of held boxes begin. */
export const WEST_EDGE = -TURN / 2;

export class Globe {
  /** Of the longitudes as they were read. */
  #least = Infinity;
  #greatest = -Infinity;
  readonly #acrossEdge = new SecondParts();
  readonly #hemispheres = new SecondParts();

  /** Where the input's longitudes begin. */
  get #ownEdge(): number {
    return this.#least >= 0 && this.#greatest > WEST_EDGE + TURN ? 0 : WEST_EDGE;
  }

  /** Brings the longitudes of boxes that are read into one turn. */
  admit(batch: Batch): Batch {
    const { coords, count, dimensions } = batch;
    let least = Infinity;
    let greatest = -Infinity;
    for (let at = LONGITUDE; at < 2 * dimensions * count; at += 2 * dimensions) {
      if (coords[at] < least) least = coords[at];
      if (coords[at + dimensions] > greatest) greatest = coords[at + dimensions];
    }
    this.#least = Math.min(this.#least, least);
    this.#greatest = Math.max(this.#greatest, greatest);
    const fit = least >= WEST_EDGE && greatest <= WEST_EDGE + TURN;
    return fit ? batch : this.#wrapped(batch, WEST_EDGE);
  }

  /** With longitudes in the turn from `edge` on. A box that then crosses the edge falls in two. */
  #wrapped(batch: Batch, edge: number): Batch {
    const { coords, count, dimensions } = batch;
    for (let box = 0, at = LONGITUDE; box < count; box++, at += 2 * dimensions) {
      if (!wrapSide(coords, at, dimensions, edge)) continue;
      this.#acrossEdge.add(box, edge, coords[at + dimensions]);
      coords[at + dimensions] = edge + TURN;
    }
    return this.#acrossEdge.joinedTo(batch, LONGITUDE);
  }

  /** Held boxes, with longitudes that run as the input's do. It may change them in place. */
  withOwnLongitudes(boxes: Boxes): Boxes {
    const edge = this.#ownEdge;
    if (edge === WEST_EDGE) return boxes;
    // Rounding may leave a sliver flat, and the methods take only solid boxes.
    return solidBoxes(this.#wrapped({ ...boxes, plainSurvey: undefined }, edge));
  }

  /** The same for a window. It falls in two if it crosses their edge. */
  sidesOf(window: Float64Array, edge: number = this.#ownEdge): Float64Array[] {
    const west = LONGITUDE;
    const east = west + window.length / 2;
    const box = window.slice();
    wrapSide(box, west, window.length / 2, edge);
    return box[west] < box[east] ? [box] : [box.with(west, edge), box.with(east, edge + TURN)];
  }

  /** Makes a window's longitudes those of held boxes. Its west may stay beyond its east. */
  wrapWindow(window: Float64Array): void {
    wrapSide(window, LONGITUDE, window.length / 2, WEST_EDGE);
  }

  /** What is wrong with a window's side on an axis, if anything. */
  faultOf(axis: number, min: number, max: number): string | undefined {
    const role = axis === LONGITUDE ? "longitude" : "latitude";
    const odd = [min, max].find((end) => Math.abs(end) > MAX_DEGREES[role]);
    return axis <= LATITUDE && odd !== undefined ? `${odd} is no ${role}` : undefined;
  }

  /** Puts levels in the place of latitudes. A box that crosses the equator falls in two. */
  projected(batch: Batch): Batch {
    const { coords, count, dimensions } = batch;
    for (let box = 0, at = LATITUDE; box < count; box++, at += 2 * dimensions) {
      const south = coords[at];
      const north = coords[at + dimensions];
      const low = south < 0 ? areaToPole(-south) : -areaToPole(south);
      const high = north <= 0 && south < 0 ? areaToPole(-north) : -areaToPole(north);
      const crosses = south < 0 && north > 0;
      if (crosses) this.#hemispheres.add(box, -EQUATOR, Math.max(high, -EQUATOR));
      coords[at] = low;
      // Rounding must not turn a side round.
      coords[at + dimensions] = Math.max(low, crosses ? EQUATOR : high);
    }
    return this.#hemispheres.joinedTo(batch, LATITUDE);
  }

  /** A box on the map with the volume of a window in degrees. */
  likeWindow(window: Float64Array): Float64Array {
    const toMax = window.length / 2;
    const box = window.slice();
    if (box[LONGITUDE] >= box[toMax + LONGITUDE]) box[toMax + LONGITUDE] += TURN;
    box[toMax + LATITUDE] = areaBetween(box[LATITUDE], box[toMax + LATITUDE]);
    box[LATITUDE] = 0;
    return box;
  }

  /**
   * Moves the longitudes of a held box to where the input has them. Its west may end up beyond its
   * east.
   */
  toOwnLongitudes(coords: Float64Array, at: number, dimensions: number): void {
    wrapSide(coords, at + LONGITUDE, dimensions, this.#ownEdge);
  }

  /** A coordinate of a point on the map, in the input's terms. */
  inDegrees(axis: number, value: number): number {
    if (axis === LATITUDE) return latitudeOf(value);
    return axis === LONGITUDE && value < this.#ownEdge ? value + TURN : value;
  }
}

/** Moves a side into the turn from `edge` on, and returns whether it then crosses that edge. */
export function wrapSide(coords: Float64Array, at: number, toMax: number, edge: number): boolean {
  const west = coords[at];
  const east = coords[at + toMax];
  if (east - west >= TURN) {
    coords[at] = edge;
    coords[at + toMax] = edge + TURN;
    return false;
  }
  const westTurns = +(west < edge) - +(west >= edge + TURN);
  const eastTurns = west === east ? westTurns : +(east <= edge) - +(east > edge + TURN);
  coords[at] = turned(west, westTurns);
  coords[at + toMax] = turned(east, eastTurns);
  return westTurns > eastTurns;
}

/**
 * The bounding box of held boxes that leaves out the widest span of longitudes. Its west may be
 * beyond its east.
 */
export function narrowestBounds({ coords, count, dimensions }: Boxes): Float64Array | undefined {
  if (count === 0) return undefined;
  const stride = 2 * dimensions;
  const [wests, easts] = [LONGITUDE, dimensions + LONGITUDE].map((slot) =>
    Float64Array.from({ length: count }, (_, box) => coords[stride * box + slot]).sort()
  );
  // Between the i-th end and the next start, in these orders, no box is open.
  let widest = wests[0] + TURN - easts[count - 1];
  let next = 0;
  for (let i = 1; i < count; i++) {
    if (wests[i] - easts[i - 1] > widest) [widest, next] = [wests[i] - easts[i - 1], i];
  }
  const bounds = new PlainSurvey(dimensions).add(coords, 0, count).bounds.slice();
  bounds[LONGITUDE] = wests[next];
  bounds[dimensions + LONGITUDE] = easts.at(next - 1)!;
  return bounds;
}

/** A longitude has no more decimals than this where a double tells them all apart. */
const LONGITUDE_SCALE = 1e12;

/**
 * So many turns further. A short decimal stays one: 359.8 becomes -0.2, and not
 * -0.19999999999998863.
 */
function turned(longitude: number, turns: number): number {
  const scaled = Math.round(longitude * LONGITUDE_SCALE);
  const isShort = turns !== 0 && scaled / LONGITUDE_SCALE === longitude;
  return isShort
    ? (scaled + TURN * turns * LONGITUDE_SCALE) / LONGITUDE_SCALE
    : longitude + TURN * turns;
}
