import { counted, InputError } from "../../base/errors.ts";
import { isPlain } from "../formats/table/detect_dialect.ts";
import type { Dialect } from "../formats/table/dialect.ts";
import { isRule, type SampleLine, withoutMark } from "../formats/table/sample_line.ts";
import { Mapper } from "../infer/mapper.ts";
import { coordinateRefs, type Mapping } from "../mapping/mapping.ts";
import type { FieldRef } from "../records/field.ts";
import { GFF_COLUMNS, isTrackLine } from "../records/fixed_columns.ts";
import { isGenomeFormat, type Schema } from "../records/schema.ts";
import { DamagedRecordError } from "../settings/faults.ts";
import { doubt } from "../settings/note.ts";
import type { InputState } from "../state/input_state.ts";
import { isValue } from "../values/cell_values.ts";
import { asText, isMissing, isOpenEnd, valueAt } from "../values/values.ts";
import { plainName } from "../values/words.ts";
import { RecordReader } from "./record_reader.ts";

function schemaOf({ format, names, delimiter, header }: Dialect): Schema {
  return { format, names, delimiter, hasHeader: header !== undefined };
}

/** Whether no further line could change the dialect, or what its records mean. */
export function isClearEarly(input: InputState, dialect: Dialect, lines: SampleLine[]): boolean {
  if (!isPlain(dialect, lines)) return false;
  return new Mapper(input.settings, schemaOf(dialect)).takeSample(
    [{ record: dialect.rows[0] }],
    true,
  );
}

/** Tells a table's records from its comments, gaps and repeated headers, and has them read. */
export class RowReader {
  readonly records: RecordReader;
  readonly #dialect: Dialect;
  readonly #schema: Schema;
  /** Of the first record. */
  readonly #mapping?: Mapping;
  #hasRows = false;
  #isAfterGap = false;
  #isInSequences = false;

  /** Refuses a header that gives no boxes, even if bad records are to be skipped. */
  constructor(input: InputState, dialect: Dialect) {
    const { header, rows } = dialect;
    this.#dialect = dialect;
    this.#schema = schemaOf(dialect);
    this.records = new RecordReader(input, this.#schema);
    try {
      this.#mapping = this.#firstMapping();
    } catch (error) {
      throw input.located(error, header?.line.number ?? dialect.firstLine);
    }
    if (rows.length === 0) return;
    for (const { note, line } of dialect.notes) input.note(note, line);
  }

  #firstMapping(): Mapping | undefined {
    const { header, rows, names } = this.#dialect;
    const { mapper } = this.records;
    // Without a row, nothing shows how many numbers a column of lists holds.
    const mayHoldLists = names.some((name) =>
      /^(bbox|min|geometry|wkt)$/.test(plainName(String(name)))
    );
    const blank = header && !mayHoldLists ? names.map(() => "") : undefined;
    if (rows.length > 0 || header) this.records.show(rows[0] ?? names.map(() => ""));
    this.records.takeSample(rows.map((record) => ({ record })), false);
    if (rows.length > 0 || blank) mapper.filterFor(rows[0] ?? blank);
    const first = mapper.first ?? blank;
    if (!first) return undefined;
    const mapping = mapper.mappingFor(first);
    if (mapper.first) this.records.aligned(mapping);
    return mapping;
  }

  /** Whether the scanner must leave blank lines to `read`. */
  get mindsGaps(): boolean {
    return this.records.input.settings.reference !== undefined;
  }

