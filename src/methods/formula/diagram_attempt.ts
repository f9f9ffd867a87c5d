// The exact probability of a formula, from its decision diagram in one order of the variables.

import type { Work } from "../../base/work.ts";
import { timesPowerOfTwo } from "../../geometry/floats.ts";
import type { Formula } from "../../geometry/formula.ts";
import type { Scaled } from "../../geometry/volumes.ts";
import { NodeWord } from "../../kernels/formula/layout.ts";
import { Diagram, FALSE, NODE_BYTES, SPENT, TRUE } from "./diagram.ts";
import { writeNodes } from "./prefix_tree.ts";

/** Progress is reported after about this many steps: some milliseconds. */
const STEPS_PER_PAUSE = 1 << 17;

/** A probability is scaled up by this power of two before it could leave the range of doubles. */
const RESCALING = 512;

/**
 * Builds the diagram along the prefix tree of the terms, from its last node to its first, so that
 * each OR has to look only at variables after the one in hand. It can go on with a larger budget.
 */
export class DiagramAttempt {
  /** `chances` are by level, and a literal is twice its level, plus 1 if it is negated. */
  readonly #formula: Formula;
  readonly #diagram: Diagram;
  readonly #tree: Int32Array;
  readonly #treeSize: number;
  /** Per node of the tree, the OR of those of its children that are done. */
  readonly #below: Int32Array;
  /** The last node of the tree that is not done. */
  #next: number;

  /** The formula is `normalized`, with its variables numbered in the order of its literals. */
  constructor(formula: Formula, memory: number) {
    this.#formula = formula;
    this.#diagram = new Diagram(formula.variables, memory / NODE_BYTES);
    this.#tree = new Int32Array(NodeWord.count * (formula.literals.length + 1));
    this.#treeSize = writeNodes(formula, this.#tree);
    this.#below = new Int32Array(this.#treeSize);
    this.#next = this.#treeSize - 1;
  }

  /** The share of the prefix tree that is done. */
  get progress(): number {
    return 1 - this.#next / this.#treeSize;
  }

  /** No budget of steps would let it finish. */
  get isOutOfMemory(): boolean {
    return this.#diagram.isFull;
  }

  /** Returns whether the diagram is whole. `maxStepsAt` gives the budget at each progress. */
  *build(maxStepsAt: (progress: number) => number): Work<boolean> {
    const diagram = this.#diagram;
    while (this.#next > 0) {
      const maxSteps = maxStepsAt(this.progress);
      const before = this.#next;
      diagram.maxSteps = maxSteps;
      const isSpent = !this.#addNodes(diagram.steps + STEPS_PER_PAUSE);
      // Progress may have earned a larger budget.
      if (diagram.isFull || (isSpent && this.#next === before)) return false;
      yield { phase: "exact", done: this.progress, total: 1 };
    }
    return true;
  }

  /** Returns false if the budget is spent. */
  #addNodes(pauseAt: number): boolean {
    const diagram = this.#diagram;
    const tree = this.#tree;
    const below = this.#below;
    for (let node = this.#next; node > 0 && diagram.steps < pauseAt; this.#next = --node) {
      const at = NodeWord.count * node;
      const literal = tree[at + NodeWord.literal];
      const parent = tree[at + NodeWord.parent];
      const rest = tree[at + NodeWord.after] === node + 1 ? TRUE : below[node];
      const [low, high] = literal & 1 ? [rest, FALSE] : [FALSE, rest];
      const either = diagram.or(diagram.nodeOf(literal >> 1, low, high), below[parent]);
      if (either === SPENT || diagram.isFull) return false;
      below[parent] = either;
    }
    return true;
  }

  /** It only adds and multiplies positive numbers, so it is right to nearly a double's precision. */
  get probability(): Scaled {
    const diagram = this.#diagram;
    const { chances } = this.#formula;
    const values = new Float64Array(diagram.count).fill(1, TRUE, TRUE + 1);
    const exponents = new Int32Array(diagram.count);
    for (const node of this.#reachable()) {
      const level = diagram.levelOf(node);
      const low = diagram.lowOf(node);
      const high = diagram.highOf(node);
      const ofLow = scaledProduct(values[low], exponents[low], chances[2 * level + 1]);
      const ofHigh = scaledProduct(values[high], exponents[high], chances[2 * level]);
      const exponent = Math.max(ofLow.exponent, ofHigh.exponent);
      values[node] = inUnit(ofLow, exponent) + inUnit(ofHigh, exponent);
      exponents[node] = exponent;
    }
    return { value: values[this.#below[0]], exponent: exponents[this.#below[0]] };
  }

  /**
   * The assignments of so many variables that satisfy the formula, which depends on no others.
   * Nothing if the numbers on the way would not fit into `memory`.
   */
  models(variables: number, memory: number): bigint | undefined {
    const diagram = this.#diagram;
    const nodes = this.#reachable();
    // A node holds for `shares[node]` of 2^`heights[node]` assignments.
    const heights = new Int32Array(diagram.count);
    const shares = new Map([[FALSE, 0n], [TRUE, 1n]]);
    const uses = new Int32Array(diagram.count);
    for (const node of nodes) {
      uses[diagram.lowOf(node)]++;
      uses[diagram.highOf(node)]++;
    }
    let bits = 0;
    for (const node of nodes) {
      const branches = [diagram.lowOf(node), diagram.highOf(node)];
      const height = Math.max(heights[branches[0]], heights[branches[1]]);
      let share = 0n;
      for (const branch of branches) {
        share += shares.get(branch)! << BigInt(height - heights[branch]);
        // A long chain of nodes would otherwise hold the square of its length in bits.
        if (--uses[branch] === 0 && branch > TRUE && shares.delete(branch)) bits -= heights[branch];
      }
      shares.set(node, share);
      bits += heights[node] = height + 1;
      if (bits > 8 * memory) return undefined;
    }
    const root = this.#below[0];
    return shares.get(root)! << BigInt(variables - heights[root]);
  }

  /** The nodes that the whole formula leads to, each after its branches. */
  #reachable(): Int32Array {
    const diagram = this.#diagram;
    const isReached = new Uint8Array(diagram.count);
    isReached[this.#below[0]] = 1;
    const nodes = new Int32Array(diagram.count);
    let first = nodes.length;
    for (let node = this.#below[0]; node > TRUE; node--) {
      if (!isReached[node]) continue;
      nodes[--first] = node;
      isReached[diagram.lowOf(node)] = isReached[diagram.highOf(node)] = 1;
    }
    return nodes.subarray(first);
  }
}

/** A product of 0 has the least exponent, so that it never sets the unit of a sum. */
function scaledProduct(value: number, exponent: number, chance: number): Scaled {
  if (value === 0) return { value, exponent: -Infinity };
  while (value * chance < 2 ** -RESCALING) {
    value *= 2 ** RESCALING;
    exponent -= RESCALING;
  }
  return { value: value * chance, exponent };
}

function inUnit({ value, exponent }: Scaled, unit: number): number {
  return value === 0 || exponent === unit ? value : timesPowerOfTwo(value, exponent - unit);
}
