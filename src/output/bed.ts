import { demand } from "../base/errors.ts";
import { TextBytes } from "../base/text_bytes.ts";
import { hexOf } from "../input/values/values.ts";
import type { Job } from "../job/job.ts";
import {
  cellAt,
  type CodedColumn,
  columnNamed,
  flattened,
  type NestedColumn,
  type NumberColumn,
  type Table,
} from "../job/table.ts";
import { addCell } from "./cells.ts";
import type { Writer } from "./format.ts";
import { LineTemplate } from "./line_template.ts";

const encoder = new TextEncoder();

/**
 * BED is half-open from 0, whatever the input was. The labels of a group and a window are the name,
 * in column 4. The table's headline follows that.
 */
export class BedWriter implements Writer {
  readonly #job: Job;
  readonly #text = new TextBytes();

  constructor(job: Job) {
    this.#job = job;
  }

  write(table: Table): Iterable<Uint8Array> {
    if (table.rows === 0) return [];
    const chrom = columnNamed(table, "chrom");
    demand(
      chrom !== undefined,
      "--output bed is for genome intervals, and these boxes have no chromosome",
    );
    const line = new LineTemplate(".");
    addCell(line, chrom!, (name) => chromosomeField(String(name)));
    for (const corner of ["min", "max"]) {
      const [[, end]] = (columnNamed(table, corner) as NestedColumn).members;
      line.addFixed("\t").addNumber({ ...end as NumberColumn, shift: 0 });
    }
    const further = table.chosen?.flatMap(flattened) ?? table.headline.flatMap((name) => {
      const column = columnNamed(table, name);
      return column ? flattened([name, column]) : [];
    });
    if (!table.chosen && table.graphed) {
      addCell(line.addFixed("\t"), columnNamed(table, table.graphed)!, labelField);
    }
    if (!table.chosen) this.#addName(line, table, further.length > 0 ? "\t." : "");
    for (const [, column] of further) addCell(line.addFixed("\t"), column, labelField);
    return line.lines(table.rows, this.#text);
  }

  /** `otherwise` is written for a row without any label. */
  #addName(line: LineTemplate, table: Table, otherwise: string): void {
    const [file, group, name] = ["file", "group", "name"].map((key) => columnNamed(table, key));
    const { chromosomeField, extraTitles } = this.#job.input.space.first;
    const summed = table.windows
      ? []
      : extraTitles.filter((title) => title !== "name").flatMap((title) =>
        columnNamed(table, title) ?? []
      );
    const given = [file, group, name, ...summed].filter((column) =>
      column !== undefined
    ) as CodedColumn[];
    if (given.length === 0) return void line.addFixed(otherwise);
    const haveSameCodes = given.every(({ codes }) => codes === given[0].codes);
    line.addText((row) => {
      const groups = [group && cellAt(group, row)].flat().filter((_, i) => i !== chromosomeField);
      const labels = [
        file && cellAt(file, row),
        ...groups,
        name && (cellAt(name, row) ?? ""),
        ...summed.map((column) => cellAt(column, row)),
      ]
        .filter((label) => label !== undefined)
        .map((label) => labelField(String(label)).replaceAll(",", escaped));
      return labels.length > 0 ? `\t${labels}` : otherwise;
    }, haveSameCodes ? given[0].codes : undefined);
  }
}

function labelField(label: unknown): string {
  return oneField(String(label ?? "")) || ".";
}

function chromosomeField(chrom: string): string {
  // Such a line would be taken for a comment or a header.
  return oneField(chrom).replace(/^(#|t(?=rack)|b(?=rowser))/, escaped);
}

/** Percent-encoded, as in GFF: whatever could end a field or a line, or act on a terminal. */
function oneField(label: string): string {
  return label.replace(/[%\s\p{Cc}\p{Cf}]/gu, escaped);
}

function escaped(character: string): string {
  return hexOf(encoder.encode(character)).toUpperCase().replace(/../g, "%$&");
}
