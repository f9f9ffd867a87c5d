import type { Boxes } from "../../geometry/boxes.ts";

/** The rectangles of a strip whose sweep stays in the processor's cache. */
export const STRIP_SIZE = 4096;
/** Some milliseconds of a sweep. */
export const SIDES_PER_PAUSE = 1 << 14;

/** The rectangles that meet it are `members`, or else the first `count`. */
export interface Strip {
  members?: Int32Array;
  count: number;
  bottom: number;
  top: number;
  /** The shares of all work that come before it, and that it is. */
  done: number;
  share: number;
}

/** From the bottom of `region`, which holds all rectangles, to its top. */
export function stripsOf({ coords, count }: Boxes, region: Float64Array): Strip[] {
  if (count < STRIP_SIZE) return [{ count, bottom: region[1], top: region[3], done: 0, share: 1 }];
  const { borders, starts, members } = cutIntoStrips(coords, count);
  const strips = Array.from(borders.subarray(1), (top, strip): Strip => {
    const own = members.subarray(starts[strip], starts[strip + 1]);
    return {
      members: own,
      count: own.length,
      bottom: Math.max(borders[strip], region[1]),
      top: Math.min(top, region[3]),
      done: starts[strip] / members.length,
      share: own.length / members.length,
    };
  });
  return strips.filter(({ bottom, top }) => bottom < top);
}

/**
 * Strip s lies between `borders[s]` and `borders[s + 1]` in y, and meets `members[starts[s]]` up to
 * the next start.
 */
interface Strips {
  borders: Float64Array;
  starts: Int32Array;
  members: Int32Array;
}

/** The borders are quantiles of this many rectangles, which is also the most strips. */
const PROBES = 1 << 12;
/** A rectangle may be cut into this many further pieces on average; else the strips get wider. */
const EXTRA_PIECES = 1 / 2;
const WIDENING = 4;

/** Per rectangle, the first and the last strip that it meets. */
interface Spans {
  firsts: Int32Array;
  lasts: Int32Array;
}

function cutIntoStrips(coords: Float64Array, count: number): Strips {
  const step = Math.ceil(count / PROBES);
  const probes = Float64Array.from(
    { length: Math.floor(count / step) },
    (_, i) => coords[4 * i * step + 1],
  ).sort();
  const spans = { firsts: new Int32Array(count), lasts: new Int32Array(count) };
  // A power of two, for the search in `findSpans`.
  let strips = Math.min(PROBES, 1 << (32 - Math.clz32(count / STRIP_SIZE)));
  while (true) {
    const borders = bordersOf(probes, strips);
    if (findSpans(coords, borders, spans)) return { borders, ...membersOf(spans, strips) };
    strips = Math.max(1, Math.floor(strips / WIDENING));
  }
}

function bordersOf(probes: Float64Array, strips: number): Float64Array {
  const borders = Float64Array.from(
    { length: strips + 1 },
    (_, i) => probes[Math.floor(i / strips * probes.length)],
  );
  borders[0] = -Infinity;
  borders[strips] = Infinity;
  return borders;
}

/** False as soon as there are too many pieces. */
function findSpans(coords: Float64Array, borders: Float64Array, { firsts, lasts }: Spans): boolean {
  let spare = EXTRA_PIECES * firsts.length;
  for (let i = 0; i < firsts.length && spare >= 0; i++) {
    let first = 0;
    for (let jump = (borders.length - 1) >> 1; jump > 0; jump >>= 1) {
      first += jump & -(borders[first + jump] <= coords[4 * i + 1]);
    }
    let last = first;
    while (borders[last + 1] < coords[4 * i + 3]) last++;
    firsts[i] = first;
    lasts[i] = last;
    spare -= last - first;
  }
  return spare >= 0;
}

function membersOf({ firsts, lasts }: Spans, strips: number): Omit<Strips, "borders"> {
  const starts = new Int32Array(strips + 1);
  for (let i = 0; i < firsts.length; i++) {
    for (let strip = firsts[i]; strip <= lasts[i]; strip++) starts[strip + 1]++;
  }
  for (let strip = 0; strip < strips; strip++) starts[strip + 1] += starts[strip];
  const next = starts.slice();
  const members = new Int32Array(starts[strips]);
  for (let i = 0; i < firsts.length; i++) {
    for (let strip = firsts[i]; strip <= lasts[i]; strip++) members[next[strip]++] = i;
  }
  return { starts, members };
}
