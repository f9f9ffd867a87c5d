import assert from "node:assert/strict";
import { normalized } from "../../../src/methods/formula/terms.ts";
import { byAppearance, byFrequency, byNumber } from "../../../src/methods/formula/orders.ts";
import { DiagramAttempt } from "../../../src/methods/formula/diagram_attempt.ts";
import { estimateFormula } from "../../../src/methods/formula/measure.ts";
import { FormulaSampler } from "../../../src/methods/formula/sampler.ts";
import { DnfParser } from "../../../src/input/formats/dnf/parser.ts";
import { perform } from "../../../src/base/work.ts";
import { depth, merge, unionVolume } from "../../../src/mod.ts";
import { Random } from "../../../src/sampling/random.ts";
import { list, randomOf } from "../../support/boxes.ts";
import { blocksOf, dnf, randomTerms, trueProbability } from "../../support/formulas.ts";
import { assertClose, assertGuarantee, overSeeds } from "../../support/statistics.ts";

/**
 * Small random formulas, with repeated and contradicting literals, and every other one with
 * weights.
 */
const SMALL = list(40, (seed) => {
  const random = randomOf(seed);
  const weight = () => [0, 1, 1 / 3, 0.9, 0.02, random()][Math.floor(6 * random())];
  const weights = seed % 2 ? Object.fromEntries(list(6, (i) => [i + 1, weight()])) : {};
  const terms = randomTerms(10, 2 + seed, 9, random).filter((term) => term.length > 2);
  return { text: dnf(10, terms, weights), truth: trueProbability(10, terms, weights), weights };
});

function parsed(text) {
  const parser = new DnfParser(Infinity);
  parser.add(new TextEncoder().encode(text));
  return parser.formula;
}

Deno.test("the diagram gives what brute force does, in every order of the variables", async () => {
  for (const { text, truth, weights } of SMALL) {
    const whole = parsed(text);
    for (const order of [byFrequency, byNumber, byAppearance]) {
      const formula = normalized(whole, order(whole));
      if (formula.variables === 0) continue;
      const attempt = new DiagramAttempt(formula, 1 << 20);
      assert.ok(await perform(attempt.build(() => Infinity), {}));
      const { value, exponent } = attempt.probability;
      assertClose(value * 2 ** exponent, truth);
      if (!(1 in weights)) assert.equal(attempt.models(10, 1 << 20), BigInt(1024 * truth));
    }
  }
});

Deno.test("a formula with structure is exact at any number of variables, and so is its count", async () => {
  const { variables, terms, truth } = blocksOf(300, 10, BLOCK);
  const misses = BigInt(1024 * (1 - trueProbability(10, BLOCK)));
  for (const method of ["auto", "exact"]) {
    const { volume, exact } = await unionVolume(dnf(variables, terms), { method });
    assert.ok(exact);
    assertClose(volume, truth);
    const { count } = await unionVolume(dnf(variables, terms), { method, discrete: true });
    assert.equal(count, String(2n ** 3000n - misses ** 300n));
  }
});

Deno.test("a formula without structure is estimated, or refused under exact when memory ends", async () => {
  const random = randomOf("no structure");
  const terms = list(600, () => list(12, () => 1 + Math.floor(2000 * random())));
  assert.equal((await unionVolume(dnf(2000, terms), { seed: 1 })).method, "dnf");
  await assert.rejects(
    unionVolume(dnf(2000, terms), { method: "exact", maxMemory: 1 << 20 }),
    /diagram is past/,
  );
});

Deno.test("a small formula is exact, as a probability, as a count and as boxes", async () => {
  for (const { text, truth, weights } of SMALL) {
    const { volume, exact } = await unionVolume(text);
    assertClose(volume, truth);
    assert.ok(exact);
    assertClose((await unionVolume(await Array.fromAsync(merge(text)))).volume, truth);
    if (truth > 0) assertClose((await depth(text))[0].atLeast, truth);
    if (!(1 in weights)) {
      assert.equal((await unionVolume(text, { discrete: true })).count, String(1024 * truth));
    }
  }
});

