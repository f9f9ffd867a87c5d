/**
 * A formula in disjunctive normal form. A term is a box in the unit cube, with an axis for each
 * variable. It is held as its literals, because it spans nearly all axes in full.
 */
export interface Formula {
  variables: number;
  /**
   * Per literal, the probability that it holds. A negation has its own, because 1 less a weight
   * near 1 would have lost most of its digits.
   */
  chances: Float64Array;
  /**
   * A literal is twice its variable, plus 1 if it is negated. Term t has those from `starts[t]` up
   * to the next start.
   */
  literals: Int32Array;
  starts: Int32Array;
}

export function termsOf({ starts }: Formula): number {
  return starts.length - 1;
}

/** How far 1 less a weight may be from its true complement, as a share of that. */
const MAX_COMPLEMENT_ERROR = 1e-13;

/**
 * Writes a term's box. A variable is true from 0 up to its probability. If that is too near
 * 1 for a double to show the rest, it is false from 0 up to the rest instead. As an integer, it is 0
 * for false and 1 for true. A term that contradicts itself is flat.
 */
export function writeTermBox(
  formula: Formula,
  term: number,
  box: Float64Array,
  isDiscrete: boolean,
): void {
  const { variables, chances, literals, starts } = formula;
  box.fill(0, 0, variables).fill(isDiscrete ? 2 : 1, variables);
  for (let at = starts[term]; at < starts[term + 1]; at++) {
    const variable = literals[at] >> 1;
    const [ofTrue, ofFalse] = [chances[2 * variable], chances[2 * variable + 1]];
    const isFalseLower = isDiscrete ||
      Math.abs(1 - ofTrue - ofFalse) > MAX_COMPLEMENT_ERROR * ofFalse;
    const isLower = Boolean(literals[at] & 1) === isFalseLower;
    const cut = isFalseLower ? ofFalse : ofTrue;
    box[isLower ? variables + variable : variable] = isDiscrete ? 1 : cut;
  }
}
