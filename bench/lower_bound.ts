// deno task bench:lower-bound
// Karp, Luby and Madras's algorithm on the paper's hard instances. This illustrates the theorem; it
// does not prove it.
import { estimateUnion, GapHamming } from "../src/oracle/mod.ts";
import { Random } from "../src/sampling/random.ts";
import { whole } from "./section.ts";

/** The theorem's success probability is 2/3. */
const DELTA = 1 / 3;
const random = new Random("lower bound");

console.log(
  "| Objects n | ε | Queries | Queries ÷ (n/ε²) | Hidden bits | Touched within n/(100ε²) queries | Touched in all | Error |",
);
console.log(`|${" --- |".repeat(8)}`);
for (const epsilon of [0.02, 0.01, 0.005]) {
  for (const objects of [20, 80, 320]) {
    const length = Math.round(1 / (36 * epsilon ** 2));
    const bound = objects / epsilon ** 2;
    const signs = (): number[] => Array.from({ length }, () => random.next() < 0.5 ? -1 : 1);
    const instance = new GapHamming(signs(), signs(), { n: objects / 2, seed: "permutations" });
    let touchedEarly = 0;
    const watched = instance.objects.map((object) => ({
      ...object,
      contains(point: readonly [number, number]): boolean {
        if (instance.queries <= bound / 100) touchedEarly = instance.bitsTouched;
        return object.contains(point);
      },
    }));
    const { volume, queries } = await estimateUnion(watched, {
      epsilon,
      delta: DELTA,
      seed: "queries",
    });
    const error = `${(100 * (volume / instance.unionSize - 1)).toFixed(2)}%`;
    const cells = [
      objects,
      epsilon,
      whole(queries),
      (queries / bound).toFixed(2),
      whole(2 * length),
      touchedEarly,
      whole(instance.bitsTouched),
      error,
    ];
    console.log(`| ${cells.join(" | ")} |`);
  }
}
