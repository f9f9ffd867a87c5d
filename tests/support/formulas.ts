// Formulas as text, and their probabilities by ways that owe nothing to the code under test.
import { list } from "./boxes.ts";

/** `weights` has a probability for some variables, by their number from 1. */
export function dnf(variables, terms, weights = {}) {
  const lines = [
    `p dnf ${variables} ${terms.length}`,
    ...Object.entries(weights).map(([variable, weight]) => `w ${variable} ${weight}`),
    ...terms.map((term) => [...term, 0].join(" ")),
  ];
  return `${lines.join("\n")}\n`;
}

export function randomTerms(variables, count, width, random) {
  const literal = () => (1 + Math.floor(variables * random())) * (random() < 0.4 ? -1 : 1);
  return list(count, () => list(1 + Math.floor(width * random()), literal));
}

/** Goes through all assignments. */
export function trueProbability(variables, terms, weights = {}) {
  let sum = 0;
  for (let bits = 0; bits < 2 ** variables; bits++) {
    const holds = (literal) => (bits >> (Math.abs(literal) - 1) & 1) === +(literal > 0);
    if (!terms.some((term) => term.every(holds))) continue;
    const chances = list(
      variables,
      (i) => holds(i + 1) ? weights[i + 1] ?? 0.5 : 1 - (weights[i + 1] ?? 0.5),
    );
    sum += chances.reduce((product, chance) => product * chance, 1);
  }
  return sum;
}

/** Copies of a small formula, each on variables of its own, so that they are independent. */
export function blocksOf(copies, variables, terms, weights = {}) {
  const shifted = (literal, copy) => literal + Math.sign(literal) * copy * variables;
  return {
    variables: copies * variables,
    terms: list(
      copies,
      (copy) => terms.map((term) => term.map((literal) => shifted(literal, copy))),
    ).flat(),
    weights: Object.fromEntries(
      list(
        copies,
        (copy) =>
          Object.entries(weights).map(([variable, weight]) => [shifted(+variable, copy), weight]),
      ).flat(),
    ),
    truth: -Math.expm1(copies * Math.log1p(-trueProbability(variables, terms, weights))),
  };
}
