// What is asked of the boxes. A cell's state says what covers all of it, and 0 is nothing. Its
// volume goes to the total of its state once no box in it could change that.
import { boxBytes, boxes, stack, STATE } from "./layout.ts";

/** The states are: covered; in that many boxes; in A (1), B (2) or both; in that box alone. */
export const UNION: i32 = 0;
export const DEPTH: i32 = 1;
export const COMPARISON: i32 = 2;
export const CONTRIBUTIONS: i32 = 3;
/** In that box, and in none before it. */
export const ADDITIONS: i32 = 4;
/**
 * For these two, the states count boxes, and a cell in some of them is a piece. For gaps they count
 * from 1, since a cell in state 0 may be shrunk to its boxes.
 */
export const MERGE: i32 = 5;
export const GAPS: i32 = 6;

export let question: i32 = UNION;
/** The state that no further box changes. */
export let finalState: i32 = 1;
/** For a comparison, the first box of B. */
let firstOfB: i32 = 0;

/** The states of pieces. */
export let firstPiece: i32 = 1;
let lastPiece: i32 = 1;

export function askPieces(first: i32, last: i32): void {
  firstPiece = first;
  lastPiece = last;
}

export function isPiece(state: i32): bool {
  return question >= MERGE && state >= firstPiece && state <= lastPiece;
}

/** A product of sides that is at most this may have lost digits on its way. */
export let minReliable: f64 = 0;

/** The last of the `states` is the final one. */
export function ask(kind: i32, states: i32, boxesOfA: i32, least: f64): void {
  minReliable = least;
  store<i32>(stack, kind === GAPS ? 1 : 0, STATE);
  question = kind;
  finalState = states - 1;
  firstOfB = boxes + boxBytes * boxesOfA;
}

export function stateInside(state: i32, box: i32): i32 {
  if (question === COMPARISON) return state | (box < firstOfB ? 1 : 2);
  if (question !== CONTRIBUTIONS && question !== ADDITIONS) return state + 1;
  const own = (box - boxes) / boxBytes + 1;
  if (state === 0) return own;
  return question === ADDITIONS ? min<i32>(state, own) : finalState;
}

/** Whether a box can change the state inside the pivot. */
export function mattersInside(box: i32, pivot: i32): bool {
  if (question === ADDITIONS) return box < pivot;
  return question === COMPARISON ? (box < firstOfB) !== (pivot < firstOfB) : box !== pivot;
}
