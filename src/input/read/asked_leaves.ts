import type { Leaf, Node, Struct } from "../formats/parquet/schema.ts";
import { isGeometryName } from "../infer/outlines.ts";
import type { Schema } from "../records/schema.ts";
import { labelFields, type ReadSettings } from "../settings/options.ts";
import { plainName } from "../values/words.ts";

/**
 * The leaves that are read however long their values are: geometries, and those that options name.
 */
export function askedLeaves(root: Struct, settings: ReadSettings, { geometry }: Schema): Set<Leaf> {
  const { columns = [], conditions, records = [] } = settings;
  const named = [
    columns,
    labelFields(settings),
    settings.copiedFields ?? [],
    conditions.map(({ field }) => field),
  ].flat().map(
    String,
  );
  const words = new Set(named.flatMap((name) => [name, ...name.split(/[.,+()]/)]).map(plainName));
  const asked = new Set<Leaf>();
  function visit(node: Node, position?: number): void {
    const { name } = node;
    const isAsked = words.has(plainName(name)) || words.has(`${position}`) ||
      isGeometryName(name) ||
      name === geometry?.name || (node.kind === "leaf" && `.${records}.`.includes(`.${name}.`));
    if (isAsked) node.leaves.forEach((leaf) => asked.add(leaf));
    else if ("members" in node) node.members.forEach((member) => visit(member));
    else if (node.kind !== "leaf") visit(node.element);
  }
  root.members.forEach((member, i) => visit(member, i + 1));
  return asked;
}
