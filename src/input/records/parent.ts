import { counted, InputError, quote } from "../../base/errors.ts";
import { isVector } from "../values/values.ts";
import type { Field } from "./field.ts";
import { RecordView } from "./record_view.ts";

/** What is read of an object around records, each only when it is asked for. */
export interface Holder {
  /** Its members. Lists may stand there empty. */
  fields(): unknown;
  /** The elements of the list with this key. */
  elements(key: string): ArrayLike<unknown>;
  /** How long the list is in which the records are; nothing if they are in an object. */
  length(): number | undefined;
}

export interface Position {
  outer?: Parent;
  /** The key under which its records are, as the path has it, and the key that a `*` stands for. */
  listKey: string;
  starredKey?: string;
  /** Its place in its own list, from 0. */
  index: number;
}

/** A list that may run parallel to that of the records. */
class Column {
  constructor(readonly elements: ArrayLike<unknown>) {}
}

/** An object that holds records, and those around it. Its records see its fields. */
export class Parent {
  readonly listKey: string;
  readonly #position: Position;
  readonly #holder: Holder;
  #view?: RecordView;
  readonly #values = new Map<string, unknown>();

  constructor(position: Position, holder: Holder) {
    this.listKey = position.listKey;
    this.#position = position;
    this.#holder = holder;
  }

  get outer(): Parent | undefined {
    return this.#position.outer;
  }

  get fields(): Field[] {
    const own = this.#ownView.fields.map((field) => ({ ...field, isOuter: true }));
    return [...own, ...this.#position.outer?.fields ?? []];
  }

  /** The name that `--group-by` needs to keep the records of different holders apart. */
  get distinction(): string | undefined {
    const { outer, starredKey } = this.#position;
    if (starredKey !== undefined) return "*";
    return outer?.listKey;
  }

  /** The elements of another of its lists; none if it has no such list. */
  elementsOf(key: string): ArrayLike<unknown> {
    return isVector(this.#ownView.find(key)?.value) ? this.#holder.elements(key) : [];
  }

  /** The keys from the top down to its records. */
  get keys(): string[] {
    return [...this.#position.outer?.keys ?? [], this.listKey];
  }

  /** The keys from the top down to the field that `valueOf` finds; nothing if that is no field. */
  wayTo(name: string): (string | number)[] | undefined {
    const { outer } = this.#position;
    if (name === outer?.listKey || name.endsWith("*")) return undefined;
    const field = this.#ownView.find(this.#ownName(name));
    return field ? [...outer?.keys ?? [], ...field.path] : outer?.wayTo(name);
  }

  #ownName(name: string): string {
    const prefix = `${this.#position.outer?.listKey}.`;
    return name.startsWith(prefix) ? name.slice(prefix.length) : name;
  }

  /** The keys that a `*` stands for are no fields, and there may be very many. */
  get #ownView(): RecordView {
    this.#view ??= new RecordView(
      this.#position.starredKey === undefined ? this.#holder.fields() : {},
    );
    return this.#view;
  }

  /**
   * The nearest field of this name, for the record at `index`. In a list "pages", `pages.id` is a
   * page's and `pages` its number. `*` is the nearest key that a `*` in the path stands for.
   */
  valueOf(name: string, index?: number): unknown {
    if (!this.#values.has(name)) this.#values.set(name, this.#lookUp(name));
    const value = this.#values.get(name);
    if (!(value instanceof Column)) return value;
    return index === undefined ? value.elements : value.elements[index];
  }

  #lookUp(name: string): unknown {
    const { outer, index, starredKey } = this.#position;
    const ownName = this.#ownName(name);
    if (ownName === "*" && starredKey !== undefined) return starredKey;
    if (name === outer?.listKey && name !== "*") return index + 1;
    const field = this.#ownView.find(ownName);
    if (!field) return outer?.valueOf(name, index);
    return isVector(field.value) && field.path.length === 1
      ? this.#column(field.name)
      : field.value;
  }

  #column(key: string): unknown {
    const elements = this.#holder.elements(key);
    const length = this.#holder.length();
    if (length === undefined) return elements;
    if (elements.length === length) return new Column(elements);
    throw new InputError(
      `${quote(key)} has ${counted(elements.length, "element")} and ${quote(this.listKey)} ` +
        `${length}, so it gives no value for each record`,
    );
  }
}
