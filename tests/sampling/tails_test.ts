// The sample sizes rest on closed-form bounds. Here they are held against sums over the binomial
// distribution itself.
import assert from "node:assert/strict";
import {
  keptFor,
  logNormalTail,
  minRate,
  trialsBeside,
  trialsFor,
} from "../../src/sampling/tails.ts";
import { assertClose } from "../support/statistics.ts";

/** The chance that a binomial count is one for which `isBad` holds. */
function binomialChance(trials, rate, isBad) {
  const mode = Math.min(trials, Math.floor((trials + 1) * rate));
  const odds = rate / (1 - rate);
  let all = 0;
  let bad = 0;
  const add = (count, weight) => (all += weight, bad += isBad(count) ? weight : 0);
  for (
    let k = mode, weight = 1;
    k <= trials && weight > 1e-300;
    weight *= odds * (trials - k) / ++k
  ) add(k, weight);
  for (let k = mode, weight = 1; k > 0 && weight > 1e-300;) {
    add(k - 1, weight *= k / (odds * (trials - --k)));
  }
  return bad / all;
}

Deno.test("the normal tail has its tabulated values", () => {
  for (
    const [z, tail] of [[0, 0.5], [1, 0.158655253931457], [2.9, 0.00186581330038404], [
      3.1,
      0.000967603213218357,
    ], [
      10,
      7.61985302416053e-24,
    ]]
  ) {
    assertClose(Math.exp(logNormalTail(z)), tail, 1e-10);
  }
});

Deno.test("the planned trials miss with chance at most delta, at every rate from the least one up", () => {
  for (const epsilon of [0.9, 0.3, 0.05, 0.01]) {
    for (const delta of [0.9, 0.2, 0.01, 1e-9]) {
      for (const least of [1e-4, 0.05, 0.5, 0.9, 0.995]) {
        const trials = trialsFor(least, { epsilon, delta });
        for (const rise of [0, 1e-5, 1e-3, 0.01, 0.1, 0.5, 0.99]) {
          const rate = least + rise * (1 - least);
          const miss = binomialChance(
            trials,
            rate,
            (kept) => Math.abs(kept - trials * rate) > epsilon * trials * rate,
          );
          assert.ok(miss <= 0.98 * delta, `${miss} at ${[epsilon, delta, least, rate]}`);
        }
      }
    }
  }
});

Deno.test("the planned trials are hardly more than it takes", () => {
  const accuracy = { epsilon: 0.01, delta: 0.01 };
  const fewer = Math.floor(0.96 * trialsFor(0.3, accuracy));
  assert.ok(binomialChance(fewer, 0.3, (kept) => Math.abs(kept / (0.3 * fewer) - 1) > 0.01) > 0.01);
  assertClose(keptFor(accuracy), 66_349, 0.02);
  assert.ok(Number.isFinite(keptFor({ epsilon: 0.5, delta: 5e-324 })));
});

Deno.test("the pilot's lower bound is wrong no more often than its share of delta", () => {
  for (const [trials, rate] of [[20, 0.5], [300, 0.01], [300, 0.9], [2000, 0.3], [2000, 0.999]]) {
    for (const delta of [0.5, 0.01]) {
      assert.ok(
        binomialChance(trials, rate, (kept) => minRate({ kept, trials }, 1, delta) > rate) <=
          0.01 * delta,
      );
    }
  }
  assert.ok(minRate({ kept: 1000, trials: 2000 }, 1, 0.01) > 0.45);
});

Deno.test("the trials beside a settled volume miss with chance at most delta, at every rate", () => {
  for (const accuracy of [{ epsilon: 0.05, delta: 0.3 }, { epsilon: 0.3, delta: 0.01 }]) {
    for (
      const [settled, least] of [[0, 0.2], [0.02, 0], [0.02, 0.4], [0.5, 0], [3, 0.9], [40, 0]]
    ) {
      const trials = trialsBeside(settled, least, accuracy);
      for (let rate = least + 0.001; rate < 1; rate += 0.013) {
        // The error allowed is relative to the whole volume.
        const isBad = (kept) =>
          Math.abs(kept / trials - rate) > accuracy.epsilon * (rate + settled);
        assert.ok(binomialChance(trials, rate, isBad) <= accuracy.delta, `${settled} ${rate}`);
      }
    }
  }
});
