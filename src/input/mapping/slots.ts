// What a mapping says about each slot of a box: the mins come first, and then the maxes or sizes.
import { SECONDS_A_DAY, Spelling } from "../../kernels/scan/opcodes.ts";
import { isSeconds, type Ratio, statedUnit, timeUnit } from "../values/durations.ts";
import { CLOCK_SPELLINGS, SPELLINGS_OF, type ValueKind } from "../values/times.ts";
import { isSized, type Mapping, type Unit } from "./mapping.ts";

export function isSizeSlot({ axes }: Mapping, slot: number): boolean {
  return slot >= axes.length && isSized(axes[slot - axes.length]);
}

/** From a value in this spelling to the unit of its axis. */
export function factorAt(mapping: Mapping, slot: number, spelling: number): Ratio {
  const { sizeUnit, spelledSizeUnit, isInDays } = mapping.axes[slot % mapping.axes.length];
  const ofSize = spelling === Spelling.number ? sizeUnit : spelledSizeUnit;
  let [times, over] = isSizeSlot(mapping, slot) && ofSize || [1, 1];
  if (spelling === Spelling.shortClock && unitOfShortClock(mapping, slot) === "minutes") over *= 60;
  return [times, isInDays ? over * SECONDS_A_DAY : over];
}

/** The spellings that mean the same as `own` does, on an axis of this kind. */
export function spellingsAt(mapping: Mapping, slot: number, own: number, kind: ValueKind): number {
  if (mapping.slots[slot]!.date) {
    return kind === "zoned" ? Spelling.zonedClock : CLOCK_SPELLINGS - Spelling.zonedClock;
  }
  return isSizeSlot(mapping, slot) || own === Spelling.shortClock ? own : SPELLINGS_OF[kind];
}

/** What the 9 in 9:30 counts, if a date or a unit tells. */
export function unitOfShortClock(mapping: Mapping, slot: number): "hours" | "minutes" | undefined {
  const ref = mapping.slots[slot]!;
  if (ref.date) return "hours";
  const [seconds] = (isSizeSlot(mapping, slot) ? timeUnit(ref) : statedUnit(ref)) ?? [];
  return ({ 3600: "hours", 60: "minutes" } as const)[seconds as 60];
}

/** The unit of a volume, where the axes tell it. `box` is the first one. */
export function volumeUnitOf(
  { axes, chromosome, rules }: Mapping,
  kinds: ValueKind[],
  box: Float64Array,
): Unit | undefined {
  if (axes.length === 2) {
    if (rules.globe) return "km2";
    return axes.map(({ role }) => role).sort().join() === "latitude,longitude" ? "deg2" : undefined;
  }
  if (axes.length > 2) return undefined;
  if (chromosome) return box[0] % 1 || box[1] % 1 ? undefined : "bp";
  if (kinds[0] !== "number") return kinds[0] === "day" ? "day" : "s";
  const { low, high = low } = axes[0];
  return isSeconds(timeUnit(low)) && (isSized(axes[0]) || isSeconds(timeUnit(high)))
    ? "s"
    : undefined;
}

export function hasOwnDate({ slots, axes }: Mapping, slot: number): boolean {
  const date = slots[slot]?.date;
  return date !== undefined && date.name !== slots[slot % axes.length]!.date?.name;
}
