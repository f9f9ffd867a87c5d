// A reduced ordered binary decision diagram (Bryant 1986), in flat arrays. Nodes are never freed:
// a diagram serves one attempt, which has a budget of steps and of nodes.

import { hashOfPair } from "../../base/pair_numbers.ts";

export const FALSE = 0;
export const TRUE = 1;

/** What an operation gives once the budget is spent. */
export const SPENT = -1;

/** The words of a node. `next` is the next node with the same hash. */
const Word = { level: 0, low: 1, high: 2, next: 3, count: 4 } as const;

/** An entry of the cache is two nodes and their OR. The fourth word keeps entries aligned. */
const ENTRY_WORDS = 4;

/** A pending OR is its two nodes, and its low branch once that is known. */
const FRAME_WORDS = 3;
const UNKNOWN = -2;

/** A node's own words, its share of the hash table and the cache, and its probability. */
export const NODE_BYTES = 48;

const FIRST_CAPACITY = 1 << 10;

/** Growing copies and rehashes every node, so it is done seldom. */
const GROWTH = 4;

export class Diagram {
  /** The ORs of two nodes that have been worked out. Each takes about one miss of the cache. */
  steps = 0;
  maxSteps = 0;
  /** A node's branches always have smaller numbers than it has. */
  count = 2;
  #nodes = new Int32Array(Word.count * FIRST_CAPACITY);
  #buckets = new Int32Array(FIRST_CAPACITY);
  #cache = new Int32Array(ENTRY_WORDS * FIRST_CAPACITY);
  readonly #frames: Int32Array;
  readonly #maxNodes: number;

  /** Variables are tested in the order of their levels, from 0. */
  constructor(levels: number, maxNodes: number) {
    this.#maxNodes = maxNodes;
    this.#frames = new Int32Array(FRAME_WORDS * (levels + 2));
    for (const leaf of [FALSE, TRUE]) this.#nodes[Word.count * leaf + Word.level] = levels;
  }

  get isFull(): boolean {
    return this.count >= this.#maxNodes;
  }

  levelOf(node: number): number {
    return this.#nodes[Word.count * node + Word.level];
  }

  /** Where the node leads if its variable is false. */
  lowOf(node: number): number {
    return this.#nodes[Word.count * node + Word.low];
  }

  highOf(node: number): number {
    return this.#nodes[Word.count * node + Word.high];
  }

  /** The one node that tests this level and has these branches, both of which test later ones. */
  nodeOf(level: number, low: number, high: number): number {
    if (low === high) return low;
    if (this.count === this.#buckets.length) this.#grow();
    const nodes = this.#nodes;
    const bucket = this.#bucketOf(level, low, high);
    for (
      let node = this.#buckets[bucket];
      node !== 0;
      node = nodes[Word.count * node + Word.next]
    ) {
      const at = Word.count * node;
      const isSame = nodes[at + Word.low] === low && nodes[at + Word.high] === high;
      if (isSame && nodes[at + Word.level] === level) return node;
    }
    const at = Word.count * this.count;
    nodes[at + Word.level] = level;
    nodes[at + Word.low] = low;
    nodes[at + Word.high] = high;
    nodes[at + Word.next] = this.#buckets[bucket];
    return this.#buckets[bucket] = this.count++;
  }

  #bucketOf(level: number, low: number, high: number): number {
    return hashOfPair(low + Math.imul(level, 0x9e3779b1), high) >>>
      Math.clz32(this.#buckets.length - 1);
  }

  #grow(): void {
    const capacity = GROWTH * this.count;
    const nodes = new Int32Array(Word.count * capacity);
    nodes.set(this.#nodes);
    this.#nodes = nodes;
    this.#buckets = new Int32Array(capacity);
    this.#cache = new Int32Array(ENTRY_WORDS * capacity / 2);
    for (let node = TRUE + 1; node < this.count; node++) {
      const bucket = this.#bucketOf(this.levelOf(node), this.lowOf(node), this.highOf(node));
      nodes[Word.count * node + Word.next] = this.#buckets[bucket];
      this.#buckets[bucket] = node;
    }
  }

  #entryOf(first: number, second: number): number {
    return hashOfPair(first, second) >>> Math.clz32(this.#cache.length - 1) & -ENTRY_WORDS;
  }

  /** It keeps its own stack, because a path may test a million variables. */
  or(one: number, other: number): number {
    const frames = this.#frames;
    for (let top = 0;;) {
      const first = Math.min(one, other);
      const second = Math.max(one, other);
      let result = first === TRUE ? TRUE : first === FALSE || first === second ? second : UNKNOWN;
      if (result === UNKNOWN) result = this.#cachedOr(first, second);
      if (result === UNKNOWN) {
        if (++this.steps > this.maxSteps || this.count >= this.#maxNodes) return SPENT;
        frames[top++] = first;
        frames[top++] = second;
        frames[top++] = UNKNOWN;
        one = this.#branchOf(first, second, Word.low);
        other = this.#branchOf(second, first, Word.low);
        continue;
      }
      // Each pending OR that has its low branch is finished by this result.
      while (top > 0 && frames[top - 1] !== UNKNOWN) {
        top -= FRAME_WORDS;
        result = this.#finishOr(frames[top], frames[top + 1], frames[top + 2], result);
      }
      if (top === 0) return result;
      frames[top - 1] = result;
      one = this.#branchOf(frames[top - 3], frames[top - 2], Word.high);
      other = this.#branchOf(frames[top - 2], frames[top - 3], Word.high);
    }
  }

  /** A node that tests a later variable than its partner does not depend on this one. */
  #branchOf(node: number, partner: number, branch: number): number {
    return this.levelOf(node) <= this.levelOf(partner)
      ? this.#nodes[Word.count * node + branch]
      : node;
  }

  #cachedOr(first: number, second: number): number {
    const cache = this.#cache;
    const entry = this.#entryOf(first, second);
    return cache[entry] === first && cache[entry + 1] === second ? cache[entry + 2] : UNKNOWN;
  }

  #finishOr(first: number, second: number, low: number, high: number): number {
    const node = this.nodeOf(Math.min(this.levelOf(first), this.levelOf(second)), low, high);
    const entry = this.#entryOf(first, second);
    this.#cache[entry] = first;
    this.#cache[entry + 1] = second;
    this.#cache[entry + 2] = node;
    return node;
  }
}
