// The way from a document to its records, for JSON text and for a program's objects alike.
import { isObject, isVector } from "../meaning/values.ts";
import { Surroundings } from "../records/surroundings.ts";
import { containedPath } from "./record_path.ts";
import type { ReadSettings } from "../meaning/options.ts";

/** Nested values, each named by a `Node`. */
export interface Tree<Node> {
  /** The members of an object or a list. */
  members(node: Node): Iterable<[key: string | number, member: Node]>;
  /** A list's records. Undefined stands for a run of them that the scanner has read. */
  records(list: Node): Iterable<Node | undefined>;
  kindOf(node: Node): "list" | "object" | "plain";
  /** The value; of a large one, only as much as shows its structure. */
  outline(node: Node): unknown;
  /** An object's members other than its lists. */
  fieldsOf(node: Node): unknown;
}

export const VALUE_TREE: Tree<unknown> = {
  members: (node) => isVector(node) ? Array.prototype.entries.call(node) : Object.entries(node!),
  records: (list) => Array.from(list as ArrayLike<unknown>, (record) => record ?? null),
  kindOf(node) {
    if (isVector(node)) return "list";
    return isObject(node) ? "object" : "plain";
  },
  outline: (node) => node,
  fieldsOf: (node) => node,
};

/** A record with its outline, or a run of scanned records. */
export interface Found<Node> {
  node?: Node;
  outline?: unknown;
  around?: Surroundings;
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

  /** The records at the end of `path`. Lists on the way are walked through. */
  *under(
    node: Node,
    path: string,
    around?: Surroundings,
    position: number = 1,
  ): Generator<Found<Node>> {
    const tree = this.#tree;
    const kind = tree.kindOf(node);
    if (path === "") return yield* this.#arrive(node, around);
    if (kind === "list") {
      for (const [index, member] of tree.members(node)) {
        yield* this.under(member, path, around, +index + 1);
      }
      return;
    }
    let isFound = false;
    for (const [listKey, member] of kind === "object" ? tree.members(node) : []) {
      if (path !== listKey && !path.startsWith(`${listKey}.`)) continue;
      isFound = true;
      const place = { outer: around, listKey: String(listKey), position };
      const inner = new Surroundings(place, () => tree.fieldsOf(node));
      yield* this.under(member, path.slice(place.listKey.length + 1), inner);
    }
    this.hasStrayed ||= !isFound && kind === "object";
  }

  *#arrive(node: Node, around?: Surroundings): Generator<Found<Node>> {
    const tree = this.#tree;
    this.hasArrived = true;
    const kind = tree.kindOf(node);
    if (around && kind === "plain" && tree.outline(node) === null) return;
    if (kind !== "list" || !this.#holdsRecords(node)) return yield* this.record(node, around);
    for (const member of tree.records(node)) {
      if (member === undefined) yield { around };
      else yield* this.record(member, around);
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
  *record(node: Node, around?: Surroundings): Generator<Found<Node>> {
    const outline = this.#tree.outline(node);
    const path = containedPath(outline, this.#settings);
    if (path === undefined) yield { node, outline, around };
    else yield* this.under(node, path, around);
  }
}