Deno.test("the sampler keeps an assignment with the chance that brute force gives", async () => {
  const trials = 100_000;
  for (const [seed, { text, truth }] of SMALL.entries()) {
    const formula = normalized(parsed(text), byFrequency(parsed(text)));
    if (formula.variables === 0) continue;
    const sampler = new FormulaSampler(formula, new Random(String(seed)));
    const rate = Math.min(1, truth / (sampler.weight * 2 ** sampler.unit));
    const kept = await perform(sampler.countKept(trials, "sampling"), {});
    assert.ok(
      Math.abs(kept - trials * rate) <= 4.5 * Math.sqrt(trials * rate * (1 - rate)) + 1e-6,
      text,
    );
  }
});

const BLOCK = [[1, 2, 3, -4, 5, 6, 7, 8], [1, 2, -3, 4, 5, 6, 7, 9], [2, 4, 5, 6, 7, 8, 9, 10], [
  1,
  2,
  3,
  5,
  6,
  7,
  8,
  9,
]];
const allWeigh = (weight) => Object.fromEntries(list(10, (i) => [i + 1, weight]));

/** Every term also needs so many further variables. */
function withCore({ variables, terms, weights, truth }, length, weight) {
  const core = list(length, (i) => variables + 1 + i);
  return {
    variables: variables + length,
    terms: terms.map((term) => [...term, ...core]),
    weights: { ...weights, ...Object.fromEntries(core.map((variable) => [variable, weight])) },
    truth: truth * weight ** length,
  };
}

/** Their structure gives their probabilities, so the estimator is called directly. */
const HARD = {
  "independent blocks": blocksOf(110, 10, BLOCK),
  "weights": blocksOf(110, 10, BLOCK, { 1: 0.3, 2: 0.7, 4: 1 / 3, 9: 0.15 }),
  "weights of 0 and 1": blocksOf(200, 10, BLOCK, { 1: 1, 3: 0, 5: 0.1 }),
  "nearly certain": blocksOf(110, 10, BLOCK, allWeigh(0.62)),
  "a probability of 1e-15": blocksOf(110, 10, BLOCK, allWeigh(0.0035)),
  "duplicates": blocksOf(110, 10, [...BLOCK, ...BLOCK, ...BLOCK.map((term) => term.toReversed())]),
  "a long core": withCore(blocksOf(30, 10, BLOCK, allWeigh(0.65)), 750, 0.99),
};

for (const [name, { variables, terms, weights, truth }] of Object.entries(HARD)) {
  Deno.test(`the estimate of a formula keeps its promise, with few samples: ${name}`, async () => {
    const accuracy = { epsilon: 0.05, delta: 0.2 };
    const whole = parsed(dnf(variables, terms, weights));
    const formula = normalized(whole, byFrequency(whole));
    const results = await overSeeds(120, async (seed) => {
      const work = estimateFormula(formula, accuracy, new Random(String(seed)));
      const { volume: { value, exponent }, ...found } = await perform(work, {});
      const volume = value * 2 ** exponent;
      return { ...found, volume, lower: volume / 1.05, upper: volume / 0.95, exact: false };
    });
    assertClose(
      (await unionVolume(dnf(variables, terms, weights), { method: "exact" })).volume,
      truth,
      1e-9,
    );
    // Where nearly every sample is kept, the few that are not show in no mean of this size.
    if (new Set(results.map(({ volume }) => volume)).size > 1) {
      assertGuarantee(results, truth, accuracy);
    } else assertClose(results[0].volume, truth, 1e-3);
    for (const { method, samples } of results) {
      assert.ok(method === "dnf" && samples < 2500, `${samples} by ${method}`);
    }
  });
}

Deno.test("terms of thousands of literals have their size in log10Volume", async () => {
  const terms = list(4, (term) => list(3000, (i) => 3000 * term + i + 1));
  const text = dnf(20_000, terms);
  const { volume, log10Volume } = await unionVolume(text, { seed: 1 });
  assert.equal(volume, null);
  assertClose(log10Volume, Math.log10(2) * (2 - 3000), 1e-5);
  assertClose(
    (await unionVolume(text, { discrete: true })).log10Volume,
    Math.log10(2) * 17_002,
    1e-6,
  );
});
