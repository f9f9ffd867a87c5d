// The words above and below a picture.
import type { Comparison } from "../job/answers.ts";
import type { Result } from "../job/result.ts";
import type { Gaps } from "./gaps.ts";

/** Of an exact number in a caption. */
const EXACT_DIGITS = 6;
/** In characters. */
const MAX_SEED_LENGTH = 24;

export interface Heading {
  title: string;
  subtitle: string;
}

export function whole(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

function measureIn(dimensions: number): string {
  return ["Length", "Area"][dimensions - 1] ?? "Volume";
}

/** One more than epsilon leaves sure. */
function digitsAt(epsilon: number): number {
  return Math.min(15, 2 - Math.floor(Math.log10(epsilon)));
}

function rounded(value: number, digits: number): string {
  return String(Number(value.toPrecision(digits)));
}

function unitText({ unit }: Result | Comparison): string {
  return unit ? ` ${unit.replace("2", "²")}` : "";
}

function shareOfWindow(fraction: number | null | undefined, digits: number): string {
  return typeof fraction !== "number" ? "" : `, ${rounded(100 * fraction, digits)}% of the window`;
}

function chance({ epsilon, delta, seed }: Result | Comparison): string {
  return `except with probability ${delta} (ε = ${epsilon}, seed ${
    seed.slice(0, MAX_SEED_LENGTH)
  })`;
}

export function unionHeading(result: Result): Heading {
  const { epsilon, log10Volume } = result;
  const digits = result.exact ? EXACT_DIGITS : digitsAt(epsilon);
  /** A number that no double holds is the volume over `divisor`. */
  const shown = (value: number | null, divisor: number): string => {
    if (value !== null) return rounded(value, digits);
    return `10^${(log10Volume! - Math.log10(divisor)).toFixed(digits)}`;
  };
  const volume = shown(result.volume, 1) + unitText(result) +
    shareOfWindow(result.fraction, digits);
  if (result.exact) {
    return { title: `${measureIn(result.dimensions)} of the union = ${volume}`, subtitle: "exact" };
  }
  const interval = `${shown(result.lower, 1 + epsilon)} and ${shown(result.upper, 1 - epsilon)}`;
  return {
    title: `${measureIn(result.dimensions)} of the union ≈ ${volume}`,
    subtitle: `between ${interval}, ${chance(result)}`,
  };
}

export function pairHeading(comparison: Comparison, dimensions: number): Heading {
  const { a, b, intersection, union, jaccard, fraction, exact } = comparison;
  const digits = exact ? EXACT_DIGITS : digitsAt(comparison.epsilon);
  const shown = (value: number): string => `${exact ? "=" : "≈"} ${rounded(value, digits)}`;
  const volumes = `A ${shown(a)}, B ${shown(b)}, union ${shown(union)}`;
  const accuracy = exact ? "" : `; within their bounds, ${chance(comparison)}`;
  return {
    title: `${measureIn(dimensions)} in both ${shown(intersection)}${
      unitText(comparison)
    }, Jaccard ${shown(jaccard!)}`,
    subtitle: volumes + shareOfWindow(fraction, digits) + accuracy,
  };
}

interface Counts {
  dimensions: number;
  drawn: number;
  solid: number;
  flat: number;
  skipped: number;
  isClipped: boolean;
  gaps?: Gaps;
}

/** All that the picture leaves out. */
export function omissions(
  { dimensions, drawn, solid, flat, skipped, isClipped, gaps }: Counts,
): string[] {
  const notes: string[] = [];
  if (dimensions > 2) {
    notes.push(
      `A projection of ${dimensions} dimensions onto two: ` +
        "what overlaps here need not overlap in space.",
    );
  }
  if (isClipped) notes.push("The dashed line is the window. Boxes are clipped to it.");
  if (drawn === solid) notes.push(`Every solid box is drawn: ${whole(solid)}.`);
  else {
    notes.push(
      `${whole(drawn)} of ${whole(solid)} boxes are drawn, half of them the largest; ` +
        "the rest are left out. The numbers are of all.",
    );
  }
  if (gaps) {
    const share = gaps.drawn.length < gaps.count
      ? `the largest ${whole(gaps.drawn.length)} of `
      : "";
    const whose = dimensions > 2 ? " of the projection" : "";
    notes.push(`Gaps${whose} are yellow: ${share}${whole(gaps.count)}.`);
  }
  const unseen = isClipped ? "Boxes that are flat or outside the window" : "Flat boxes left out";
  if (flat > 0) notes.push(`${unseen}: ${whole(flat)}.`);
  if (skipped > 0) notes.push(`Bad records skipped: ${whole(skipped)}.`);
  return notes;
}
