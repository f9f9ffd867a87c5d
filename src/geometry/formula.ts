/**
 * A formula in disjunctive normal form. A term is a box in the unit cube, with an axis for each
 * variable. It is held as its literals, because it spans nearly all axes in full.
 */
export interface Formula {
  variables: number;
  /** Per variable, from 0, the probability that it is true. */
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

export function chanceOf(literal: number, { chances }: Pick<Formula, "chances">): number {
  return literal & 1 ? 1 - chances[literal >> 1] : chances[literal >> 1];
}

/**
 * Writes a term's box. A variable is true from 0 up to its probability, where doubles are the
 * densest; as an integer, it is 0 for false and 1 for true. A term that contradicts itself is flat.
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
    const isLower = Boolean(literals[at] & 1) === isDiscrete;
    box[isLower ? variables + variable : variable] = isDiscrete ? 1 : chances[variable];
  }
}
