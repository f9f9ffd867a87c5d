import assert from "node:assert/strict";

export function assertClose(actual, expected, tolerance = 1e-11) {
  assert.ok(
    Math.abs(actual - expected) <= tolerance * Math.abs(expected),
    `${actual} is not ${expected}`,
  );
}

/**
 * Fails if results miss the truth more often than delta allows, or if their mean is off. Both at
 * four sigma.
 */
export function assertGuarantee(results, truth, { epsilon, delta }) {
  const runs = results.length;
  const errors = results.map(({ volume }) => volume / truth - 1);
  const misses = results.filter(({ lower, upper }, i) =>
    Math.abs(errors[i]) > epsilon || truth < lower || truth > upper
  );
  const allowed = runs * delta + 4 * Math.sqrt(runs * delta * (1 - delta));
  assert.ok(misses.length <= allowed, `missed ${misses.length} times in ${runs}`);
  const mean = errors.reduce((sum, error) => sum + error) / runs;
  const deviation = Math.sqrt(
    errors.reduce((sum, error) => sum + (error - mean) ** 2, 0) / (runs - 1),
  );
  assert.ok(Math.abs(mean) <= 4 * deviation / Math.sqrt(runs) + 1e-12, `biased by ${mean}`);
}

/**
 * Fails if counts stray from their expected shares by more than chance does once in 30,000 times.
 */
export function assertChiSquare(counts, shares) {
  const total = counts.reduce((sum, count) => sum + count);
  const whole = shares.reduce((sum, share) => sum + share);
  const statistic = counts.reduce(
    (sum, count, i) => sum + (count - total * shares[i] / whole) ** 2 / (total * shares[i] / whole),
    0,
  );
  // Wilson and Hilferty's approximation of the quantile.
  const freedom = counts.length - 1;
  const limit = freedom * (1 - 2 / (9 * freedom) + 4 * Math.sqrt(2 / (9 * freedom))) ** 3;
  assert.ok(statistic <= limit, `chi-square ${statistic} is above ${limit}`);
}

export async function overSeeds(count, run) {
  const results = [];
  for (let seed = 0; seed < count; seed++) results.push(await run(seed));
  return results;
}
