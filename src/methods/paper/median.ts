// The end of Theorem 2's proof: the median of independent runs misses only if most of them do.

/** The least odd number of runs for which that has a chance of at most e^logRisk. */
export function runsFor(logRisk: number, failure: number): number {
  let runs = 1;
  while (logChanceOfMajority(runs, failure) > logRisk) runs += 2;
  return runs;
}

/** Of an odd number of values. */
export function medianOf(values: number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1];
}

/** The binomial tail, as a logarithm because delta may be as small as a double can be. */
function logChanceOfMajority(runs: number, failure: number): number {
  const majority = (runs + 1) / 2;
  const growthAfter = (misses: number): number =>
    (runs - misses) / (misses + 1) * failure / (1 - failure);
  let logFirstTerm = runs * Math.log1p(-failure);
  for (let misses = 0; misses < majority; misses++) logFirstTerm += Math.log(growthAfter(misses));
  let sum = 0;
  let term = 1;
  for (let misses = majority; misses <= runs; misses++) {
    sum += term;
    term *= growthAfter(misses);
  }
  return logFirstTerm + Math.log(sum);
}
