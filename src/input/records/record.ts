import { attributesIn } from "../meaning/attributes.ts";
import { GFF_COLUMNS } from "../meaning/genomes.ts";
import type { Ref } from "../meaning/plan.ts";
import { asText, hexOf, valueAt } from "../meaning/values.ts";
import type { Surroundings } from "./surroundings.ts";

/** What syntax knows about a record besides its values. */
export interface Whereabouts {
  around?: Surroundings;
  /** Its place in its list, from 0. */
  index?: number;
  /** A number as the input spells it. */
  textAt?(ref: Ref): string;
}

export const ATTRIBUTES_PATH: Ref["path"] = [GFF_COLUMNS.length - 1];

/** The value of a field of the record, or of the objects around it. */
export function fieldAt(record: unknown, ref: Ref, whereabouts?: Whereabouts): unknown {
  if (!ref.isOuter) return valueAt(record, ref);
  return whereabouts?.around?.valueOf(ref.name, whereabouts.index);
}

/** The values of a field that labels a record. Only an attribute may have several. */
export function labelsAt(record: unknown, ref: Ref, whereabouts?: Whereabouts): unknown[] {
  const key = ref.attribute ?? ref.attributeIfAny;
  if (key !== undefined) {
    const values = attributesIn(asText(valueAt(record, { path: ATTRIBUTES_PATH }))).get(key);
    if (values) return values.length > 1 ? [...new Set(values)] : values;
    if (ref.attribute !== undefined) return [undefined];
  }
  return [labelOf(fieldAt(record, ref, whereabouts), ref, whereabouts)];
}

/** An integer that no double holds stays text. */
export function labelOf(value: unknown, ref: Ref, whereabouts?: Whereabouts): unknown {
  if (typeof value === "bigint") {
    return Number.isSafeInteger(Number(value)) ? Number(value) : `${value}`;
  }
  if (value instanceof Date) return asText(value);
  if (value instanceof Uint8Array) return `\\x${hexOf(value)}`;
  const isRounded = typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER;
  return isRounded && !ref.isOuter ? whereabouts?.textAt?.(ref) ?? value : value;
}
