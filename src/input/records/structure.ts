// What records must have in common for one mapping to serve them all.

import { isAmong } from "../settings/conditions.ts";
import { asText, isObject, isVector, unfolded, valueAt } from "../values/values.ts";
import type { FieldRef } from "./field.ts";

/** An object with these keys, a list of this length, or with neither a plain value. */
export interface StructureNode extends FieldRef {
  keys?: string[];
  length?: number;
}

/** A value that must be among `texts`, or must not, such as GeoJSON's `type`. */
export interface Guard extends FieldRef {
  texts: string[];
  isAmong: boolean;
}

export interface Structure {
  nodes: StructureNode[];
  guards: Guard[];
}

export function hasStructure(record: unknown, { nodes, guards }: Structure): boolean {
  for (let i = 0; i < nodes.length; i++) {
    if (!fitsNode(unfolded(valueAt(record, nodes[i])), nodes[i])) return false;
  }
  for (let i = 0; i < guards.length; i++) {
    const guard = guards[i];
    if (isAmong(asText(valueAt(record, guard)), guard.texts) !== guard.isAmong) return false;
  }
  return true;
}

function fitsNode(value: unknown, { keys, length }: StructureNode): boolean {
  if (length !== undefined) return isVector(value) && value.length === length;
  if (!isObject(value)) return !keys && !isVector(value);
  if (!keys) return false;
  let count = 0;
  for (const key in value) if (key !== keys[count++]) return false;
  return count === keys.length;
}

/** Records of more structures than this are rare, and each costs a comparison. */
export const MAX_STRUCTURES = 32;

/** What was worked out for the structures that were met last. */
export class StructureCache<T extends { structure: Structure }> {
  readonly #entries: T[] = [];

  find(record: unknown): T | undefined {
    const entries = this.#entries;
    for (let i = 0; i < entries.length; i++) {
      if (!hasStructure(record, entries[i].structure)) continue;
      if (i > 0) entries.unshift(...entries.splice(i, 1));
      return entries[0];
    }
    return undefined;
  }

  add(entry: T): T {
    this.#entries.unshift(entry);
    this.#entries.length = Math.min(this.#entries.length, MAX_STRUCTURES);
    return entry;
  }
}
