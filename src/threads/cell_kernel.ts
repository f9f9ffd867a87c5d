import { gatherRows } from "../base/arrays.ts";
import type { Work } from "../base/work.ts";

interface Global {
  value: number;
}

/** The exports of `kernels/cells/main.ts`. */
interface Exports extends Record<"boxes" | "totals" | "steps" | "predicted" | "done", Global> {
  memory: WebAssembly.Memory;
  pieceState: Global;
  firstLeaf: Global;
  leavesEnd: Global;
  arrange(dimensions: number, count: number, states: number, budget: number): number;
  window(): number;
  begin(dimensions: number, mayMirror: boolean): number;
  ask(question: number, states: number, boxesOfA: number, minReliable: number): void;
  askPieces(firstState: number, lastState: number): void;
  seed(one: number, two: number, three: number): void;
  start(branches: number, walks: number): void;
  advance(limit: number): number;
  skipBranch(): void;
  beginLeaves(): number;
  leafAfter(leaf: number): number;
  refine(leaf: number, weight: number, limit: number): number;
  keptOf(leaf: number, points: number): number;
}

/** Why `advance` returns. */
export const Status = {
  done: 0,
  paused: 1,
  atBranch: 2,
  leftBranch: 3,
  outOfMemory: 4,
  atPiece: 5,
} as const;

/** In the order of `kernels/cells/questions.ts`. */
const QUESTIONS = [
  "union",
  "depth",
  "comparison",
  "contributions",
  "additions",
  "merge",
  "gaps",
] as const;

export interface RecursionQuestion {
  kind: typeof QUESTIONS[number];
  /** For a depth or pieces, the greatest that is told apart; for a comparison, the first box of B. */
  bound?: number;
  /** For pieces: the depth from which on a place counts as covered. */
  minDepth?: number;
  /** A product of sides that is at most this is worked out again, with its exponent apart. */
  minReliable?: number;
}

/** Boxes, laid out as `Boxes`, in tiles that are measured each on its own. */
export interface Tiling {
  coords: Float64Array;
  dimensions: number;
  /** Tile t has the boxes from `starts[t]` up to `starts[t + 1]`, of `members` or else of all. */
  starts: Int32Array;
  members?: Int32Array;
  /** Per tile, the box that its members are clipped to. */
  windows?: Float64Array;
}

/** An instance's addresses are 31-bit integers. */
const MAX_BYTES = 2 ** 31 - 2 ** 20;

/** Whether it has a total for each box: what that alone covers, or what it adds to those before it. */
export function isPerBox({ kind }: RecursionQuestion): boolean {
  return kind === "contributions" || kind === "additions";
}

/** The totals that a question has, for a tile of this many boxes. */
export function totalsOf({ kind, bound }: RecursionQuestion, boxes: number): number {
  if (kind === "depth") return Math.min(bound!, boxes);
  if (isPerBox({ kind })) return boxes;
  if (kind === "comparison") return 3;
  return Math.min(bound ?? 1, boxes + 1) + +(kind === "gaps");
}

/** The recursion, with one tile at a time. */
export class CellKernel {
  readonly exports: Exports;
  #doubles: Float64Array = new Float64Array(0);
  #totals = 0;

  constructor(module: WebAssembly.Module) {
    this.exports = new WebAssembly.Instance(module).exports as unknown as Exports;
  }

  /** The memory; a view of it ends when that grows. */
  get doubles(): Float64Array {
    if (this.#doubles.length === 0) this.#doubles = new Float64Array(this.exports.memory.buffer);
    return this.#doubles;
  }

  get steps(): number {
    return this.exports.steps.value;
  }

  /** Makes a tile the first cell. False if it does not fit into `memory` bytes. */
  load(tiling: Tiling, tile: number, question: RecursionQuestion, memory: number): boolean {
    const { exports } = this;
    const { coords, dimensions, starts, members, windows } = tiling;
    const stride = 2 * dimensions;
    const first = starts[tile];
    const count = starts[tile + 1] - first;
    this.#totals = totalsOf(question, count);
    // State 0 is what nothing covers, and a contribution is over where two boxes meet.
    const states = 1 + this.#totals + +isPerBox(question);
    if (!exports.arrange(dimensions, count, states, Math.min(memory, MAX_BYTES))) return false;

    const { doubles } = this;
    const to = exports.boxes.value / 8;
    if (members) {
      gatherRows(coords, stride, members, doubles, { first, count, at: to });
    } else {
      doubles.set(coords.subarray(first * stride, (first + count) * stride), to);
    }
    const window = exports.window() / 8;
    for (let k = 0; k < stride; k++) {
      const open = k < dimensions ? -Infinity : Infinity;
      doubles[window + k] = windows ? windows[tile * stride + k] : open;
    }
    const hasPieces = question.kind === "merge" || question.kind === "gaps";
    if (!exports.begin(dimensions, !hasPieces)) return false;
    let boxesOfA = 0;
    while (question.kind === "comparison" && boxesOfA < count) {
      if ((members?.[first + boxesOfA] ?? boxesOfA) >= question.bound!) break;
      boxesOfA++;
    }
    exports.ask(QUESTIONS.indexOf(question.kind), states, boxesOfA, question.minReliable ?? 0);
    const minDepth = Math.min(question.minDepth ?? 1, count + 1);
    if (question.kind === "gaps") exports.askPieces(1, minDepth);
    else exports.askPieces(minDepth, this.#totals);
    return true;
  }

  /** Copies the piece that `advance` has stopped at into `box`. */
  piece(box: Float64Array): Float64Array {
    const { doubles } = this;
    const dimensions = box.length / 2;
    const mins = this.exports.window() / 8;
    const maxes = mins + dimensions + dimensions % 2;
    for (let axis = 0; axis < dimensions; axis++) {
      box[axis] = doubles[mins + axis];
      box[dimensions + axis] = doubles[maxes + axis];
    }
    return box;
  }

  /** The total of the first state that covers anything. */
  get volume(): number {
    const at = this.exports.totals.value / 8 + 2;
    return this.doubles[at] + this.doubles[at + 1];
  }

  /** Adds the totals to those at `target[at]`, and begins them anew. */
  moveTotals(target: Float64Array, at: number): void {
    const { doubles } = this;
    const first = this.exports.totals.value / 8 + 2;
    for (let i = 0; i < this.#totals; i++) {
      target[at + i] += doubles[first + 2 * i] + doubles[first + 2 * i + 1];
      doubles[first + 2 * i] = 0;
      doubles[first + 2 * i + 1] = 0;
    }
  }
}

/**
 * WebAssembly memory cannot shrink, so a kernel is used again only until the collector wants it.
 */
let spare: WeakRef<CellKernel> | undefined;

/** Work may pause and let other work run, so each takes a kernel for itself. */
export function takeKernel(module: WebAssembly.Module): CellKernel {
  const kernel = spare?.deref() ?? new CellKernel(module);
  spare = undefined;
  return kernel;
}

export function returnKernel(kernel: CellKernel): void {
  spare = new WeakRef(kernel);
}

export function* withKernel<T>(
  module: WebAssembly.Module,
  use: (kernel: CellKernel) => Work<T>,
): Work<T> {
  const kernel = takeKernel(module);
  const result = yield* use(kernel);
  returnKernel(kernel);
  return result;
}
