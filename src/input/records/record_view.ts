import { counted, InputError, quote, shortList } from "../../base/errors.ts";
import { isAmong } from "../settings/conditions.ts";
import { MissingLabelError } from "../settings/faults.ts";
import { asText, isObject, isVector, unfolded } from "../values/values.ts";
import { plainName } from "../values/words.ts";
import { type Field, isList, membersOf } from "./field.ts";
import type { Structure } from "./structure.ts";

/** A message lists no more, so that it stays a line or two. */
const LISTED_FIELDS = 12;

/**
 * One record as inference sees it. It notes what is looked at, so that the mapping which results
 * can serve every record of the same structure.
 */
export class RecordView {
  /** The record itself. */
  readonly whole: Field;
  readonly fields: Field[];
  /** All that was looked at so far. */
  readonly structure: Structure = { nodes: [], guards: [] };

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
    this.structure.nodes.push({
      path,
      name,
      keys,
      length: isVector(value) ? value.length : undefined,
    });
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
    this.structure.guards.push({ path, name, texts, isAmong: found });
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
    const Fault = option === "--columns" ? InputError : MissingLabelError;
    return new Fault(`${option} asks for ${quote(String(wanted))}, but ${this.listed}`);
  }

  get listed(): string {
    const { fields } = this;
    if (!fields.some(({ isNamed }) => isNamed)) {
      return `the record has ${counted(fields.length, "unnamed field")}`;
    }
    return `the fields are ${shortList(fields.map(({ name }) => quote(name)), LISTED_FIELDS)}`;
  }
}
