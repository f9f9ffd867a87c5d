// Inputs beyond the families of `generate`. Each function gives line number i of a file.
import type { Random } from "../src/sampling/random.ts";

export type LineMaker = (random: Random, i: number, count: number) => string;

/** A 3-D box from each axis's two ends, moved so that numbers have 17 digits and both signs. */
function box(side: (axis: number) => number[]): string {
  const sides = [0, 1, 2].map(side);
  return JSON.stringify({
    min: sides.map(([min]) => min - Math.SQRT1_2),
    max: sides.map(([, max]) => max - Math.SQRT1_2),
  });
}

const from = (min: number, length: number): number[] => [min, min + length];

export const SHAPES: Record<string, LineMaker> = {
  "nested, growing": (random, i, count) =>
    box(() => [-1, 1].map((sign) => sign * (i + 1) / count * (1 + random.next() / 20))),
  "along a diagonal": (random) => {
    const place = random.next();
    return box(() => from(place + 1e-5 * random.next(), 1e-4 * (0.5 + random.next())));
  },
  "heavy-tailed sides": (random) =>
    box(() => from(random.next(), 0.002 / (1 - random.next()) ** 0.8)),
  "plates": (random) => {
    const thin = Math.floor(3 * random.next());
    return box((axis) =>
      axis === thin
        ? from(random.next(), 1e-6 * (0.5 + random.next()))
        : [random.next() / 10, 1 - random.next() / 10]
    );
  },
  "a sphere's surface": (random) => {
    const z = 2 * random.next() - 1;
    const angle = 2 * Math.PI * random.next();
    const radius = Math.sqrt(1 - z * z);
    return box((axis) =>
      from(
        [radius * Math.cos(angle), radius * Math.sin(angle), z][axis],
        0.01 * (0.5 + random.next()),
      )
    );
  },
  "100,000 small piles": (random) => {
    const pile = Math.floor(1e5 * random.next());
    return box((axis) =>
      from(
        pile * [0.7548777, 0.5698403, 0.4142136][axis] % 1 + 1e-5 * random.next(),
        1e-4 * (1 + random.next()),
      )
    );
  },
};

/** Unsorted intervals of 100 to 2,100 bases on 24 chromosomes of 100 million. */
export const CHROMOSOMES = 24;
/** No interval of `bedLine` ends later. */
export const BED_LENGTH = 100_002_100;

export const bedLine: LineMaker = (random) => {
  const start = Math.floor(1e8 * random.next());
  const chromosome = 1 + Math.floor(CHROMOSOMES * random.next());
  const length = 100 + Math.floor(2000 * random.next());
  return `chr${chromosome}\t${start}\t${start + length}`;
};

/** As short as reads are, so that ten million still leave millions of gaps. */
export const shortBedLine: LineMaker = (random) => {
  const start = Math.floor(1.2e8 * random.next());
  const chromosome = 1 + Math.floor(CHROMOSOMES * random.next());
  return `chr${chromosome}\t${start}\t${start + 50 + Math.floor(400 * random.next())}`;
};

/** Ten rectangles a group, with the groups interleaved. */
export const groupedLine: LineMaker = (random, i, count) => {
  const min = [random.next(), random.next()];
  const text = (corner: number[]): string => corner.map((x) => x.toFixed(9)).join();
  return `{"image":${i * 7919 % (count / 10)},"min":[${text(min)}],"max":[${
    text(min.map((x) => x + 0.4 * random.next()))
  }]}`;
};
