// What `main.ts` and the code that drives it agree on.

/** The samples of a batch: a bit each in a vector. */
export const LANES = 128;

/**
 * The words of a node of the prefix tree. Nodes stand in preorder, and node 0 is the root.
 * `after` is the next node that is not below it, so a leaf's is the very next.
 */
export enum NodeWord {
  literal = 0,
  after = 1,
  depth = 2,
  parent = 3,
  count = 4,
}

/**
 * The address of the generator's state, which is 16 words, and where the kernel's own memory ends.
 */
export const RANDOM_STATE = 1024;
export const FREE_MEMORY = 4096;
