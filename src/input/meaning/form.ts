import { counted, InputError, LimitError, quote, shortList } from "../../base/errors.ts";
import { MAX_DIMENSIONS } from "../../base/limits.ts";
import { isAmong } from "./conditions.ts";
import type { Ref } from "./plan.ts";
import { asText, isObject, isVector, unfolded, valueAt } from "./values.ts";
import { plainName } from "./words.ts";

/** A column or key with its value in one record. A column without a header is not named. */
export interface Field extends Ref {
  value: unknown;
  isNamed: boolean;
}

/** A value whose structure was looked at: its keys, its length, or neither for a plain value. */
export interface Opened extends Ref {
  keys?: string[];
  length?: number;
}

/** A value that was compared with `texts`. */
export interface Pinned extends Ref {
  texts: string[];
  isAmong: boolean;
}

/** A message lists no more, so that it stays a line or two. */
const LISTED_FIELDS = 12;

/**
 * One record as the conventions see it. It remembers what they looked at, so a plan made from it
 * holds for every record that `fits`.
 */
export class Form {
  /** The record itself. */
  readonly whole: Field;
  readonly fields: Field[];
  readonly opened: Opened[] = [];
  readonly pinned: Pinned[] = [];

  /**
   * `names` are for the values of a list; one that is a number only gives the position. The length
   * of a table's row is for its syntax to check.
   */
  constructor(record: unknown, names?: (string | number)[], isTableRow: boolean = false) {
    this.whole = { path: [], name: "", value: record, isNamed: false };
    const members = isTableRow ? [] : this.open(this.whole);
    this.fields = names?.map((name, column) => ({
      path: [column],
      name: String(name),
      value: (record as unknown[])[column],
      isNamed: typeof name === "string",
    })) ?? members;
  }

  /** The members of an object or a list; none for a plain value. */
  open(field: Field): Field[] {
    const { path, name } = field;
    const value = unfolded(field.value);
    const keys = isObject(value) ? Object.keys(value) : undefined;
    this.opened.push({ path, name, keys, length: isVector(value) ? value.length : undefined });
    return membersOf(field);
  }

  /** The elements of a list, down to `levels`; or the field itself. */
  spread(field: Field, levels: number = 1): Field[] {
    if (levels === 0) return [field];
    const members = this.open(field);
    return isList(field) ? members.flatMap((member) => this.spread(member, levels - 1)) : [field];
  }

  /** Whether the field's value is one of `texts`. */
  isAmong({ path, name, value }: Field, texts: string[]): boolean {
    const found = isAmong(asText(value), texts);
    this.pinned.push({ path, name, texts, isAmong: found });
    return found;
  }

  /**
   * The field with this name or 1-based position. `a.b` names a key of a nested object, and `a.0`
   * the first element of a list.
   */
  find(wanted: string | number, fields: Field[] = this.fields): Field | undefined {
    const text = String(wanted);
    const named = fields.filter((field) => field.isNamed);
    const isPosition = /^\d+$/.test(text);
    if (typeof wanted === "string" && (!isPosition || +text > fields.length)) {
      const exact = named.filter(({ name }) => name === text);
      const plain = plainName(text);
      const matches = exact[0] ? exact : named.filter(({ name }) => plainName(name) === plain);
      if (matches.length > 1) {
        throw new InputError(`two fields are called ${quote(text)}; give its position instead`);
      }
      if (matches.length === 1) return matches[0];
    }
    if (isPosition) return fields[+text - 1];
    const way = text.replace(/\[(\d+)\]/g, ".$1");
    const [position] = /^\d+(?=\.)/.exec(way) ?? [];
    const byName = named.find(({ name }) => way.startsWith(`${name}.`));
    const parent = byName ?? (position === undefined ? undefined : fields[+position - 1]);
    return parent && this.#findInside(parent, way.slice((byName?.name ?? position!).length + 1));
  }

  #findInside(parent: Field, way: string): Field | undefined {
    const members = this.open(parent);
    if (!isList(parent)) return this.find(way, members);
    const [, index, rest] = /^(\d+)(?:\.(.+))?$/s.exec(way) ?? [];
    const element = members[+index];
    return element && rest ? this.#findInside(element, rest) : element;
  }

  /** The first field whose plain name matches. */
  called(pattern: RegExp, fields: Field[] = this.fields): Field | undefined {
    return fields.find(({ name, isNamed }) => isNamed && pattern.test(plainName(name)));
  }

  /** The error for an option that names no field. */
  lacks(option: string, wanted: string | number): InputError {
    return new InputError(`${option} asks for ${quote(String(wanted))}, but ${this.listed}`);
  }

  get listed(): string {
    const { fields } = this;
    if (!fields.some(({ isNamed }) => isNamed)) {
      return `the record has ${counted(fields.length, "unnamed field")}`;
    }
    return `the fields are ${shortList(fields.map(({ name }) => quote(name)), LISTED_FIELDS)}`;
  }

  fits(record: unknown): boolean {
    const { opened, pinned } = this;
    for (let i = 0; i < opened.length; i++) {
      if (!hasStructure(unfolded(valueAt(record, opened[i])), opened[i])) return false;
    }
    for (let i = 0; i < pinned.length; i++) {
      const pin = pinned[i];
      if (isAmong(asText(valueAt(record, pin)), pin.texts) !== pin.isAmong) return false;
    }
    return true;
  }
}

function hasStructure(value: unknown, { keys, length }: Opened): boolean {
  if (length !== undefined) return isVector(value) && value.length === length;
  if (!isObject(value)) return !keys && !isVector(value);
  if (!keys) return false;
  let count = 0;
  for (const key in value) if (key !== keys[count++]) return false;
  return count === keys.length;
}

export function isList({ value }: Field): boolean {
  return isVector(unfolded(value));
}

/** As `Form.open`, for a look that no plan rests on. */
export function membersOf(parent: Field): Field[] {
  const container = unfolded(parent.value);
  if (isObject(container)) {
    return Object.entries(container).map(([name, value]) => {
      return { path: [...parent.path, name], name, value, isNamed: true };
    });
  }
  if (!isVector(container)) return [];
  checkDimensions(container.length / 2);
  return Array.from(container, (value, index) => {
    const name = parent.name ? `${parent.name}[${index}]` : String(index + 1);
    return { path: [...parent.path, index], name, value, isNamed: false };
  });
}

export function checkDimensions(dimensions: number): void {
  if (dimensions <= MAX_DIMENSIONS) return;
  throw new LimitError("a box has more than the limit of 1,024 dimensions");
}
