// SplitMix64: its n-th number is a hash of n, so any thread can draw any part of a sample.

export const GOLDEN: u64 = 0x9e3779b97f4a7c15;
/** 2^-53. */
export const UNIT: f64 = 1.1102230246251565e-16;

export function mix(state: u64): u64 {
  state = (state ^ (state >> 30)) * 0xbf58476d1ce4e5b9;
  state = (state ^ (state >> 27)) * 0x94d049bb133111eb;
  return state ^ (state >> 31);
}
