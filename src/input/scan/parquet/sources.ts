// Where the fields of a plan lie among the leaves of a file.
import type { Column } from "../../formats/parquet/column.ts";
import type { Rows } from "../../formats/parquet/rows.ts";
import { annotationOf, type List, type Node } from "../../formats/parquet/schema.ts";
import type { FieldRef } from "../../records/field.ts";
import type { Found } from "../../records/walk.ts";
import { isVector, type Path } from "../../values/values.ts";

/** The entries that one leaf has for each record. Sources in one list share them. */
export interface Track {
  column: Column;
  /** The definition level of an entry that stands for an empty list of records; else -1. */
  emptyLevel: number;
  /** The repetition levels that a record's entries must have, from the second on. */
  pattern: number[];
  /** Per record of the range in hand, its first entry. */
  entries: Int32Array;
}

/** One value of each record: at an offset in a track, or the same for all. */
export interface Source {
  track?: Track;
  offset: number;
  constant?: unknown;
}

/** Thrown where only the parser can read records like the example's. */
export const TOO_ODD = Symbol("too odd");

export class Sources {
  /** The node that each record is. */
  readonly recordNode: Node;
  readonly #emptyLevel: number;
  readonly #rows: Rows;
  readonly #example: Found<unknown>;
  readonly #tracks = new Map<string, Track>();
  readonly #paths: Path[] = [];

  constructor(rows: Rows, example: Found<unknown>) {
    this.#rows = rows;
    this.#example = example;
    let node: Node = rows.root;
    for (const key of example.parent?.keys ?? []) node = memberOf(throughLists(node), key);
    // A list of plain values is one record.
    const isOwnList = node.kind === "list" && node.element.kind !== "leaf";
    if (isOwnList !== (example.index !== undefined) || (!isOwnList && node.repetition > 0)) {
      throw TOO_ODD;
    }
    this.recordNode = isOwnList ? (node as List).element : node;
    this.#emptyLevel = isOwnList ? node.definition : -1;
  }

  /** The first tells where the records are. */
  get tracks(): Track[] {
    if (this.#paths.length === 0) this.#addBelow([]);
    return [...this.#tracks.values()].sort((a, b) => this.#rank(a) - this.#rank(b));
  }

  #rank({ column }: Track): number {
    return this.recordNode.leaves.includes(column.leaf) ? 0 : 1;
  }

  of(ref: Pick<FieldRef, "path" | "name" | "isOuter">): Source {
    const { parent, excerpt: record } = this.#example;
    if (ref.isOuter) return parent ? this.#outer(parent.wayTo(ref.name)) : { offset: 0 };
    if (!parent && this.#isConstant(ref.path)) return this.#outer(ref.path);
    let node = this.recordNode;
    let value = record;
    const lengths: number[] = [];
    let offset = 0;
    for (const step of ref.path) {
      if (node.kind === "list" && isVector(value) && +step < value.length) {
        lengths.push(value.length);
        offset = offset * value.length + +step;
        node = node.element;
      } else {
        node = memberOf(node, step);
      }
      value = (value as Record<string, unknown> | null)?.[step];
    }
    this.#paths.push(ref.path);
    return { track: this.#trackOf(node, this.#emptyLevel, lengths), offset };
  }

  /** Has each record keep the structure that the example has at this path. */
  keepStructure(path: Path): void {
    const isKept = this.#paths.some((known) => path.every((step, i) => step === known[i]));
    if (!isKept && !(this.#isConstant(path) && !this.#example.parent)) this.#addBelow(path);
  }

  #addBelow(path: Path): void {
    const way = [...path];
    let node = this.recordNode;
    for (const step of path) node = node.kind === "list" ? node.element : memberOf(node, step);
    // A leaf is plain in every record.
    if (node.kind === "leaf" && annotationOf(node.element) !== "JSON" && path.length > 0) return;
    while (node.kind === "list" || node.kind === "struct") {
      const next: Node = "element" in node ? node.element : node.members[0];
      way.push(node.kind === "list" ? 0 : next.name);
      node = next;
    }
    const parent = way.slice(0, -1).reduce(
      (part, step) => (part as Record<string, unknown> | null)?.[step],
      this.#example.excerpt,
    );
    if (parent === null || parent === undefined) throw TOO_ODD;
    this.of({ path: way, name: "" });
  }

  #isConstant(path: Path): boolean {
    return path.length === 1 && Object.hasOwn(this.#rows.constants, path[0]);
  }

  /** A field of the row, or a list that runs parallel to the records. */
  #outer(way: Path | undefined): Source {
    if (!way) throw TOO_ODD;
    if (this.#isConstant(way)) return { offset: 0, constant: this.#rows.constants[way[0]] };
    const node = way.reduce<Node>(memberOf, this.#rows.root);
    if (node.kind !== "list") return { track: this.#trackOf(node, -1, []), offset: 0 };
    const isBeside = way.length === this.#example.parent!.keys.length &&
      this.recordNode.repetition === 1;
    if (!isBeside || this.#example.index === undefined) throw TOO_ODD;
    return { track: this.#trackOf(node.element, node.definition, []), offset: 0 };
  }

  #trackOf(node: Node, emptyLevel: number, lengths: number[]): Track {
    if (node.kind !== "leaf" || annotationOf(node.element) === "JSON") throw TOO_ODD;
    const key = `${node.index} ${lengths}`;
    if (!this.#tracks.has(key)) {
      const pattern = patternOf(lengths, node.repetition - lengths.length + 1);
      const column = this.#rows.columnOf(node);
      this.#tracks.set(key, { column, emptyLevel, pattern, entries: new Int32Array(0) });
    }
    return this.#tracks.get(key)!;
  }
}

function throughLists(node: Node): Node {
  return node.kind === "list" ? throughLists(node.element) : node;
}

function memberOf(node: Node, key: string | number): Node {
  const member = node.kind === "struct" && node.members.findLast(({ name }) => name === key);
  if (!member) throw TOO_ODD;
  return member;
}

/** For lists in lists of these lengths, the outermost of which repeats at `level`. */
function patternOf([length, ...inner]: number[], level: number): number[] {
  if (length === undefined) return [];
  const element = [level, ...patternOf(inner, level + 1)];
  return Array.from({ length }, () => element).flat().slice(1);
}
