import { printable, quote } from "../../base/errors.ts";
import type { Axis } from "../mapping/mapping.ts";
import type { FieldRef } from "../records/field.ts";

/** How one file was read, for `--stats` and `inspect`. */
export interface FileReport {
  file?: string;
  format: string;
  encoding: string;
  /** Such as the delimiter. */
  details: string[];
  axes?: Axis[];
}

export class Reports {
  readonly #all: FileReport[] = [];

  get all(): readonly Readonly<FileReport>[] {
    return this.#all;
  }

  begin(report: FileReport): void {
    this.#all.push(report);
  }

  /** Adds to the report on the file being read. A program's objects have none. */
  add({ details = [], ...facts }: Partial<FileReport>): void {
    const report = this.#all.at(-1);
    if (report) Object.assign(report, facts).details.push(...details);
  }
}

export function reportText({ format, encoding, details }: FileReport): string {
  return printable([format, encoding, ...details].join(", "));
}

export function axisText({ kind, low, high }: Axis): string {
  const field = ({ name, date }: FieldRef): string =>
    (date ? `${quote(date.name)}+` : "") + quote(name);
  if (!high) return `${field(low)} ${kind === "maximised" ? "down" : "up"} to the reference`;
  if (kind === "centre") return `the centre ${field(low)} with the size ${field(high)}`;
  return `${field(low)} ${kind === "size" ? "with the size" : "to"} ${field(high)}`;
}
