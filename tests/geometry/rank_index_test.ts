import assert from "node:assert/strict";
import { RankIndex } from "../../src/geometry/rank_index.ts";
import { list, randomOf } from "../support/boxes.ts";

const KINDS = {
  "few whole numbers": (random) => Math.floor(8 * random()),
  "one value": () => 7,
  "a cluster and outliers": (random) => random() < 0.9 ? random() : 1e12 * random(),
  "the whole range of doubles": (random) => (2 * random() - 1) * Number.MAX_VALUE,
  "the least doubles": (random) => Math.floor(9 * random()) * Number.MIN_VALUE,
};

for (const [kind, draw] of Object.entries(KINDS)) {
  Deno.test(`the index counts the values below a number: ${kind}`, () => {
    const random = randomOf(kind);
    const index = new RankIndex();
    for (const count of [300, 0, 1, 5, 64]) {
      const values = Float64Array.from(list(count, () => draw(random))).sort();
      index.load(values, count);
      for (const x of [...values, ...list(50, () => draw(random)), -Infinity, Infinity]) {
        assert.equal(index.countBelow(x), values.filter((value) => value < x).length);
      }
    }
  });
}
