// Inputs and answers that owe nothing to the code under test.
import seedrandom from "seedrandom";

export const randomOf = (seed) => seedrandom.alea(String(seed)).double;
export const list = (length, make) => Array.from({ length }, (_, i) => make(i));
export const cube = (dimensions, from, to) => ({
  min: list(dimensions, () => from),
  max: list(dimensions, () => to),
});
export const ndjson = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join("");
export const holds = ({ min, max }, point) =>
  min.every((low, axis) => low <= point[axis] && point[axis] < max[axis]);

/** Cuts the first axis at every end, and measures each slice in one dimension less. */
export function bruteForce(boxes, axis = 0) {
  if (boxes.length === 0) return 0;
  if (axis === boxes[0].min.length) return 1;
  const ends = [...new Set(boxes.flatMap(({ min, max }) => [min[axis], max[axis]]))].sort((a, b) =>
    a - b
  );
  return ends.slice(1).reduce((sum, end, i) => {
    const inside = boxes.filter(({ min, max }) => min[axis] <= ends[i] && end <= max[axis]);
    return sum + (end - ends[i]) * bruteForce(inside, axis + 1);
  }, 0);
}

const fromSides = (dimensions, side) => {
  const sides = list(dimensions, side);
  return { min: sides.map(([min]) => min), max: sides.map(([, max]) => max) };
};

/** Each makes box number i of a family. */
export const FAMILIES = {
  random: (d, random) => fromSides(d, () => ((min) => [min, min + 0.2 + random()])(random() - 0.7)),
  small: (d, random) => fromSides(d, () => ((min) => [min, min + 0.02 + 0.1 * random()])(random())),
  nested: (d, random, i) =>
    fromSides(d, () => [-(1.1 ** (i % 200)) * (1 + random() / 3), 1.1 ** (i % 200)]),
  touching: (d, random) => fromSides(d, () => ((min) => [min, min + 1])(Math.floor(3 * random()))),
  duplicates: (d, _random, i) => cube(d, (i % 2) / 3, 1 + (i % 2) / 3),
  flat: (d, random, i) =>
    fromSides(d, (axis) => i % 2 && axis === i % d ? [0.5, 0.5] : [random(), 1 + random()]),
  "powers of two": (d, random) =>
    fromSides(
      d,
      () => [0, 2 ** Math.floor(3 * random()) * (1 + (Math.floor(3 * random()) - 1) * 2 ** -52)],
    ),
  "2^80 apart": (d, random, i) =>
    fromSides(
      d,
      (
        axis,
      ) => [0, (1 + random()) * (axis === i % d ? 2 ** 40 : axis === (i + 1) % d ? 2 ** -40 : 1)],
    ),
  "few ulps": (d, random) =>
    fromSides(d, (axis) => {
      // Around a power of two, where the gaps between doubles change.
      const ends = [-3, -2, -1, 0, 2, 4, 6].map((offset) => 2 ** 53 + offset);
      const first = Math.floor(4 * random());
      const [min, max] = [ends[first], ends[first + 1 + Math.floor(3 * random())]];
      return axis % 2 ? [-max, -min] : [min, max];
    }),
  piles: (d, random, i) =>
    fromSides(
      d,
      (axis) => ((min) => [min, min + 1 + random()])(1e3 * (i % 3) * (axis + 1) + random()),
    ),
  rods: (d, random, i) =>
    fromSides(
      d,
      (axis) => axis === i % d ? [0.1 * random(), 1] : ((min) => [min, min + 0.05])(random()),
    ),
  jitter: (d, random) => fromSides(d, () => [0.2 * random() ** 3, 0.8 + 0.4 * random() ** 3]),
  plates: (d, random, i) =>
    fromSides(d, (axis) => axis === i % d ? ((min) => [min, min + 0.002])(random()) : [0, 1]),
  wildcards: (d, random) =>
    fromSides(d, () => random() * d > 4 ? [0, 1] : random() < 0.5 ? [0, 0.25] : [0.75, 1]),
  "mixed corner": (d, random) =>
    fromSides(d, (axis) => axis % 2 ? [-3, random()] : [Math.floor(8 * random()), 9]),
  front: (d, random) => {
    const point = list(d, () => random() + 0.01);
    const length = Math.hypot(...point);
    return fromSides(d, (axis) => [0, point[axis] / length]);
  },
};

export function family(name, dimensions, count, seed = 1) {
  const random = randomOf(`${name} ${dimensions} ${seed}`);
  return list(count, (i) => FAMILIES[name](dimensions, random, i));
}

export const flat = (boxes) => Float64Array.from(boxes.flatMap(({ min, max }) => [...min, ...max]));

/** The solid boxes, as the methods take them. */
export function stored(boxes) {
  const solid = boxes.filter(({ min, max }) => min.every((low, axis) => low < max[axis]));
  return { coords: flat(solid), count: solid.length, dimensions: boxes[0].min.length };
}
