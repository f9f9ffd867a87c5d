const double = new Float64Array(1);
const words = new Uint32Array(double.buffer);
/** Which half of a double holds its exponent. */
const HIGH_WORD = new Uint8Array(Uint16Array.of(1).buffer)[0];

/**
 * The L with 2^L <= x < 2^(L+1) for x > 0, read from the bits: `Math.log2` misrounds next to powers
 * of two.
 */
export function exponentOf(x: number): number {
  double[0] = x;
  const biased = words[HIGH_WORD] >>> 20;
  return biased === 0 ? exponentOf(x * 2 ** 64) - 64 : biased - 1023;
}

/** x * 2^exponent, also where 2^exponent is no double. */
export function timesPowerOfTwo(x: number, exponent: number): number {
  if (exponent === 0) return x;
  // Any double is 0 or infinite by then.
  const clamped = Math.max(-2200, Math.min(2200, exponent));
  const third = Math.trunc(clamped / 3);
  return x * powerOfTwo(third) * powerOfTwo(third) * powerOfTwo(clamped - 2 * third);
}

/** Built from bits, because engines may round `**`. For exponents from -1022 to 1023. */
function powerOfTwo(exponent: number): number {
  words[HIGH_WORD] = (exponent + 1023) << 20;
  words[1 - HIGH_WORD] = 0;
  return double[0];
}

/** The largest double below x. */
export function previousDouble(x: number): number {
  if (x === 0) return -Number.MIN_VALUE;
  double[0] = x;
  const step = x > 0 ? -1 : 1;
  const low = words[1 - HIGH_WORD] + step;
  words[1 - HIGH_WORD] = low;
  if (low !== low >>> 0) words[HIGH_WORD] += step;
  return double[0];
}

/** The least double above x. */
export function nextDouble(x: number): number {
  return -previousDouble(-x);
}
