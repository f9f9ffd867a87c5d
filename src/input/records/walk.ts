// The way from a document to its records, for JSON text and for a program's objects alike.
import { isObject, isVector } from "../values/values.ts";
import { type Holder, Parent } from "./parent.ts";

/** Nested values, each named by a `Node`. */
export interface Tree<Node> {
  /** The members of an object or a list. */
  members(node: Node): Iterable<[key: string | number, member: Node]>;
  /** A list's records with their places. No node stands for a run that the scanner has read. */
  records(list: Node): Iterable<[index: number, record?: Node]>;
  kindOf(node: Node): "list" | "object" | "plain";
  /** The value; of a large one, only as much as shows its structure. */
  excerpt(node: Node): unknown;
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
  excerpt: (node) => node,
  fieldsOf: (node) => node,
  labelOf: (node) => node,
};

/** A record with its excerpt, or a run of scanned records. */
export interface Found<Node> {
  node?: Node;
  excerpt?: unknown;
  parent?: Parent;
  /** Its place in its list. */
  index?: number;
}

/** The path to the records inside a value, if it is a collection of them and no record itself. */
export type CollectionPath = (value: unknown) => string | undefined;

export class Walk<Node> {
  /** Whether any value had the whole path, and whether an object on the way lacked its next key. */
  hasArrived = false;
  hasStrayed = false;
  readonly #tree: Tree<Node>;
  readonly #collectionPath: CollectionPath;

  constructor(tree: Tree<Node>, collectionPath: CollectionPath) {
    this.#tree = tree;
    this.#collectionPath = collectionPath;
  }

  /** The records at the end of `path`. Lists on the way are walked through, and `*` is any key. */
  *under(
    node: Node,
    path: string,
    parent?: Parent,
    index: number = 0,
  ): Generator<Found<Node>> {
    const tree = this.#tree;
    const kind = tree.kindOf(node);
    if (path === "") return yield* this.#arrive(node, parent);
    if (kind === "list") {
      for (const [place, member] of tree.members(node)) {
        yield* this.under(member, path, parent, +place);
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
      const position = { outer: parent, listKey, starredKey, index };
      const inner = new Parent(position, this.#holderOf(node, member));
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

  *#arrive(node: Node, parent?: Parent): Generator<Found<Node>> {
    const tree = this.#tree;
    this.hasArrived = true;
    const kind = tree.kindOf(node);
    if (parent && kind === "plain" && tree.excerpt(node) === null) return;
    if (kind !== "list" || !this.#holdsRecords(node)) return yield* this.record(node, parent);
    for (const [index, member] of tree.records(node)) {
      if (member === undefined) yield { parent };
      else yield* this.record(member, parent, index);
    }
  }

  /** A list of plain numbers is one record. */
  #holdsRecords(list: Node): boolean {
    const tree = this.#tree;
    for (const [, member] of tree.members(list)) {
      if (tree.kindOf(member) !== "plain") return true;
      if (tree.excerpt(member) !== null) return false;
    }
    return true;
  }

  /** The value itself; or the records that it stands for, if it is a collection. */
  *record(node: Node, parent?: Parent, index?: number): Generator<Found<Node>> {
    const excerpt = this.#tree.excerpt(node);
    const path = this.#collectionPath(excerpt);
    if (path === undefined) yield { node, excerpt, parent, index };
    else yield* this.under(node, path, parent, index);
  }
}
