// What becomes of a cell that no box can change any more.
import { addVolume, half, hasCorner, REACH, terms } from "./layout.ts";
import { volumeOf } from "./measures.ts";
import { isPiece, MERGE, minReliable, question } from "./questions.ts";

/** Whether a piece waits at `terms`, as its mins and then its maxes. Each half is padded. */
export let hasPiece: bool = false;
export let pieceState: i32 = 0;

export function forgetPiece(): void {
  hasPiece = false;
}

/** Gives a reach of two halves to the total of its state, or makes it a piece. */
export function settle(state: i32, reach: i32): void {
  if (state === 0 || (question >= MERGE && !isPiece(state))) return;
  if (question < MERGE) {
    addVolume(state, soundVolume(reach));
    return;
  }
  for (let face = 0; face < half; face += 16) {
    const high = load<v128>(reach + face);
    store<v128>(terms + face, f64x2.neg(load<v128>(reach + half + face)));
    store<v128>(terms + half + face, high);
  }
  hasPiece = true;
  pieceState = state;
}

/** The same for the part of a cell that a box covers. */
export function settleInside(state: i32, cell: i32, box: i32): void {
  for (let face = 0; face < 2 * half; face += 16) {
    const reach = load<v128>(cell + face, REACH);
    const isShared = hasCorner && face >= half;
    store<v128>(terms + face, isShared ? reach : f64x2.pmin(reach, load<v128>(box + face)));
  }
  settle(state, terms);
}

export function isReliable(volume: f64): bool {
  return volume > minReliable && volume < Infinity;
}

/** 2^256. A product of two numbers between it and its inverse is a normal double. */
const STEP: f64 = 1.157920892373162e77;
/** The powers of `STEP` that `withinStep` has taken out. */
let powers: i32 = 0;

function withinStep(x: f64): f64 {
  for (; x > STEP; powers++) x /= STEP;
  for (; x < 1 / STEP && x > 0; powers--) x *= STEP;
  return x;
}

/** Right also where a product of some of the sides is no double. */
export function soundVolume(reach: i32): f64 {
  let volume = volumeOf(reach);
  if (isReliable(volume)) return volume;
  volume = 1;
  powers = 0;
  for (let at = reach; at < reach + half; at += 8) {
    let side = load<f64>(at) + load<f64>(at + half);
    if (side === Infinity) {
      side = load<f64>(at) / STEP + load<f64>(at + half) / STEP;
      powers++;
    }
    volume = withinStep(volume * withinStep(side));
  }
  for (; powers > 0; powers--) volume *= STEP;
  for (; powers < 0; powers++) volume /= STEP;
  return volume;
}
