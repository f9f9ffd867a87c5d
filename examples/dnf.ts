// The number of assignments that satisfy a formula in disjunctive normal form: each term is a set
// of assignments. deno run examples/dnf.ts
import { estimateUnion, type Measurable } from "boxvol/oracle";

const VARIABLES = 60;

/**
 * The literal 3 asks for variable 3 to be true, and -3 for it to be false. No variable may appear
 * twice.
 */
function term(...literals: number[]): Measurable<boolean[]> {
  return {
    volume: () => 2 ** (VARIABLES - literals.length),
    contains: (values) =>
      literals.every((literal) => values[Math.abs(literal) - 1] === literal > 0),
    sample(random): boolean[] {
      const values = Array.from({ length: VARIABLES }, () => random() < 0.5);
      for (const literal of literals) values[Math.abs(literal) - 1] = literal > 0;
      return values;
    },
  };
}

// (x1 and not x2 and x3) or (x4 and not x5 and x6) or ... or (x58 and not x59 and x60)
const terms = Array.from(
  { length: VARIABLES / 3 },
  (_, i) => term(3 * i + 1, -(3 * i + 2), 3 * i + 3),
);
console.log(JSON.stringify(await estimateUnion(terms, { epsilon: 0.02, seed: "dnf" })));
