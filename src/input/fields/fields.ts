// A record's values, and the ways to name one.
import { InputError, LimitError, quote } from "../../base/errors.ts";
import { MAX_DIMENSIONS } from "../../base/limits.ts";
import { plainName } from "./names.ts";

/** The way to a value inside a record, and its name for messages. */
export interface Ref {
  path: (string | number)[];
  name: string;
}

/** A column or key with its value in one record. `isNamed` is false for a column without a header. */
export interface Field extends Ref {
  value: unknown;
  isNamed: boolean;
}

export function isVector(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !isVector(value);
}

/** The fields of a JSON record, or of an object or array inside one. */
export function fieldsOf(value: unknown, parent: Ref = { path: [], name: "" }): Field[] {
  if (isObject(value)) {
    return Object.entries(value).map(([key, value]) => ({
      path: [...parent.path, key],
      name: key,
      value,
      isNamed: true,
    }));
  }
  if (!isVector(value)) return [];
  checkDimensions(value.length / 2);
  return Array.from(value, (value, index) => {
    const name = parent.name ? `${parent.name}[${index}]` : String(index + 1);
    return { path: [...parent.path, index], name, value, isNamed: false };
  });
}

export function valueAt(record: unknown, { path }: Ref): unknown {
  return path.reduce(
    (value, key) => (value as Record<string | number, unknown> | undefined)?.[key],
    record,
  );
}

export function checkDimensions(dimensions: number): void {
  if (dimensions > MAX_DIMENSIONS) {
    throw new LimitError("a box has more than the limit of 1,024 dimensions");
  }
}

/** The field with this name or 1-based position. In a JSON record, `a.b` names a key of a nested object. */
export function findField(fields: Field[], wanted: string | number): Field | undefined {
  const named = fields.filter((field) => field.isNamed), text = String(wanted);
  if (typeof wanted === "string") {
    const exact = named.filter(({ name }) => name === text);
    const matches = exact.length > 0
      ? exact
      : named.filter(({ name }) => plainName(name) === plainName(text));
    // Digits mean a position: pandas writes headers such as 0,1,2,3.
    if (!/^\d+$/.test(text) || +text > fields.length) {
      if (matches.length > 1) {
        throw new InputError(`two fields are called ${quote(text)}; give its position instead`);
      }
      if (matches.length === 1) return matches[0];
    }
  }
  if (/^\d+$/.test(text)) return fields[+text - 1];
  const parent = named.find(({ name }) => text.startsWith(`${name}.`));
  return parent && findField(fieldsOf(parent.value, parent), text.slice(parent.name.length + 1));
}
