import type { Formula } from "../../geometry/formula.ts";
import { NodeWord } from "../../kernels/formula/layout.ts";

/**
 * The terms of a formula as a tree of their common beginnings, and the regions to draw samples
 * from.
 */
export interface PrefixTree {
  /**
   * In ascending order. A region is a node: all assignments in which the literals on the way to it
   * hold.
   */
  regions: number[];
  /** Per region, log2 of its probability; and the same of the likeliest term. */
  logWeights: number[];
  logLargest: number;
}

/**
 * Writes the nodes of a `normalized` formula, as `NodeWord` lays them out. `nodes` must hold one
 * more than it has literals.
 */
export function buildTree(formula: Formula, nodes: Int32Array): PrefixTree {
  const count = writeNodes(formula, nodes);
  const logChances = formula.chances.map(Math.log2);
  const wordOf = (node: number, word: number): number => nodes[NodeWord.count * node + word];

  // Per node, log2 of the weight of the best regions below it, as a share of its own. Where that is
  // 1 or more, the node itself is the lighter region.
  const below = new Float64Array(count).fill(-Infinity);
  for (let node = count - 1; node > 0; node--) {
    if (wordOf(node, NodeWord.after) === node + 1) below[node] = 0;
    const share = logChances[wordOf(node, NodeWord.literal)] + Math.min(0, below[node]);
    const parent = wordOf(node, NodeWord.parent);
    below[parent] = below[parent] === -Infinity ? share : logOfSum(below[parent], share);
  }

  const tree: PrefixTree = { regions: [], logWeights: [], logLargest: -Infinity };
  /** Per depth, on the way to the node in hand. */
  const logWeights = new Float64Array(formula.variables + 1);
  for (let node = 0, regionEnd = 0; node < count; node++) {
    const depth = wordOf(node, NodeWord.depth);
    const after = wordOf(node, NodeWord.after);
    if (node > 0) {
      logWeights[depth] = logWeights[depth - 1] + logChances[wordOf(node, NodeWord.literal)];
    }
    if (after === node + 1) tree.logLargest = Math.max(tree.logLargest, logWeights[depth]);
    if (node < regionEnd || below[node] < 0) continue;
    tree.regions.push(node);
    tree.logWeights.push(logWeights[depth]);
    regionEnd = after;
  }
  return tree;
}

/** Writes just the nodes, and returns their number. */
export function writeNodes({ variables, literals, starts }: Formula, nodes: Int32Array): number {
  /** Per depth, the node on the way to the last term. */
  const path = new Int32Array(variables + 1);
  let depth = 0;
  let count = 1;
  const closeDownTo = (kept: number): void => {
    for (; depth > kept; depth--) nodes[NodeWord.count * path[depth] + NodeWord.after] = count;
  };
  for (let term = 0; term + 1 < starts.length; term++) {
    let shared = 0;
    while (
      shared < depth && nodes[NodeWord.count * path[shared + 1]] === literals[starts[term] + shared]
    ) shared++;
    closeDownTo(shared);
    for (let at = starts[term] + shared; at < starts[term + 1]; at++) {
      const node = NodeWord.count * count;
      nodes[node + NodeWord.literal] = literals[at];
      nodes[node + NodeWord.parent] = path[depth];
      nodes[node + NodeWord.depth] = ++depth;
      path[depth] = count++;
    }
  }
  closeDownTo(-1);
  return count;
}

/** log2(2^first + 2^second), also where those are no doubles. */
function logOfSum(first: number, second: number): number {
  return Math.max(first, second) + Math.log2(1 + 2 ** -Math.abs(first - second));
}
