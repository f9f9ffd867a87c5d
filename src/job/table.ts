// The results of any question: named columns, which know nothing of formats.

import { identity } from "../base/arrays.ts";
import { setField } from "../base/objects.ts";
import type { Batch } from "../input/batch/batch.ts";

/** The same value in every row. If it is undefined, no row has the field. */
export interface ConstantColumn {
  kind: "constant";
  value: unknown;
}

/** Row r has `values[offset + stride * r] + shift`. NaN stands for null. */
export interface NumberColumn {
  kind: "numbers";
  values: Float64Array | Int32Array;
  offset: number;
  stride: number;
  /** From a half-open end to one that counts as the input's ends do. */
  shift: number;
}

/** Row r has `valueOf(codes[r])`, or without codes `valueOf(r)`. If that is undefined, it has none. */
export interface CodedColumn {
  kind: "coded";
  codes?: Int32Array;
  valueOf(code: number): unknown;
  /** Its values are lists of this length, which a format without lists spreads over columns. */
  width?: number;
}

/** A list such as a corner, or an object such as the bounds of a comparison. */
export interface NestedColumn {
  kind: "list" | "object";
  members: Columns;
}

export type Column = ConstantColumn | NumberColumn | CodedColumn | NestedColumn;
export type Columns = [name: string, column: Column][];

/** Columns as they are written down. One that is undefined is left out. */
export type Fields = Record<string, Column | undefined>;

/** Some of a job's results. It is valid until the job goes on. */
export interface Table {
  rows: number;
  columns: Columns;
  /** Those that are written only if they are asked for by name. */
  further?: Columns;
  /** Under `fields`: those, in their order. `columns` then only tells where the rows lie. */
  chosen?: Columns;
  /** The columns to show in a format that has room for only a few. */
  headline: string[];
  /** The column that a bedGraph has in the place of the name. */
  graphed?: string;
  /** The windows that its rows are about, as half-open boxes. A detached table has none. */
  windows?: Batch;
  /** It is the whole answer, which a signal should not cut short. */
  isFinal?: boolean;
}

export function constant(value: unknown): ConstantColumn {
  return { kind: "constant", value };
}

/** For a field that only other tables of the job have. */
export const ABSENT: Column = constant(undefined);

/** Nothing if the value is undefined. */
export function optional(value: unknown): Column | undefined {
  return value === undefined ? undefined : constant(value);
}

export function numbers(
  values: NumberColumn["values"],
  { offset = 0, stride = 1, shift = 0 }: Partial<NumberColumn> = {},
): NumberColumn {
  return { kind: "numbers", values, offset, stride, shift };
}

export function coded(valueOf: CodedColumn["valueOf"], codes?: Int32Array): CodedColumn {
  return { kind: "coded", valueOf, codes };
}

export function listOfColumns(items: Column[]): NestedColumn {
  return { kind: "list", members: items.map((item, i) => [String(i), item]) };
}

export function columnsIn(fields: Fields): Columns {
  return Object.entries(fields).filter((entry): entry is Columns[0] => entry[1] !== undefined);
}

export function columnNamed({ columns }: Table, name: string): Column | undefined {
  return columns.find(([own]) => own === name)?.[1];
}

export function cellAt(column: Column, row: number): unknown {
  if (column.kind === "constant") return column.value;
  if (column.kind === "coded") return column.valueOf(column.codes ? column.codes[row] : row);
  if (column.kind === "numbers") {
    const value = column.values[column.offset + column.stride * row] + column.shift;
    return Number.isNaN(value) ? null : value;
  }
  if (column.kind === "object") return recordAt(column.members, row);
  return column.members.map(([, item]) => cellAt(item, row));
}

export function recordAt<T>(columns: Columns, row: number): T {
  const record: Record<string, unknown> = {};
  for (const [name, column] of columns) {
    const value = cellAt(column, row);
    if (value !== undefined) setField(record, name, value);
  }
  return record as T;
}

export function* recordsOf<T>({ rows, columns, chosen = columns }: Table): Generator<T> {
  for (let row = 0; row < rows; row++) yield recordAt(chosen, row);
}

/** A column whose i-th row is row `rows[i]` of this one. */
export function gathered(column: Column, rows: Int32Array): Column {
  if (column.kind === "constant") return column;
  if (column.kind === "coded") {
    const { codes } = column;
    return { ...column, codes: codes ? rows.map((row) => codes[row]) : rows };
  }
  if (column.kind !== "numbers") {
    return { ...column, members: column.members.map(([name, own]) => [name, gathered(own, rows)]) };
  }
  const { values, offset, stride, shift } = column;
  const own = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) own[i] = values[offset + stride * rows[i]];
  return numbers(own, { shift });
}

/** What a number, or a reference to a value, takes. */
const CELL_BYTES = 8;

/** A copy that stays valid while the job goes on, and about the memory that it takes. */
export function detached(table: Table): Table & { bytes: number } {
  const all = identity(table.rows);
  const copies = new Map<Column, Column>();
  let bytes = 0;

  function copyOf(column: Column): Column {
    if (column.kind === "constant") return column;
    if ("members" in column) return { ...column, members: copiesOf(column.members) };
    bytes += CELL_BYTES * table.rows;
    if (column.kind === "numbers") return gathered(column, all);
    const values = Array.from(all, (row) => cellAt(column, row));
    for (const [row, value] of values.entries()) {
      if (value !== values[row - 1]) bytes += String(value).length;
    }
    return { ...coded((row) => values[row]), width: column.width };
  }

  function copiesOf(columns: Columns): Columns {
    for (const [, column] of columns) if (!copies.has(column)) copies.set(column, copyOf(column));
    return columns.map(([name, column]) => [name, copies.get(column)!]);
  }

  return {
    ...table,
    columns: copiesOf(table.columns),
    further: table.further && copiesOf(table.further),
    windows: undefined,
    bytes,
  };
}

/** A list becomes a column for each of its places, and an object one for each of its members. */
export function flattened([name, column]: Columns[0]): Columns {
  let members: Columns | undefined = "members" in column ? column.members : undefined;
  if (column.kind === "constant" && Array.isArray(column.value)) {
    members = listOfColumns(column.value.map(constant)).members;
  } else if (column.kind === "coded" && column.width) {
    const { valueOf, codes } = column;
    const item = (place: number): Column =>
      coded((code) => (valueOf(code) as unknown[])?.[place], codes);
    members = listOfColumns(Array.from({ length: column.width }, (_, place) =>
      item(place))).members;
  }
  return members?.flatMap(([key, member]) => flattened([`${name}_${key}`, member])) ??
    [[name, column]];
}
