// What a Parquet file means, and so which of its columns are needed.
import { InputError, quote } from "../../base/errors.ts";
import { SETTLING_ROWS } from "../bytes/first_lines.ts";
import type { InputState } from "../state/input_state.ts";
import type { Form } from "../meaning/form.ts";
import { coordinateRefs } from "../meaning/plan.ts";
import { RecordReader } from "../records/record_reader.ts";
import type { ParquetFile } from "./parquet_file.ts";

export interface Understanding {
  reader: RecordReader;
  /** The first row that `where` keeps, or else the first. Unread columns keep its values. */
  model: unknown[];
  /** The forms of that row. One that fits them needs only the columns `needed`. */
  forms: Form[];
  needed: number[];
}

/** Looks at the first rows of the light columns, and at the others only if those do not tell. */
export async function understand(file: ParquetFile, input: InputState): Promise<Understanding> {
  const all = [...file.columns.keys()];
  const light = all.filter((column) => file.isLight(column, file.groups[0]));
  const first = understandBy(await firstRows(file, light), file, input);
  const { needed, fault } = first;
  if (!fault && needed.every((column) => light.includes(column))) return first;
  // A bad first row is left for its turn, but it may only be bad because a column was left out.
  const more = all.filter((column) => {
    const { isText, isReadable } = file.columns[column];
    return light.includes(column) || needed.includes(column) || (fault && isReadable && !isText);
  });
  const second = understandBy(await firstRows(file, more), file, input);
  const geometry = file.columns.find(({ isGeometry }) => isGeometry);
  if (geometry && second.fault?.reason.startsWith("no coordinates")) {
    throw new InputError(
      `${quote(geometry.name)} holds geometries, which are not read from Parquet; add a bbox ` +
        "column, as GeoPandas does with write_covering_bbox=True",
    );
  }
  return second.fault ? { ...second, needed: more } : second;
}

/** The other columns hold null. */
async function firstRows(file: ParquetFile, columns: number[]): Promise<unknown[][]> {
  const rows: unknown[][] = [];
  for (const group of file.groups) {
    const count = Math.min(group.rows, SETTLING_ROWS - rows.length);
    if (count === 0) break;
    const own = Array.from({ length: count }, () => file.columns.map((): unknown => null));
    for (const column of columns) {
      file.checkRoom([column], group);
      const values = await file.read(column, group, [0, count]);
      own.forEach((row, i) => row[column] = values[i] ?? null);
    }
    rows.push(...own);
  }
  return rows;
}

function understandBy(
  rows: unknown[][],
  file: ParquetFile,
  input: InputState,
): Understanding & { fault?: InputError } {
  const names = file.columns.map(({ name }) => name);
  const reader = new RecordReader(input, { format: "parquet", names, hasHeader: true });
  const { plans } = reader;
  plans.settleBy(rows.map((record) => ({ record })), false);
  const model = (plans.first ?? rows[0]) as unknown[];
  try {
    const selection = plans.selectionFor(model);
    const { form, plan } = plans.of(model);
    const forms = selection ? [form, selection.form] : [form];
    const refs = [
      ...coordinateRefs(plan),
      ...plan.groups,
      ...plan.watches.map(({ ref }) => ref),
      ...plan.alsoReads ?? [],
      ...selection?.refs ?? [],
      ...forms.flatMap(({ pinned }) => pinned),
      plan.label,
      plan.chromosome,
    ];
    const columns = refs.map((ref) => ref?.path[0]).filter((step) => typeof step === "number");
    return { reader, model, forms, needed: [...new Set(columns)] };
  } catch (fault) {
    if (!(fault instanceof InputError)) throw fault;
    return { reader, model, forms: [], needed: [], fault };
  }
}
