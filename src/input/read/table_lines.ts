import { IGNORED, NO_MARK, ProgramFlag, TableStyle } from "../../kernels/scan/opcodes.ts";
import type { Batch } from "../batch/batch.ts";
import { lineEnd } from "../formats/bytes/lines.ts";
import { textOf } from "../formats/bytes/text.ts";
import { cellAt, splitRecord } from "../formats/table/cells.ts";
import type { Dialect } from "../formats/table/dialect.ts";
import { isCommentLine } from "../formats/table/sample_line.ts";
import type { Chunk, Program } from "../kernel/chunk.ts";
import type { Matcher, TextExample } from "../scan/text/matcher.ts";
import { Scanner } from "../scan/text/scanner.ts";
import { FileError } from "../settings/faults.ts";
import { doubt } from "../settings/note.ts";
import { isCoordinate } from "../values/cell_values.ts";
import type { LineFormat, Where } from "./read_lines.ts";
import type { RecordReader } from "./record_reader.ts";
import type { RowReader } from "./row_reader.ts";

const UNLIMITED = 2 ** 31 - 1;
/** A comment's mark is looked for only this far into a line. */
const MARK_BYTES = 256;

/** Tables, BED, GFF and point sets as text: fields separated by a delimiter. */
export class TableFormat implements LineFormat {
  readonly reader: RecordReader;
  readonly #rows: RowReader;
  readonly #dialect: Dialect;
  readonly #scanner: Scanner;
  /** A header of numbers would pass for a record, were it repeated. */
  readonly #exception: TextExample["exception"];

  constructor(rows: RowReader, dialect: Dialect) {
    this.reader = rows.records;
    this.#rows = rows;
    this.#dialect = dialect;
    this.#scanner = new Scanner(this.reader, {
      flags: ProgramFlag.table + (rows.mindsGaps ? ProgramFlag.stopsAtBlank : 0),
      labelAt: cellAt,
      recordAt: ({ bytes, end }, at) =>
        splitRecord({ bytes, end, isLast: true }, at, dialect)?.cells,
    });
    const names = dialect.header?.names ?? [];
    const name = names.at(-1) ?? "";
    if (isCoordinate(name)) {
      this.#exception = { path: [names.length - 1], name, texts: [name], isAmong: false };
    }
  }

  get program(): Program {
    return this.#scanner.program;
  }

  takeRows(chunk: Chunk, lineAt: (position: number) => number): Generator<Batch> {
    this.#rows.meetRecord();
    return this.reader.take(this.#scanner.rowsOf(chunk, lineAt));
  }

  // deno-lint-ignore require-yield
  *parse(
    chunk: Chunk,
    at: number,
    where: Where,
  ): Generator<Batch, number> {
    const { bytes, end } = chunk;
    const { input } = this.reader;
    const firstEnd = lineEnd(bytes, at, end);
    if (this.#isComment(bytes, at, firstEnd, where.line)) return firstEnd;
    const split = splitRecord({ bytes, end, isLast: where.isLast }, at, this.#dialect);
    if (!split && !where.isLast) return -1;
    try {
      if (!split) throw new FileError("a quote is never closed; the file may be cut off");
      if (split.fault) throw split.fault;
      if (split.holdsRecords) {
        const text =
          "a quoted field holds lines that read as records; if they are, mend the quotes";
        input.note(doubt("quotes", text), where.line);
      }
      if (where.isUnfinished) this.#rows.checkUnfinished(split.cells);
      if (this.#rows.read(split.cells)) this.#compile(split.cells, bytes.subarray(at, firstEnd));
    } catch (error) {
      input.reject(error, where.line);
    }
    return split!.end;
  }

  #isComment(bytes: Uint8Array, at: number, end: number, line: number): boolean {
    const { input } = this.reader;
    const text = textOf(bytes, at, Math.min(end, at + MARK_BYTES));
    if (!isCommentLine(text, input.settings)) return false;
    const cells = splitRecord({ bytes, end, isLast: true }, at, this.#dialect)?.cells ?? [];
    if (this.#rows.isRecord(cells)) {
      // A mark and a space are how a record is commented out.
      if (!/^\s*# /.test(text)) return false;
      const problem = 'took "# ..." for a comment, though it reads as a record';
      input.note(doubt("comments", `${problem}; else quote its first field`), line);
    }
    this.#rows.comment(text);
    return true;
  }

  #compile(cells: string[], line: Uint8Array): void {
    const { style } = this.#dialect;
    // The scanner would read such a delimiter as a part of a number.
    if (/[\w+.-]/.test(this.#dialect.delimiter)) return;
    const isSpaced = style === "bed" && !line.includes("\t".charCodeAt(0));
    const delimiter = isSpaced ? " " : this.#dialect.delimiter;
    const bareMark = (mark: string): number => mark === delimiter ? NO_MARK : mark.charCodeAt(0);
    const example = { record: cells, bareMark, exception: this.#exception };
    this.#scanner.compile(example, (matcher) => {
      const paths = [...matcher.roles.keys()].map((key): number[] => JSON.parse(key));
      // Lists of lists inside a cell are left to the parser.
      if (paths.some(({ length }) => length > 1)) return undefined;
      const head = [delimiter.charCodeAt(0), matcher.mark.charCodeAt(0), TableStyle[style]];
      return head.concat(this.#fieldWords(matcher, paths.flat()));
    });
  }

  /** The least and the most fields, and the roles. */
  #fieldWords({ roles, absent }: Matcher, columns: number[]): number[] {
    const minFields = columns.reduce(
      (needed, column) => Math.max(needed, column + 1),
      this.#dialect.minFields,
    );
    const maxFields = Math.min(
      this.#dialect.maxFields,
      UNLIMITED,
      ...absent.map(({ path }) => +path[0]),
    );
    const byColumn = Array.from(
      { length: minFields },
      (_, column) => roles.get(`[${column}]`) ?? IGNORED,
    );
    return [minFields, maxFields].concat(byColumn);
  }
}
