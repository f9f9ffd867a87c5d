// Orders of a formula's literals, each as a list of all of them. The order decides how large a
// prefix tree and a decision diagram become, and never the answer.

import { bucketsOf, identity } from "../../base/arrays.ts";
import type { Formula } from "../../geometry/formula.ts";
import { sortWithOrder } from "../../geometry/sorted_order.ts";

/** With the two literals of a variable side by side, as a diagram needs them. */
function literalsOf(variables: Int32Array): Int32Array {
  const literals = new Int32Array(2 * variables.length);
  for (let i = 0; i < literals.length; i++) literals[i] = 2 * variables[i >> 1] + (i & 1);
  return literals;
}

/** The variable that most terms have comes first. */
export function byFrequency({ variables, literals }: Formula): Int32Array {
  const counts = new Int32Array(variables);
  let maximum = 0;
  for (let at = 0; at < literals.length; at++) {
    maximum = Math.max(maximum, ++counts[literals[at] >> 1]);
  }
  return literalsOf(bucketsOf(counts, maximum + 1).order.reverse());
}

/** Programs often number the events of a fault tree as they stand in it. */
export function byNumber({ variables }: Formula): Int32Array {
  return identity(2 * variables);
}

/**
 * As the variables first appear in the terms. In terms that are sorted by frequency, that keeps the
 * variables of one part of a fault tree together.
 */
export function byAppearance({ variables, literals }: Formula): Int32Array {
  const order = new Set<number>();
  for (let at = 0; at < literals.length && order.size < variables; at++) {
    order.add(literals[at] >> 1);
  }
  for (let variable = 0; variable < variables; variable++) order.add(variable);
  return literalsOf(Int32Array.from(order));
}

/**
 * For sampling. A literal that many terms have, and that seldom holds, comes first, so that it
 * becomes a region of the prefix tree. The two literals of a variable may lie far apart.
 */
export function byRarity({ literals, chances }: Formula): Int32Array {
  const keys = new Float64Array(chances.length);
  for (let at = 0; at < literals.length; at++) keys[literals[at]]++;
  for (let literal = 0; literal < keys.length; literal++) {
    keys[literal] *= Math.log(Math.max(chances[literal], Number.MIN_VALUE));
  }
  return sortWithOrder(keys);
}
