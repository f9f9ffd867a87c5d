// The part of AssemblyScript's built-ins that the kernels use, so that they are type-checked like
// all other source.

type i32 = number;
type u8 = number;
type i16 = number;
type u16 = number;
type u32 = number;
type i64 = number;
type u64 = number;
type f64 = number;
type bool = boolean;

declare function i32(value: number | boolean): i32;
declare function u32(value: number): u32;
declare function i64(value: number): i64;
declare function u64(value: number): u64;
declare function f64(value: number): f64;

declare function load<T>(address: i32, constantOffset?: i32): T;
declare function store<T>(address: i32, value: T, constantOffset?: i32): void;
/** Evaluates both values, and takes the first if the condition holds. It compiles to no branch. */
declare function select<T>(ifTrue: T, ifFalse: T, condition: bool): T;
declare function min<T>(first: T, second: T): T;
declare function max<T>(first: T, second: T): T;
declare function abs<T>(value: T): T;
declare function trunc<T>(value: T): T;
declare function clz<T>(value: T): T;
declare function ctz<T>(value: T): T;
declare function rotl<T>(value: T, bits: T): T;
declare function reinterpret<T>(value: number): T;
declare function unreachable(): never;

declare const memory: {
  /** In pages of 64 KiB. */
  size(): i32;
  grow(pages: i32): i32;
  fill(address: i32, byte: u8, length: i32): void;
  copy(to: i32, from: i32, length: i32): void;
};

interface v128 {
  readonly lanes: unique symbol;
}

declare const v128: {
  and(first: v128, second: v128): v128;
  or(first: v128, second: v128): v128;
  andnot(first: v128, second: v128): v128;
  xor(first: v128, second: v128): v128;
  any_true(value: v128): bool;
};

declare const f64x2: {
  splat(value: f64): v128;
  extract_lane(value: v128, lane: i32): f64;
  replace_lane(value: v128, lane: i32, replacement: f64): v128;
  add(first: v128, second: v128): v128;
  sub(first: v128, second: v128): v128;
  mul(first: v128, second: v128): v128;
  gt(first: v128, second: v128): v128;
  lt(first: v128, second: v128): v128;
  neg(value: v128): v128;
  pmin(first: v128, second: v128): v128;
  pmax(first: v128, second: v128): v128;
};

declare const i32x4: {
  splat(value: i32): v128;
  add(first: v128, second: v128): v128;
  shl(value: v128, bits: i32): v128;
  shr_u(value: v128, bits: i32): v128;
  extract_lane(value: v128, lane: i32): i32;
};
declare const i64x2: {
  splat(value: i64): v128;
  sub(first: v128, second: v128): v128;
  extract_lane(value: v128, lane: i32): i64;
};
