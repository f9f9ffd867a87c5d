/** The rectangles of a strip whose sweep stays in the processor's cache. */
export const STRIP_SIZE = 4096;

/**
 * Strip s lies between `borders[s]` and `borders[s + 1]` in y, and meets `members[starts[s]]` up to
 * the next start.
 */
export interface Strips {
  borders: Float64Array;
  starts: Int32Array;
  members: Int32Array;
}

/**
 * As many strips as leave the rectangles cut into at most one and a half pieces each, on average.
 */
export function cutIntoStrips(coords: Float64Array, count: number): Strips {
  const step = Math.ceil(count / 4096);
  const probes = Float64Array.from(
    { length: Math.floor(count / step) },
    (_, i) => coords[4 * i * step + 1],
  ).sort();
  const firsts = new Int32Array(count);
  const lasts = new Int32Array(count);
  for (
    let strips = 1 << Math.min(12, 32 - Math.clz32(count / STRIP_SIZE));;
    strips = Math.max(1, strips >> 2)
  ) {
    const borders = Float64Array.from(
      { length: strips + 1 },
      (_, i) => probes[Math.floor(i / strips * probes.length)],
    );
    borders[0] = -Infinity;
    borders[strips] = Infinity;
    let spare = count / 2;
    for (let i = 0; i < count && spare >= 0; i++) {
      let first = 0;
      for (let jump = strips >> 1; jump > 0; jump >>= 1) {
        first += jump & -(borders[first + jump] <= coords[4 * i + 1]);
      }
      let last = first;
      while (borders[last + 1] < coords[4 * i + 3]) last++;
      firsts[i] = first;
      lasts[i] = last;
      spare -= last - first;
    }
    if (spare < 0) continue;
    const starts = new Int32Array(strips + 1);
    for (let i = 0; i < count; i++) {
      for (let strip = firsts[i]; strip <= lasts[i]; strip++) starts[strip + 1]++;
    }
    for (let strip = 0; strip < strips; strip++) starts[strip + 1] += starts[strip];
    const next = starts.slice();
    const members = new Int32Array(starts[strips]);
    for (let i = 0; i < count; i++) {
      for (let strip = firsts[i]; strip <= lasts[i]; strip++) members[next[strip]++] = i;
    }
    return { borders, starts, members };
  }
}