  /** Whether a line that begins with a comment's mark reads as a record all the same. */
  isRecord(cells: unknown[]): boolean {
    const { minFields, maxFields } = this.#dialect;
    const mapping = this.#mapping;
    if (!mapping || cells.length < minFields || filledCells(cells) > maxFields) return false;
    const refs = coordinateRefs(mapping);
    const isFirst = (ref?: FieldRef): boolean => ref?.path[0] === 0;
    if (isGenomeFormat(this.#schema) || this.#schema.format === "yolo") return false;
    if (refs.some(isFirst) || isFirst(mapping.chromosome)) return false;
    const values = refs.map((ref) => asText(valueAt(cells, ref)));
    if (mapping.outline && mapping.outline.kind !== "numbers") {
      return values.some((text) => /\d/.test(text));
    }
    return values.some(isValue) &&
      values.every((text) => isValue(text) || isMissing(text) || isOpenEnd(text));
  }

  comment(text: string): void {
    if (text.startsWith("##FASTA")) this.#isInSequences = true;
    this.records.input.counts.addComment();
    this.#gap();
  }

  /** Reads a line that is no comment. Returns whether it was a record. */
  read(cells: unknown[]): boolean {
    if (filledCells(cells) === 0) {
      this.#gap();
      return false;
    }
    if (this.#isNoRecord(cells) || this.#isShortAndLeftOut(cells)) return false;
    this.#checkWidth(cells);
    this.meetRecord();
    this.records.read(cells);
    return true;
  }

  /** Is called for each record, or run of scanned records. */
  meetRecord(): void {
    const { input } = this.records;
    if (
      this.#isAfterGap && this.#dialect.format !== "sets" && input.settings.groupBy.length === 0
    ) {
      const text =
        "blank lines and comments end no point set here; if they should, give --format sets";
      input.note(doubt("pooled", text, { others: [{ format: "sets" }] }));
    }
    this.#hasRows = true;
    this.#isAfterGap = false;
  }

  #gap(): void {
    this.records.endSet();
    this.#isAfterGap = this.#hasRows && this.mindsGaps;
  }

  #isNoRecord(cells: unknown[]): boolean {
    const { format, header, hasRule } = this.#dialect;
    const first = asText(cells[0]);
    if (hasRule && isRule(cells.join(" "))) return true;
    const mayBeTrack = format === "bed" ||
      (format === "gff" && cells.length < GFF_COLUMNS.length - 1);
    if (mayBeTrack && isTrackLine(`${first} ${asText(cells[1])}`)) return true;
    if (format === "gff") {
      this.#isInSequences = (this.#isInSequences || first[0] === ">") && cells.length === 1;
      return this.#isInSequences;
    }
    // Files that were joined with cat repeat their header.
    if (!header || cells.length < header.names.length) return false;
    const names = withoutMark(cells.map(asText), "");
    return names.every((name, column) => name === (header.names[column] ?? ""));
  }

  /** Where rows may differ in width, `where` needs no more of one than its own fields. */
  #isShortAndLeftOut(cells: unknown[]): boolean {
    const { minFields, maxFields } = this.#dialect;
    if (cells.length >= minFields || maxFields < Infinity) return false;
    const refs = this.records.mapper.filterFor(cells)?.tests.map(({ ref }) => ref);
    return refs !== undefined && refs.every(({ path }) => +path[0] < cells.length) &&
      this.records.filtersOut(cells);
  }

  /**
   * Where rows may differ in width, only a missing line break shows that a short one is cut off.
   */
  checkUnfinished(cells: unknown[]): void {
    const { fewest = 0 } = this.#dialect;
    const filled = filledCells(cells);
    if (filled === 0 || filled >= fewest) return;
    throw new InputError(
      `the last row has ${counted(filled, "field")}, where others have ${fewest} or more, and no ` +
        "line break: it may be cut off; correct the record",
    );
  }

  #checkWidth(cells: unknown[]): void {
    const { minFields, maxFields, delimiter, format } = this.#dialect;
    const filled = filledCells(cells);
    if (cells.length < minFields) {
      const refs = this.#mapping ? coordinateRefs(this.#mapping) : [];
      const missing = refs.find(({ path }) => +path[0] >= cells.length);
      throw new InputError(
        `the record has ${counted(cells.length, "field")}, not ${minFields}: it may be cut off, ` +
          "or the dimension changes; correct the record",
        missing && { field: missing.name },
      );
    }
    if (filled <= maxFields) return;
    const problem = `the record has ${counted(filled, "field")}, not ${maxFields}`;
    if (format === "yolo") throw new InputError(`${problem}: polygons and key points are not read`);
    throw new DamagedRecordError(
      `${problem}: a ${JSON.stringify(delimiter)} inside a value needs quotes, ` +
        "or the dimension changes",
    );
  }
}

/** Without the empty ones at the end. */
function filledCells(cells: unknown[]): number {
  return cells.findLastIndex((cell) => cell !== "" && cell !== undefined) + 1;
}
