import { InputError } from "../../base/errors.ts";
import type { Batch } from "../batch/batch.ts";
import { firstLines, type Line, SAMPLE_ROWS } from "../formats/bytes/first_lines.ts";
import { countLineBreaks, recordTooLong } from "../formats/bytes/lines.ts";
import type { Lookahead } from "../formats/bytes/lookahead.ts";
import { recognizeHeader } from "../infer/headers.ts";
import { doubt } from "../settings/note.ts";
import type { ScanPool } from "../scan/text/pool.ts";
import { readLines } from "./read_lines.ts";
import type { InputState } from "../state/input_state.ts";
import { plainCells, splitRecord, type Splitting } from "../formats/table/cells.ts";
import { dialectOf } from "../formats/table/detect_dialect.ts";
import type { TableHints } from "../formats/table/hints.ts";
import { isClearEarly, RowReader } from "./row_reader.ts";
import type { SampleLine } from "../formats/table/sample_line.ts";
import { TableFormat } from "./table_lines.ts";

const DELIMITER_NAMES: Record<string, string> = { "\t": "tabs", " ": "spaces" };

/** Detects a table's dialect and adds it to the report. Gives nothing if the table has no rows. */
export async function openTable(
  text: Lookahead,
  { format: named, extension }: Pick<TableHints, "format" | "extension">,
  { input, pool }: { input: InputState; pool: ScanPool },
): Promise<AsyncGenerator<Batch> | undefined> {
  const { settings } = input;
  const hints = {
    settings,
    format: named,
    extension,
    delimiter: settings.delimiter,
    recognizeHeader,
  };
  // The usual table is clear from two lines, and a slow pipe need not send a thousand first.
  let first = await firstLines(text, 2);
  let lines = sampleLines(first.lines, text.head);
  let dialect = dialectOf(lines, hints);
  if (!isClearEarly(input, dialect, lines)) {
    first = await firstLines(text, SAMPLE_ROWS);
    lines = sampleLines(first.lines, text.head);
    dialect = dialectOf(lines, hints);
  }
  const { format, delimiter, header } = dialect;
  if (dialect.rows.length > 0 || header) {
    const separation = `separated by ${DELIMITER_NAMES[delimiter] ?? JSON.stringify(delimiter)}`;
    input.reports.add({ format, details: [separation] });
  }
  const rows = new RowReader(input, dialect);
  if (rows.records.mapper.mark === ",") input.reports.add({ details: ["decimal commas"] });
  const start = first.lines.find(({ number }) => number > dialect.lastLine);
  if (dialect.rows.length === 0) {
    if (first.tooLong) throw recordTooLong({ file: input.file, line: first.tooLong });
    if (!first.isAll) {
      throw new InputError(
        "the limit for titles, comments and empty rows above a table is passed; remove them",
      );
    }
  }
  if (!start) return undefined;
  const { boxes, recordsOfA } = input.counts;
  if (format === "yolo" && boxes > 0 && !input.isGrouped && recordsOfA === Infinity) {
    const problem = "the labels of several files lie on one plane; --per-file keeps them apart";
    input.note(doubt("pooled", problem, { others: [{ perFile: true }] }));
  }
  text.drop(start.start);
  return readTable(
    readLines(text, new TableFormat(rows, dialect), { pool, line: start.number }),
    rows,
  );
}

async function* readTable(batches: AsyncGenerator<Batch>, rows: RowReader): AsyncGenerator<Batch> {
  yield* batches;
  yield* rows.records.finish();
}

function sampleLines(lines: Line[], bytes: Uint8Array): SampleLine[] {
  const text = { bytes, end: lines.at(-1)?.end ?? 0, isLast: true };
  return lines.map((line) => {
    const known = new Map<string, ReturnType<SampleLine["split"]>>();
    function split(splitting: Splitting): ReturnType<SampleLine["split"]> {
      const key = splitting.style + splitting.delimiter;
      if (!known.has(key)) {
        const found = splitRecord(text, line.start, splitting);
        known.set(key, {
          cells: found?.cells ?? plainCells(line.text, splitting),
          lastLine: line.number + (found ? countLineBreaks(bytes, line.end, found.end) : 0),
        });
      }
      return known.get(key)!;
    }
    return { text: line.text, number: line.number, split };
  });
}
