// Parquet has no type for durations. Arrow writes them as plain integers, and keeps their unit in
// a copy of its own schema: a FlatBuffers message, as Arrow's Message.fbs and Schema.fbs define it.

import type { Node, Struct } from "./schema.ts";

/** The places of fields in Arrow's tables. */
const MESSAGE_HEADER = 2;
const SCHEMA_FIELDS = 1;
const Field = { typeCode: 2, type: 3, children: 5 } as const;
const DURATION_UNIT = 0;

const DURATION_TYPE = 18;
const UNITS = ["SECONDS", "MILLIS", "MICROS", "NANOS"];
const DEFAULT_UNIT = 1;
/** A message begins with its length, and since Arrow 0.15 with this mark before that. */
const CONTINUATION = -1;

/** A table of FlatBuffers. Its fields are found through a list of their offsets. */
class Table {
  constructor(readonly view: DataView, readonly at: number) {}

  /** Where a field stands; nothing if it has its default. */
  addressOf(field: number): number | undefined {
    const { view, at } = this;
    const offsets = at - view.getInt32(at, true);
    const entry = 4 + 2 * field;
    const offset = entry < view.getUint16(offsets, true)
      ? view.getUint16(offsets + entry, true)
      : 0;
    return offset === 0 ? undefined : at + offset;
  }

  #follow(address: number): number {
    return address + this.view.getUint32(address, true);
  }

  byte(field: number): number | undefined {
    const address = this.addressOf(field);
    return address && this.view.getUint8(address);
  }

  table(field: number): Table {
    return new Table(this.view, this.#follow(this.addressOf(field)!));
  }

  /** The element of a list of tables; nothing beyond its end. */
  tableInList(field: number, index: number): Table | undefined {
    const address = this.addressOf(field);
    const list = address && this.#follow(address);
    if (!list || index >= this.view.getUint32(list, true)) return undefined;
    return new Table(this.view, this.#follow(list + 4 + 4 * index));
  }
}

/** Gives the leaves that hold durations the type of a time of day, which counts in seconds. */
export function markDurations(root: Struct, base64: string | undefined): void {
  if (!base64) return;
  try {
    const view = new DataView(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)).buffer);
    const start = view.getInt32(0, true) === CONTINUATION ? 8 : 4;
    const schema = new Table(view, start + view.getUint32(start, true)).table(MESSAGE_HEADER);
    // A program that rewrites a file may keep a schema that no longer describes it.
    const last = root.members.length - 1;
    if (!schema.tableInList(SCHEMA_FIELDS, last) || schema.tableInList(SCHEMA_FIELDS, last + 1)) {
      return;
    }
    root.members.forEach((member, i) => mark(member, schema.tableInList(SCHEMA_FIELDS, i)));
  } catch {
    // The file is whole without it. A duration whose unit is not known earns a doubt.
  }
}

function mark(node: Node, field: Table | undefined): void {
  if (!field) return;
  if (node.kind !== "leaf") {
    const children = "members" in node ? node.members : [node.element];
    return children.forEach((child, i) => mark(child, field.tableInList(Field.children, i)));
  }
  if (field.byte(Field.typeCode) !== DURATION_TYPE || node.element.type !== "INT64") return;
  const unit = UNITS[field.table(Field.type).byte(DURATION_UNIT) ?? DEFAULT_UNIT] as "MILLIS";
  if (unit) node.element.logical_type = { type: "TIME", isAdjustedToUTC: false, unit };
}
