// The way from a document to its records, for JSON text and for a program's objects alike.
import { isObject, isVector } from "../meaning/values.ts";
import { type Holder, Surroundings } from "../records/surroundings.ts";
import { containedPath } from "./record_path.ts";
import type { ReadSettings } from "../meaning/options.ts";

/** Nested values, each named by a `Node`. */
export interface Tree<Node> {
  /** The members of an object or a list. */
  members(node: Node): Iterable<[key: string | number, member: Node]>;
  /** A list's records with their places. No node stands for a run that the scanner has read. */
  records(list: Node): Iterable<[index: number, record?: Node]>;
  kindOf(node: Node): "list" | "object" | "plain";
  /** The value; of a large one, only as much as shows its structure. */
  outline(node: Node): unknown;
  /** An object's members. Its lists may stand there empty. */
  fieldsOf(node: Node): unknown;
  /** A member of an object or a list, as a label. */
  labelOf(node: Node): unknown;
}

export const VALUE_TREE: Tree<unknown> = {
  members: (node) => isVector(node) ? Array.prototype.entries.call(node) : Object.entries(node!),
  *records(list) {
    for (const [index, record] of Array.prototype.entries.call(list)) yield [index, record ?? null];
  },
  kindOf(node) {
    if (isVector(node)) return "list";
    return isObject(node) ? "object" : "plain";
  },
  outline: (node) => node,
  fieldsOf: (node) => node,
  labelOf: (node) => node,
};

/** A record with its outline, or a run of scanned records. */
export interface Found<Node> {
  node?: Node;
  outline?: unknown;
  around?: Surroundings;
  /** Its place in its list. */
  index?: number;
}

export class Walk<Node> {
  /** Whether any value had the whole path, and whether an object on the way lacked its next key. */
  hasArrived = false;
  hasStrayed = false;
  readonly #tree: Tree<Node>;
  readonly #settings: ReadSettings;

  constructor(tree: Tree<Node>, settings: ReadSettings) {
    this.#tree = tree;
    this.#settings = settings;
  }

  /** The records at the end of `path`. Lists on the way are walked through, and `*` is any key. */
  *under(
    node: Node,
    path: string,
    around?: Surroundings,
    index: number = 0,
  ): Generator<Found<Node>> {
    const tree = this.#tree;
    const kind = tree.kindOf(node);
    if (path === "") return yield* this.#arrive(node, around);
    if (kind === "list") {
      for (const [place, member] of tree.members(node)) {
        yield* this.under(member, path, around, +place);
      }
      return;
    }
    const isStar = path === "*" || path.startsWith("*.");
    let isFound = isStar;
    for (const [key, member] of kind === "object" ? tree.members(node) : []) {
      if (!isStar && path !== key && !path.startsWith(`${key}.`)) continue;
      isFound = true;
      const listKey = isStar ? "*" : String(key);
      const starredKey = isStar ? String(key) : undefined;
      const position = { outer: around, listKey, starredKey, index };
      const inner = new Surroundings(position, this.#holderOf(node, member));
      yield* this.under(member, path.slice(listKey.length + 1), inner);
    }
    this.hasStrayed ||= !isFound && kind === "object";
  }

  #holderOf(node: Node, list: Node): Holder {
    const tree = this.#tree;
    return {
      fields: () => tree.fieldsOf(node),
      elements(wanted) {
        const [, column] = [...tree.members(node)].findLast(([key]) => key === wanted)!;
        return Array.from(tree.members(column), ([, element]) => tree.labelOf(element));
      },
      length: () => tree.kindOf(list) === "list" ? [...tree.members(list)].length : undefined,
    };
  }

  *#arrive(node: Node, around?: Surroundings): Generator<Found<Node>> {
    const tree = this.#tree;
    this.hasArrived = true;
    const kind = tree.kindOf(node);
    if (around && kind === "plain" && tree.outline(node) === null) return;
    if (kind !== "list" || !this.#holdsRecords(node)) return yield* this.record(node, around);
    for (const [index, member] of tree.records(node)) {
      if (member === undefined) yield { around };
      else yield* this.record(member, around, index);
    }
  }

  /** A list of plain numbers is one record. */
  #holdsRecords(list: Node): boolean {
    const tree = this.#tree;
    for (const [, member] of tree.members(list)) {
      if (tree.kindOf(member) !== "plain") return true;
      if (tree.outline(member) !== null) return false;
    }
    return true;
  }

  /** The value itself; or the records that it stands for, if it is a collection. */
  *record(node: Node, around?: Surroundings, index?: number): Generator<Found<Node>> {
    const outline = this.#tree.outline(node);
    const path = containedPath(outline, this.#settings);
    if (path === undefined) yield { node, outline, around, index };
    else yield* this.under(node, path, around, index);
  }
}
