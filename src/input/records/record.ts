import { attributesIn } from "../meaning/attributes.ts";
import type { Ref } from "../meaning/plan.ts";
import { asText, valueAt } from "../meaning/values.ts";
import type { Surroundings } from "./surroundings.ts";

/** What syntax knows about a record besides its values. */
export interface Whereabouts {
  around?: Surroundings;
  /** A number as the input spells it. */
  textAt?(ref: Ref): string;
}

/** The value of a field that labels a record. An integer that no double holds stays text. */
export function labelAt(record: unknown, ref: Ref, whereabouts?: Whereabouts): unknown {
  if (ref.isOuter) return whereabouts?.around?.valueOf(ref.name);
  const value = valueAt(record, ref);
  if (ref.attribute !== undefined) return attributesIn(asText(value))[ref.attribute];
  if (typeof value === "bigint") {
    return Number.isSafeInteger(Number(value)) ? Number(value) : `${value}`;
  }
  if (value instanceof Date) return asText(value);
  const isRounded = typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER;
  return isRounded ? whereabouts?.textAt?.(ref) ?? value : value;
}
