import { FORMULA_KERNEL } from "../../kernels/compiled.ts";
import type { Progress, Work } from "../../base/work.ts";
import type { Formula } from "../../geometry/formula.ts";
import { FREE_MEMORY, LANES, NodeWord, RANDOM_STATE } from "../../kernels/formula/layout.ts";
import { moduleOf } from "../../kernels/module.ts";
import type { Random } from "../../sampling/random.ts";
import { WeightedChoice } from "../../sampling/weighted_choice.ts";
import { buildTree } from "./prefix_tree.ts";

interface FormulaKernel {
  memory: WebAssembly.Memory;
  setUp(nodes: number, chances: number, values: number, stamps: number, paths: number): void;
  addSamples(region: number, count: number): void;
  countKept(): number;
}

const WASM_PAGE_BYTES = 1 << 16;
const VECTOR_BYTES = 16;
const STATE_WORDS = 16;
/** Some milliseconds on a large formula. */
const BATCHES_PER_PAUSE = 16;

/**
 * Draws assignments from the regions of a formula. Each is kept with the chance probability /
 * weight.
 */
export class FormulaSampler {
  /** The sum of the regions' probabilities, and the likeliest term's, in the unit 2^`unit`. */
  readonly weight: number;
  readonly largest: number;
  readonly unit: number;
  readonly #kernel: FormulaKernel;
  readonly #regions: number[];
  readonly #choice: WeightedChoice;
  readonly #random: Random;

  /** The formula is `normalized`, and has terms with literals. */
  constructor(formula: Formula, random: Random) {
    const { variables, literals, chances } = formula;
    const kernel = new WebAssembly.Instance(moduleOf(FORMULA_KERNEL))
      .exports as unknown as FormulaKernel;
    const nodeWords = NodeWord.count * (literals.length + 1);
    const values = FREE_MEMORY + 4 * nodeWords;
    const paths = values + VECTOR_BYTES * variables;
    const chancesAt = paths + VECTOR_BYTES * (variables + 1);
    const stamps = chancesAt + 8 * variables;
    kernel.memory.grow(Math.ceil((stamps + 4 * variables) / WASM_PAGE_BYTES));
    kernel.setUp(FREE_MEMORY, chancesAt, values, stamps, paths);
    const { buffer } = kernel.memory;
    new Float64Array(buffer, chancesAt, variables).set(
      chances.filter((_, literal) => literal % 2 === 0),
    );
    new Uint32Array(buffer, RANDOM_STATE, STATE_WORDS).set(
      Array.from({ length: STATE_WORDS }, () => 2 ** 32 * random.next()),
    );

    const { regions, logWeights, logLargest } = buildTree(
      formula,
      new Int32Array(buffer, FREE_MEMORY, nodeWords),
    );
    this.unit = Math.floor(logWeights.reduce((maximum, logWeight) => Math.max(maximum, logWeight)));
    this.#choice = new WeightedChoice(
      Float64Array.from(logWeights, (logWeight) => 2 ** (logWeight - this.unit)),
    );
    this.weight = this.#choice.total;
    this.largest = 2 ** (logLargest - this.unit);
    this.#kernel = kernel;
    this.#regions = regions;
    this.#random = random;
  }

  /** How many of so many samples are kept. */
  *countKept(trials: number, phase: Progress["phase"]): Work<number> {
    // The samples of a region go into batches together, so that its literals are set once for all.
    const counts = new Float64Array(this.#regions.length);
    if (counts.length === 1) counts[0] = trials;
    else for (let i = 0; i < trials; i++) counts[this.#choice.pick(this.#random.next())]++;

    let kept = 0;
    let done = 0;
    for (let region = 0; region < counts.length; region++) {
      for (let left = counts[region]; left > 0;) {
        const count = Math.min(left, LANES - done % LANES);
        this.#kernel.addSamples(this.#regions[region], count);
        left -= count;
        done += count;
        if (done % LANES === 0 || done === trials) kept += this.#kernel.countKept();
        if (done % (BATCHES_PER_PAUSE * LANES) === 0) yield { phase, done, total: trials };
      }
    }
    return kept;
  }
}
