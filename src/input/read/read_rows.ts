// Rows that a program has split already. They enter after the syntax, so no cell is ever cut again.
import type { Batch } from "../batch/batch.ts";
import { SAMPLE_ROWS } from "../formats/bytes/first_lines.ts";
import { recognizeHeader } from "../infer/headers.ts";
import { asText } from "../values/values.ts";
import type { InputState } from "../state/input_state.ts";
import { dialectOf } from "../formats/table/detect_dialect.ts";
import type { Dialect } from "../formats/table/dialect.ts";
import { isClearEarly, RowReader } from "./row_reader.ts";
import { isCommentLine, type SampleLine } from "../formats/table/sample_line.ts";

export async function* readRows(
  runs: AsyncIterable<unknown[][]>,
  input: InputState,
): AsyncGenerator<Batch> {
  /** The first rows wait here while the dialect is detected. */
  const waiting: unknown[][] = [];
  let reader: RowReader | undefined;
  let line = 0;

  function* read(rows: unknown[][]): Generator<Batch> {
    for (const cells of rows) {
      line++;
      const first = asText(cells[0]);
      try {
        if (isCommentLine(first, input.settings) && !reader!.isRecord(cells)) {
          reader!.comment(first);
        } else reader!.read(cells.map(trimmed));
      } catch (error) {
        input.reject(error, line);
      }
      if (reader!.records.mustFlush) yield* reader!.records.flush();
    }
    yield* reader!.records.pause();
  }

  function begin(dialect: Dialect): Generator<Batch> {
    reader = new RowReader(input, dialect);
    line = dialect.lastLine;
    return read(waiting.splice(0).slice(line));
  }

  const dialectBy = (lines: SampleLine[]): Dialect =>
    dialectOf(lines, { settings: input.settings, delimiter: ",", recognizeHeader });
  let filled = 0;
  for await (const rows of runs) {
    let taken = 0;
    while (!reader && taken < rows.length) {
      const cells = Array.from(rows[taken++]);
      waiting.push(cells);
      if (cells.every((cell) => cell === "")) continue;
      filled++;
      if (filled !== 2 && filled <= SAMPLE_ROWS) continue;
      const lines = sampleLines(waiting);
      const dialect = dialectBy(lines);
      if (filled > 2 || isClearEarly(input, dialect, lines)) yield* begin(dialect);
    }
    if (!reader) continue;
    for (const batch of read(rows.slice(taken))) yield batch;
  }
  if (!reader) yield* begin(dialectBy(sampleLines(waiting)));
  yield* reader!.records.finish();
}

/** As a field without quotes is. */
function trimmed(cell: unknown): unknown {
  return typeof cell === "string" ? cell.trim() : cell;
}

function sampleLines(rows: unknown[][]): SampleLine[] {
  const lines = rows.map((row, index): SampleLine => {
    const split = { cells: row.map((cell) => asText(cell).trim()), lastLine: index + 1 };
    // A cell with a comma was in quotes, which tells that a table is not plain.
    const text = split.cells.map((cell) => cell.includes(",") ? `"${cell}"` : cell).join("\t");
    return { text, number: index + 1, split: () => split };
  });
  return lines.filter(({ text }) => text.trim() !== "");
}
