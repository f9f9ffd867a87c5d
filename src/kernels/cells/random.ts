// sfc64, which is quick with 64-bit integers.

let first: u64 = 0;
let second: u64 = 0;
let third: u64 = 0;
let counter: u64 = 0;

/** 2^-53. */
const UNIT: f64 = 1.1102230246251565e-16;
/** Rounds that spread a seed over the whole state. */
const WARM_UP: i32 = 16;

/** From three doubles in [0, 1). */
export function seed(one: f64, two: f64, three: f64): void {
  first = reinterpret<u64>(one);
  second = reinterpret<u64>(two);
  third = reinterpret<u64>(three);
  counter = 1;
  for (let round = 0; round < WARM_UP; round++) uniform();
}

/** In [0, 1), with 53 random bits. */
export function uniform(): f64 {
  const bits = first + second + counter;
  counter++;
  first = second ^ (second >> 11);
  second = third + (third << 3);
  third = rotl<u64>(third, 24) + bits;
  return f64(i64(bits >> 11)) * UNIT;
}
