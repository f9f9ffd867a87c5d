import { InputError } from "../../base/errors.ts";
import { recordTooLong } from "../bytes/lines.ts";
import { firstLines, SETTLING_ROWS } from "../bytes/first_lines.ts";
import type { Lookahead } from "../bytes/lookahead.ts";
import { readLines } from "../read_lines.ts";
import type { Batch, FileReport, Reading } from "../reading.ts";
import type { ScanPool } from "../scan/pool.ts";
import { CsvFormat } from "./csv_format.ts";
import type { Dialect } from "./dialect.ts";
import { settleDialect } from "./settle_dialect.ts";
import { refusingTotalRow } from "./total_row.ts";

const SEPARATOR_NAMES: Record<string, string> = { "\t": "tabs", " ": "spaces" };

/** Settles a table's dialect and adds it to the report. Gives nothing if the table has no rows. */
export async function openTable(
  text: Lookahead,
  { format, separator, report }: {
    format?: Dialect["format"];
    separator?: string;
    report: FileReport;
  },
  { reading, pool }: { reading: Reading; pool: ScanPool },
): Promise<AsyncGenerator<Batch> | undefined> {
  const dialect = await settleDialect(text, reading, { format, separator });
  if (!dialect) return void await confirmEmpty(text, reading);
  report.format = dialect.format;
  report.details.push(
    `apart by ${SEPARATOR_NAMES[dialect.separator] ?? JSON.stringify(dialect.separator)}`,
  );
  if (dialect.mark === ",") report.details.push("decimal commas");
  text.drop(dialect.firstRow.start);
  const read = (text: AsyncIterable<Uint8Array>): AsyncGenerator<Batch> =>
    readLines(text, new CsvFormat(dialect, reading), {
      reading,
      pool,
      line: dialect.firstRow.number,
    });
  const hasLabels = dialect.format === "csv" &&
    dialect.required > dialect.shape.slots.filter(Boolean).length;
  return hasLabels ? refusingTotalRow(text, dialect, read) : read(text);
}

/** Finding no row is fine only if the search came to the input's end. */
async function confirmEmpty(text: Lookahead, reading: Reading): Promise<void> {
  const { isAll, tooLong } = await firstLines(text, SETTLING_ROWS);
  if (tooLong) throw recordTooLong({ file: reading.file, line: tooLong });
  if (!isAll) {
    throw new InputError(
      "the limit for titles, comments and empty rows above a table is passed; remove them",
    );
  }
}
