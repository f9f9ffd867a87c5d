import { InputError } from "../../../base/errors.ts";

/** A double has no exponent with more digits. */
const DECIMAL = /^(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d{1,4}))?$/i;

/** More decimal digits than a double holds. */
const QUOTIENT_DIGITS = 25;

/**
 * A weight such as 0.75 or 2/3, and 1 less it. Both are worked out in whole numbers, and so are
 * right to a double's precision. Nothing if the text is no probability.
 */
export function chancesIn(weight: string): number[] | undefined {
  const parts = weight.split("/").map((part) => DECIMAL.exec(part));
  if (parts.length > 2 || parts.includes(null)) return undefined;
  const [top, bottom = { digits: 1n, power: 0 }] = parts.map((part) => {
    const [, whole, decimals, exponent = "0"] = part!;
    return { digits: BigInt(whole + decimals), power: Number(exponent) - decimals.length };
  });
  const numerator = top.digits * 10n ** BigInt(Math.max(0, top.power - bottom.power));
  const denominator = bottom.digits * 10n ** BigInt(Math.max(0, bottom.power - top.power));
  if (denominator === 0n || numerator > denominator) return undefined;
  const places = String(denominator).length + QUOTIENT_DIGITS;
  return [numerator, denominator - numerator].map((share) => {
    const chance = Number(`${share * 10n ** BigInt(places) / denominator}e-${places}`);
    if (chance > 0 || share === 0n) return chance;
    throw new InputError("this weight is too near 0 or 1 for a double, which would make it that");
  });
}
