import { attributesIn } from "../values/attributes.ts";
import { asText, hexOf, type Path, valueAt } from "../values/values.ts";
import type { FieldRef } from "./field.ts";
import { GFF_COLUMNS } from "./fixed_columns.ts";
import type { Parent } from "./parent.ts";

/** What syntax knows about a record besides its values. */
export interface Nesting {
  parent?: Parent;
  /** Its place in its list, from 0. */
  index?: number;
  /** A number as the input spells it. */
  textAt?(ref: FieldRef): string;
}

export const ATTRIBUTES_PATH: Path = [GFF_COLUMNS.length - 1];

/** The value of a field of the record, or of the objects around it. */
export function fieldAt(record: unknown, ref: FieldRef, nesting?: Nesting): unknown {
  if (!ref.isOuter) return valueAt(record, ref);
  return nesting?.parent?.valueOf(ref.name, nesting.index);
}

/** The values of a field that labels a record. Only an attribute may have several. */
export function labelsAt(record: unknown, ref: FieldRef, nesting?: Nesting): unknown[] {
  const key = ref.attribute ?? ref.attributeIfAny;
  if (key !== undefined) {
    const values = attributesIn(asText(valueAt(record, { path: ATTRIBUTES_PATH }))).get(key);
    if (values) return values.length > 1 ? [...new Set(values)] : values;
    if (ref.attribute !== undefined) return [undefined];
  }
  return [labelOf(fieldAt(record, ref, nesting), ref, nesting)];
}

/** An integer that no double holds stays text. */
export function labelOf(value: unknown, ref: FieldRef, nesting?: Nesting): unknown {
  if (typeof value === "bigint") {
    return Number.isSafeInteger(Number(value)) ? Number(value) : `${value}`;
  }
  if (value instanceof Date) return asText(value);
  if (value instanceof Uint8Array) return `\\x${hexOf(value)}`;
  const isRounded = typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER;
  return isRounded && !ref.isOuter ? nesting?.textAt?.(ref) ?? value : value;
}
