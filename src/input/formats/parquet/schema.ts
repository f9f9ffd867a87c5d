// A file's schema as the shape of its records: structs, lists, maps and leaves.
import type { SchemaElement } from "hyparquet";
import { LimitError } from "../../../base/errors.ts";
import { MAX_NESTING } from "../../../base/limits.ts";
import { expect } from "./pages/faults.ts";

interface Common {
  name: string;
  /** An entry's definition level is at least this if the value is not null. */
  definition: number;
  /** The lists that it lies in. */
  repetition: number;
  leaves: Leaf[];
}

export interface Leaf extends Common {
  kind: "leaf";
  element: SchemaElement;
  /** Its place among the chunks of a row group. */
  index: number;
  /** The bytes of a value; 0 if they differ. */
  width: number;
  /** The definition level of an entry that is null in its own right. */
  nullDefinition: number;
  /** Its bytes are WKB, or part of a variant, and never text. */
  isBinary: boolean;
}

export interface Struct extends Common {
  kind: "struct" | "variant";
  members: Node[];
}

/** A map's elements are structs of a key and a value. */
export interface List extends Common {
  kind: "list" | "map";
  element: Node;
}

export type Node = Leaf | Struct | List;

/** An element of the flat schema, with those below it. */
interface Tree {
  element: SchemaElement;
  children: Tree[];
}

const WIDTHS = { BOOLEAN: 1, INT32: 4, FLOAT: 4, INT64: 8, DOUBLE: 8, INT96: 12, BYTE_ARRAY: 0 };
/** A list takes two levels of the schema. */
const MAX_DEPTH = 2 * MAX_NESTING;

export function annotationOf({ logical_type, converted_type }: SchemaElement): string {
  return logical_type?.type ?? converted_type ?? "";
}

export function rootOf(schema: SchemaElement[]): Struct {
  let next = 0;
  function treeOf(depth: number): Tree {
    if (depth > MAX_DEPTH) {
      throw new LimitError("the schema is nested deeper than the limit of 64 levels");
    }
    const element = schema[next++];
    const children: Tree[] = [];
    while (children.length < (element.num_children ?? 0)) children.push(treeOf(depth + 1));
    return { element, children };
  }
  const root = new Builder().structOf(treeOf(0), { definition: 0, repetition: 0 });
  expect(next === schema.length, "its schema has stray elements");
  return root;
}

type Levels = Pick<Common, "definition" | "repetition">;

class Builder {
  #leaves = 0;
  #variants = 0;

  /** `levels` are those of the parent. */
  #nodeOf(tree: Tree, levels: Levels): Node {
    const { repetition_type: repetition, name } = tree.element;
    if (repetition !== "REPEATED") {
      return this.#valueOf(tree, {
        ...levels,
        definition: levels.definition + +(repetition === "OPTIONAL"),
      });
    }
    const element = this.#valueOf(tree, inList(levels));
    return { kind: "list", name, ...levels, element, leaves: element.leaves };
  }

  /** `levels` are its own. */
  #valueOf(tree: Tree, levels: Levels): Node {
    const { element, children } = tree;
    const { name } = element;
    if (children.length === 0 && element.type) return this.#leafOf(element, levels);
    const annotation = annotationOf(element);
    const [inner] = children;
    const isList = /^(LIST|MAP)/.test(annotation) && children.length === 1 &&
      inner.element.repetition_type === "REPEATED";
    if (!isList) return this.structOf(tree, levels);
    const isMap = annotation !== "LIST" && inner.children.length === 2;
    // Older writers have no group between a list and its element.
    const isElement = inner.children.length !== 1 || inner.element.name === "array" ||
      inner.element.name === `${name}_tuple` ||
      inner.children[0].element.repetition_type === "REPEATED";
    const node = isElement
      ? this.#valueOf(inner, inList(levels))
      : this.#nodeOf(inner.children[0], inList(levels));
    return { kind: isMap ? "map" : "list", name, ...levels, element: node, leaves: node.leaves };
  }

  structOf({ element, children }: Tree, levels: Levels): Struct {
    const isVariant = annotationOf(element) === "VARIANT";
    this.#variants += +isVariant;
    const members = children.map((child) => this.#nodeOf(child, levels)).filter(({ leaves }) =>
      leaves.length > 0
    );
    this.#variants -= +isVariant;
    const leaves = members.flatMap(({ leaves }) => leaves);
    return {
      kind: isVariant ? "variant" : "struct",
      name: element.name,
      ...levels,
      members,
      leaves,
    };
  }

  #leafOf(element: SchemaElement, levels: Levels): Leaf {
    const width = element.type === "FIXED_LEN_BYTE_ARRAY"
      ? element.type_length!
      : WIDTHS[element.type!];
    expect(width > 0 || element.type === "BYTE_ARRAY", "a column has no width");
    const annotation = annotationOf(element);
    const leaf: Leaf = {
      kind: "leaf",
      name: element.name,
      ...levels,
      leaves: [],
      element,
      index: this.#leaves++,
      width,
      nullDefinition: levels.definition - +(element.repetition_type === "OPTIONAL"),
      isBinary: /^GEO/.test(annotation) || (this.#variants > 0 && annotation === ""),
    };
    leaf.leaves.push(leaf);
    return leaf;
  }
}

function inList({ definition, repetition }: Levels): Levels {
  return { definition: definition + 1, repetition: repetition + 1 };
}
