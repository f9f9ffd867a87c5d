// From a number of an axis back to the way that its input is written.
import { SECONDS_A_DAY } from "../../kernels/scan/opcodes.ts";
import type { ValueKind } from "./times.ts";

/** As many as the scanner reads. */
const MOST_DECIMALS = 15;

/** A time as ISO 8601 or H:MM:SS, with the fewest decimals that read back as the same double. */
export function inOwnTerms(value: number, kind: ValueKind): number | string {
  if (kind === "number" || !Number.isFinite(value)) return value;
  if (kind === "day") return isoText(SECONDS_A_DAY * value).split("T")[0];
  const whole = Math.floor(value);
  const text = kind === "clock" ? clockText(whole) : isoText(whole);
  return text + decimalsOf(value, whole) + (kind === "zoned" ? "Z" : "");
}

/** Without decimals or a zone. */
function isoText(whole: number): string {
  return new Date(1000 * whole).toISOString().slice(0, -".000Z".length);
}

function clockText(whole: number): string {
  const parts = [whole / 3600, whole / 60 % 60, whole % 60];
  return parts.map((part) => String(Math.floor(part)).padStart(2, "0")).join(":");
}

function decimalsOf(value: number, whole: number): string {
  if (value === whole) return "";
  const fraction = value - whole;
  let decimals = 1;
  while (decimals < MOST_DECIMALS && whole + Number(fraction.toFixed(decimals)) !== value) {
    decimals++;
  }
  return fraction.toFixed(decimals).slice(1);
}
