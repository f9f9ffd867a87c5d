// One step of the recursion. The largest box of a cell is its pivot; what lies outside the pivot is
// cut into a slab for each face. This is Quick Hypervolume (Russo and Francisco; Jaszkiewicz) for
// any boxes. A cell that is much wider than its boxes is halved instead.
import {
  ABOVE,
  above,
  addVolume,
  bounds,
  boxBytes,
  copyVectors,
  COUNT,
  counts,
  CUT_BYTES,
  CUTS_END,
  half,
  hasCorner,
  INNER_STATE,
  NEXT_CUT,
  opposite,
  PARENT,
  PIVOT,
  REACH,
  SHARE,
  sides,
  STATE,
  toCuts,
  toList,
  UNIT_SHARE,
  WEIGHT,
} from "./layout.ts";
import { countBeyond, findBounds, largestVolume } from "./measures.ts";
import {
  finalState,
  isPiece,
  mattersInside,
  MERGE,
  question,
  stateInside,
  UNION,
} from "./questions.ts";
import { isReliable, settle, settleInside } from "./settle.ts";

/** With fewer boxes, finding where to halve costs more than it saves. */
export const MIN_HALVED: i32 = 32;
/** Halving pays if the cell is this many mean sides wide, so that few boxes are cut. */
const WIDE: f64 = 3;

/** Shrinks a cell that nothing covers yet to its boxes. */
export function tighten(cell: i32): void {
  findBounds(cell);
  if (load<i32>(cell, STATE) === 0) copyVectors(cell + REACH, bounds, 2 * half);
}

/** Plans one cut through the middle, if that pays. `tighten` must have run. */
export function planHalving(cell: i32): bool {
  const count = load<i32>(cell, COUNT);
  let widest = WIDE;
  let face = -1;
  for (let axis = 0; axis < half; axis += 8) {
    const side = load<f64>(bounds + axis) + load<f64>(bounds + half + axis);
    const width = f64(count) * side / load<f64>(sides + axis);
    if (!(width > widest)) continue;
    widest = width;
    face = axis;
  }
  if (face < 0) return false;
  // The cut lies on a box's face, so it is an integer if they are, and follows skewed boxes.
  const place = nearestReach(cell, face);
  if (place >= load<f64>(bounds + face)) return false;
  const cut = cell + toCuts;
  store<i32>(cut, face);
  store<i32>(cut, count, 4);
  store<f64>(cut, place, 8);
  schedule(cell, cut + CUT_BYTES, 0, load<i32>(cell, STATE));
  store<f64>(cell, load<f64>(cell, SHARE) / (2 * sizeOf(count)), UNIT_SHARE);
  return true;
}

/** One of so many reaches mostly lies near enough to the middle. */
const PROBES: i32 = 8;

/** Of a few boxes' reaches on a face, the one that is nearest to the middle of `bounds`. */
function nearestReach(cell: i32, face: i32): f64 {
  const high = load<f64>(bounds + face);
  const middle = high / 2 - load<f64>(bounds + half + face) / 2;
  const step = 4 * (load<i32>(cell, COUNT) / PROBES);
  let nearest = high;
  for (let probe = 0; probe < PROBES; probe++) {
    const reach = load<f64>(load<i32>(cell + toList + probe * step) + face);
    if (abs<f64>(reach - middle) < abs<f64>(nearest - middle)) nearest = reach;
  }
  return nearest;
}

/** A guess at the work in a cell with this many boxes. */
function sizeOf(count: i32): f64 {
  return f64(count) * f64(count);
}

/** Plans the cuts along the pivot's faces. A later slab is thinner, so the fullest comes last. */
export function planAround(cell: i32, pivot: i32): void {
  const state = load<i32>(cell, STATE);
  const inner = stateInside(state, pivot);
  const first = cell + toCuts;
  let end = first;
  let size: f64 = 0;
  countBeyond(cell, pivot);
  for (let face = 0; face < boxBytes; face += 8) {
    const place = load<f64>(pivot + face);
    const beyond = load<i32>(counts + face);
    if (place >= load<f64>(cell + face, REACH)) continue;
    if (beyond === 0 && !isPiece(state)) {
      // A slab without boxes needs no cell, unless it is a piece.
      if (state !== 0) settleSlab(cell, face, place);
      store<f64>(cell + face, place, REACH);
      continue;
    }
    let cut = end;
    for (; cut > first && load<i32>(cut - CUT_BYTES, 4) > beyond; cut -= CUT_BYTES) {
      store<v128>(cut, load<v128>(cut - CUT_BYTES));
    }
    store<i32>(cut, face);
    store<i32>(cut, beyond, 4);
    store<f64>(cut, place, 8);
    end += CUT_BYTES;
    size += sizeOf(beyond);
  }
  if (inner !== finalState) size += sizeOf(load<i32>(cell, COUNT));
  else if (question < MERGE && isReliable(largestVolume)) addVolume(inner, largestVolume);
  else settleInside(inner, cell, pivot);
  schedule(cell, end, pivot, inner);
  store<f64>(cell, load<f64>(cell, SHARE) / (size + 1), UNIT_SHARE);
}

