// From a number of an axis back to the way that its input is written.
import { InputError } from "../../base/errors.ts";
import { SECONDS_A_DAY } from "../../kernels/scan/opcodes.ts";
import { FIRST_SECOND, LAST_SECOND, type ValueKind } from "./times.ts";
import { isTimestamp, type Zone } from "./zone.ts";

/** As many as the scanner reads. */
const MAX_DECIMALS = 15;

/** A number as it is, and a time as `timeText` writes it. Throws for a time that it cannot. */
export function inOwnTerms(value: number, kind: ValueKind, zone?: Zone): number | string {
  if (kind === "number" || !Number.isFinite(value)) return value;
  const text = zone && isTimestamp(kind) ? textInZone(value, zone) : timeText(value, kind);
  if (text !== undefined) return text;
  const range = kind === "clock" ? "from 00:00:00 on" : "in the years 0 to 9999";
  throw new InputError(
    `the time ${value}, in ${
      kind === "day" ? "days" : "seconds"
    }, cannot be written; give --within with ends ${range}`,
  );
}

/** In UTC where the offset is no whole number of minutes, as before there were zones. */
function textInZone(instant: number, zone: Zone): string | undefined {
  const offset = zone.offsetAt(instant);
  if (offset % 60 !== 0) return timeText(instant, "zoned");
  const text = timeText(instant + offset, "local");
  return text &&
    `${text}${offset < 0 ? "-" : "+"}${clockText(Math.abs(offset)).slice(0, -":00".length)}`;
}

/** Hours of up to nine digits are read back. */
const MAX_CLOCK = 3600 * 1e9;

/**
 * ISO 8601 or H:MM:SS, with the fewest decimals that read back as the same double; nothing if none
 * would.
 */
export function timeText(value: number, kind: ValueKind): string | undefined {
  const seconds = kind === "day" ? SECONDS_A_DAY * value : value;
  const [carry, decimals] = decimalsOf(seconds);
  const whole = Math.floor(seconds) + carry;
  if (kind === "clock") {
    return whole >= 0 && whole < MAX_CLOCK ? clockText(whole) + decimals : undefined;
  }
  const zone = kind === "zoned" ? "Z" : "";
  // The end of the calendar's last day.
  if (seconds === LAST_SECOND + 1 && kind !== "day") return `9999-12-31T24:00:00${zone}`;
  if (!(whole >= FIRST_SECOND && whole <= LAST_SECOND)) return undefined;
  return kind === "day" ? isoText(whole).split("T")[0] : isoText(whole) + decimals + zone;
}

/** Without decimals or a zone. */
function isoText(whole: number): string {
  return new Date(1000 * whole).toISOString().slice(0, -".000Z".length);
}

function clockText(whole: number): string {
  const parts = [whole / 3600, whole / 60 % 60, whole % 60];
  return parts.map((part) => String(Math.floor(part)).padStart(2, "0")).join(":");
}

/** 1 if the fraction rounds up to a whole second, else 0; and its text from the point on. */
function decimalsOf(value: number): [carry: number, text: string] {
  const whole = Math.floor(value);
  if (value === whole) return [0, ""];
  const fraction = value - whole;
  let decimals = 1;
  while (decimals < MAX_DECIMALS && whole + Number(fraction.toFixed(decimals)) !== value) {
    decimals++;
  }
  const text = fraction.toFixed(decimals);
  return [Number(text[0]), text.slice(1).replace(/\.?0*$/, "")];
}
