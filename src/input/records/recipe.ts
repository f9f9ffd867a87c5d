import { CLOCK_SPELLINGS } from "../meaning/clocks.ts";
import { isSeconds, statedUnit, timeUnit } from "../meaning/durations.ts";
import { hasWindow, type ReadSettings } from "../meaning/options.ts";
import {
  type Axis,
  isSized,
  type Plan,
  type Ratio,
  type Ref,
  slotsOf,
  type Unit,
} from "../meaning/plan.ts";
import { SECONDS_A_DAY, Spelling, SPELLINGS_OF, type ValueKind } from "../meaning/times.ts";
import type { BoxRules } from "../scan/box_rules.ts";

/** A plan whose axes are in the order of the job's first box. */
export interface Recipe {
  plan: Plan;
  axes: Axis[];
  /** Per axis, its place in the plan. */
  order: number[];
  slots: (Ref | undefined)[];
  rules: BoxRules;
  /** Per slot, what the last record had there. An infinite or open end is of no kind. */
  kinds: (ValueKind | undefined)[];
  spellings: number[];
}

export function recipeOf(plan: Plan, order: number[], settings: ReadSettings): Recipe {
  const axes = order.map((place) => plan.axes[place]);
  const { discrete = false, reference, unordered, globe } = settings;
  const { chromosome, isOneBased = false, mayBeFractional } = plan;
  const arePositions = chromosome !== undefined && !mayBeFractional;
  const rules: BoxRules = {
    // A direction belongs to the job's axis, wherever a later record has its field.
    kinds: (reference ? plan.axes : axes).map(({ kind }) => kind),
    integers: discrete || arePositions || isOneBased,
    closed: discrete && !chromosome && !isOneBased,
    nonnegative: arePositions,
    oneBased: isOneBased,
    unordered,
    globe,
    open: hasWindow(settings) && !reference && !plan.outline,
    reference: !reference ? [] : axes.map((_, axis) => {
      return reference === "auto" ? NaN : reference[axis] ?? reference[0];
    }),
  };
  const slots = slotsOf(axes);
  const kinds = slots.map((): ValueKind => "number");
  return { plan, axes, order, slots, rules, kinds, spellings: slots.map(() => Spelling.number) };
}

export function isSizeSlot({ axes }: Recipe, slot: number): boolean {
  return slot >= axes.length && isSized(axes[slot - axes.length]);
}

/** From a value that is spelled as the last record's was, to the unit of its axis. */
export function factorAt(recipe: Recipe, slot: number): Ratio {
  const { sizeUnit, isInDays } = recipe.axes[slot % recipe.axes.length];
  const spelling = recipe.spellings[slot];
  let [times, over] = spelling === Spelling.number && isSizeSlot(recipe, slot) && sizeUnit ||
    [1, 1];
  if (spelling === Spelling.shortClock && unitOfShortClock(recipe, slot) === "minutes") over = 60;
  return [times, isInDays ? over * SECONDS_A_DAY : over];
}

/** The spellings that the parser would read as it has read the last record's value. */
export function spellingsAt(recipe: Recipe, slot: number, kind: ValueKind): number {
  const own = recipe.spellings[slot];
  if (recipe.slots[slot]!.date) {
    return kind === "zoned" ? Spelling.zonedClock : CLOCK_SPELLINGS - Spelling.zonedClock;
  }
  return isSizeSlot(recipe, slot) || own === Spelling.shortClock ? own : SPELLINGS_OF[kind];
}

/** What the 9 in 9:30 counts, if a date or a unit tells. */
export function unitOfShortClock(recipe: Recipe, slot: number): "hours" | "minutes" | undefined {
  const ref = recipe.slots[slot]!;
  if (ref.date) return "hours";
  const [seconds] = (isSizeSlot(recipe, slot) ? timeUnit(ref) : statedUnit(ref)) ?? [];
  return ({ 3600: "hours", 60: "minutes" } as const)[seconds as 60];
}

/** The unit of a volume, where the axes tell it. `box` is the first one. */
export function unitOf(
  { axes, plan, rules }: Recipe,
  kinds: ValueKind[],
  box: Float64Array,
): Unit | undefined {
  if (axes.length === 2) {
    if (rules.globe) return "km2";
    return axes.map(({ role }) => role).sort().join() === "latitude,longitude" ? "deg2" : undefined;
  }
  if (axes.length > 2) return undefined;
  if (plan.chromosome) return box[0] % 1 || box[1] % 1 ? undefined : "bp";
  if (kinds[0] !== "number") return kinds[0] === "day" ? "day" : "s";
  const { low, high = low } = axes[0];
  return isSeconds(timeUnit(low)) && (isSized(axes[0]) || isSeconds(timeUnit(high)))
    ? "s"
    : undefined;
}