/** Settles the part of the cell beyond a place on a face. */
function settleSlab(cell: i32, face: i32, place: f64): void {
  const back = cell + REACH + opposite(face);
  const reach = load<f64>(back);
  store<f64>(back, -place);
  settle(load<i32>(cell, STATE), cell + REACH);
  store<f64>(back, reach);
}

function schedule(cell: i32, cutsEnd: i32, pivot: i32, innerState: i32): void {
  store<i32>(cell, cell + toCuts, NEXT_CUT);
  store<i32>(cell, cutsEnd, CUTS_END);
  store<i32>(cell, pivot, PIVOT);
  store<i32>(cell, innerState, INNER_STATE);
  store<i32>(cell, above(cell, load<i32>(cell, COUNT)), ABOVE);
}

/** Makes the cell's next cut. The slab beyond it becomes the cell above, which is returned. */
export function cutOff(cell: i32): i32 {
  const cut = load<i32>(cell, NEXT_CUT);
  const face = load<i32>(cut);
  const back = opposite(face);
  const place = load<f64>(cut, 8);
  const child = load<i32>(cell, ABOVE);
  const list = cell + toList;
  const end = list + 4 * load<i32>(cell, COUNT);
  // No branch: which side a box takes cannot be predicted.
  let childEnd = child + toList;
  if (hasCorner) {
    for (let entry = list; entry < end; entry += 4) {
      const box = load<i32>(entry);
      store<i32>(childEnd, box);
      childEnd += i32(load<f64>(box + face) > place) << 2;
    }
  } else {
    let ownEnd = list;
    for (let entry = list; entry < end; entry += 4) {
      const box = load<i32>(entry);
      store<i32>(childEnd, box);
      store<i32>(ownEnd, box);
      childEnd += i32(load<f64>(box + face) > place) << 2;
      ownEnd += i32(load<f64>(box + back) > -place) << 2;
    }
    store<i32>(cell, (ownEnd - list) >> 2, COUNT);
  }
  copyVectors(child + REACH, cell + REACH, 2 * half);
  store<f64>(child + back, -place, REACH);
  store<f64>(cell + face, place, REACH);
  store<i32>(cell, cut + CUT_BYTES, NEXT_CUT);

  const share = load<f64>(cell, UNIT_SHARE) * sizeOf(load<i32>(cut, 4));
  store<i32>(child, cell, PARENT);
  store<i32>(child, (childEnd - child - toList) >> 2, COUNT);
  store<i32>(child, load<i32>(cell, STATE), STATE);
  store<f64>(child, share, SHARE);
  store<f64>(child, load<f64>(cell, WEIGHT), WEIGHT);
  store<f64>(cell, load<f64>(cell, SHARE) - share, SHARE);
  return child;
}

/** Makes the cell what its cuts have left. False if nothing is left to do there. */
export function turnInside(cell: i32): bool {
  let state = load<i32>(cell, INNER_STATE);
  const pivot = load<i32>(cell, PIVOT);
  if (question === UNION || pivot === 0) return state !== finalState;
  const list = cell + toList;
  let kept = list;
  for (
    let entry = list;
    entry < list + 4 * load<i32>(cell, COUNT) && state !== finalState;
    entry += 4
  ) {
    const box = load<i32>(entry);
    if (!mattersInside(box, pivot)) continue;
    if (covers(box, cell)) {
      state = stateInside(state, box);
      if (state === finalState) settle(state, cell + REACH);
    } else {
      store<i32>(kept, box);
      kept += 4;
    }
  }
  store<i32>(cell, (kept - list) >> 2, COUNT);
  store<i32>(cell, state, STATE);
  return state !== finalState;
}

function covers(box: i32, cell: i32): bool {
  let short = i64x2.splat(0);
  for (let face = 0; face < boxBytes; face += 16) {
    short = v128.or(short, f64x2.lt(load<v128>(box + face), load<v128>(cell + face, REACH)));
  }
  return !v128.any_true(short);
}
