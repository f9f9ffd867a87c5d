import { BoxvolError, printable, quote } from "../base/errors.ts";
import type { Job } from "../job/job.ts";
import type { Records } from "../job/records.ts";
import { inTexts, type OutputText, type Writer } from "./format.ts";

type Row = Record<string, unknown>;

/** A table under one header (RFC 4180). Lists become numbered columns, such as min_0 and min_1. */
export class CsvWriter implements Writer {
  readonly #job?: Job;
  #columns?: string[];

  constructor(job?: Job) {
    this.#job = job;
  }

  write(records: Records): Iterable<OutputText> {
    return inTexts(records, (record) => {
      const row = flattened(record as Row);
      const isFirst = !this.#columns;
      const columns = this.#columns ??= this.#columnsFor(row);
      const lost = Object.keys(row).find((name) => !columns.includes(name));
      if (lost) {
        throw new BoxvolError(
          `a later result has ${quote(lost)}, which the table has no column for; drop --output csv`,
        );
      }
      return `${isFirst ? `${columns}\n` : ""}${columns.map((name) => cellOf(row[name]))}\n`;
    });
  }

  /** A table without rows still has its header. */
  end(): string {
    const axes = this.#job?.input.axes ?? [];
    const corner = (name: string): string[] => axes.map((_, axis) => `${name}_${axis}`);
    return this.#columns ? "" : `${[...corner("min"), ...corner("max")]}\n`;
  }

  /** The group comes first. A result may lack fields that later ones have. */
  #columnsFor(row: Row): string[] {
    const { every, discrete, method, windows, grid } = this.#job?.settings ?? {};
    const names = Object.keys(row);
    const later = !("log10Volume" in row) ? [] : [
      every !== undefined && "partial",
      discrete && "count",
      method !== "stream" && (windows ?? grid) === undefined && "classes",
    ].filter((name) => typeof name === "string");
    return [...new Set([...names.filter((name) => /^group(_|$)/.test(name)), ...names, ...later])];
  }
}

function flattened(record: Row, prefix: string = "", row: Row = {}): Row {
  for (const key in record) {
    const value = record[key];
    // Each result has its own number of classes.
    if (key === "perClass") row[key] = JSON.stringify(value);
    else if (typeof value === "object" && value !== null) {
      flattened(value as Row, `${prefix}${key}_`, row);
    } else row[prefix + key] = value;
  }
  return row;
}

function cellOf(value: unknown): string {
  if (typeof value !== "string") return String(value ?? "");
  // A spreadsheet would run it as a formula, and a terminal act on a control character.
  const isFormula = /^\s*[=+\-@]|^[\t\r]/.test(value) && !/^(-\d+(\.\d+)?|[+-])$/.test(value);
  const text = (isFormula ? "'" : "") + value.replace(/[^\t\r\n -~]/gu, printable);
  return /[",;\t\r\n]|^[#\s]|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
