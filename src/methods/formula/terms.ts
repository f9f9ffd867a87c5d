import { identity, insertionSort } from "../../base/arrays.ts";
import { type Formula, termsOf } from "../../geometry/formula.ts";

/** So few literals are sorted faster by insertion. */
const MAX_INSERTED = 48;

/**
 * The same formula with its terms ready for a prefix tree: each has its literals once, in the order
 * `byRank`; they stand in lexicographic order; and none is impossible or begins with another. Only
 * the variables that are left get a number, in that order too. Each is true in the rarer of its two
 * cases, whose chance a double holds best.
 */
export function normalized(formula: Formula, byRank: Int32Array): Formula {
  const { ranks, starts } = rankedTerms(formula, byRank);
  const sharedBy = (first: number, second: number): number => {
    const maximum = Math.min(
      starts[first + 1] - starts[first],
      starts[second + 1] - starts[second],
    );
    let shared = 0;
    while (shared < maximum && ranks[starts[first] + shared] === ranks[starts[second] + shared]) {
      shared++;
    }
    return shared;
  };
  const rankAt = (term: number, place: number): number =>
    starts[term] + place < starts[term + 1] ? ranks[starts[term] + place] : -1;
  const order = Array.from(identity(starts.length - 1)).sort((first, second) => {
    const shared = sharedBy(first, second);
    return rankAt(first, shared) - rankAt(second, shared);
  });

  const literals = new Int32Array(starts.at(-1)!);
  const keptStarts = [0];
  let last = -1;
  let count = 0;
  for (const term of order) {
    if (last >= 0 && rankAt(last, sharedBy(last, term)) < 0) continue;
    last = term;
    for (let at = starts[term]; at < starts[term + 1]; at++) literals[count++] = byRank[ranks[at]];
    keptStarts.push(count);
  }
  const kept = {
    ...formula,
    literals: literals.subarray(0, count),
    starts: Int32Array.from(keptStarts),
  };
  return renumbered(kept, byRank);
}

/** It changes the formula's literals. */
function renumbered(
  { variables, chances, literals, starts }: Formula,
  byRank: Int32Array,
): Formula {
  const isUsed = new Uint8Array(variables);
  for (let at = 0; at < literals.length; at++) isUsed[literals[at] >> 1] = 1;
  const newLiterals = new Int32Array(2 * variables);
  const newChances: number[] = [];
  for (const literal of byRank) {
    const variable = literal >> 1;
    if (!isUsed[variable]) continue;
    isUsed[variable] = 0;
    const rarer = 2 * variable + +(chances[2 * variable] > 1 / 2);
    for (const side of [rarer, rarer ^ 1]) newLiterals[side] = newChances.push(chances[side]) - 1;
  }
  for (let at = 0; at < literals.length; at++) literals[at] = newLiterals[literals[at]];
  return {
    variables: newChances.length / 2,
    chances: Float64Array.from(newChances),
    literals,
    starts,
  };
}

/** The terms that can hold, each as the ascending ranks of its literals that can fail. */
function rankedTerms(
  formula: Formula,
  byRank: Int32Array,
): { ranks: Int32Array; starts: Int32Array } {
  const rankOf = new Int32Array(byRank.length);
  for (let rank = 0; rank < byRank.length; rank++) rankOf[byRank[rank]] = rank;
  const ranks = new Int32Array(formula.literals.length);
  const starts = new Int32Array(formula.starts.length);
  /** Per literal, the last term that had it. */
  const seenIn = new Int32Array(byRank.length).fill(-1);
  let terms = 0;
  for (let term = 0; term < termsOf(formula); term++) {
    let end = starts[terms];
    let isPossible = true;
    for (let at = formula.starts[term]; at < formula.starts[term + 1]; at++) {
      const literal = formula.literals[at];
      isPossible &&= seenIn[literal ^ 1] !== term && formula.chances[literal] > 0;
      if (seenIn[literal] !== term && formula.chances[literal ^ 1] > 0) {
        ranks[end++] = rankOf[literal];
      }
      seenIn[literal] = term;
    }
    if (!isPossible) continue;
    sortRange(ranks, starts[terms], end);
    starts[++terms] = end;
  }
  return { ranks, starts: starts.subarray(0, terms + 1) };
}

function sortRange(values: Int32Array, start: number, end: number): void {
  if (end - start > MAX_INSERTED) values.subarray(start, end).sort();
  else insertionSort(values, start, end);
}
