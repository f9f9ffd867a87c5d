// `--fields` and `--require`, which name fields of the results, of their groups or of their windows.

import { BoxvolError, counted, OptionError, printable, quote, shortened } from "../base/errors.ts";
import { suggestion } from "../base/suggestion.ts";
import { type Condition, isInOrder, meets } from "../input/settings/conditions.ts";
import { asText } from "../input/values/values.ts";
import { DateOrder } from "../kernels/scan/opcodes.ts";
import type { Job } from "./job.ts";
import type { Requirement, Settings } from "./settings.ts";
import {
  ABSENT,
  cellAt,
  type Column,
  columnNamed,
  flattened,
  recordAt,
  type Table,
} from "./table.ts";

/** Only the end of the input tells whether results have these. */
const LATE_FIELDS = ["unit", "reference"];

/** A result's own field comes first. A list's places and an object's members count too, as `min_0`. */
function columnCalled({ columns, further = [] }: Table, name: string): Column | undefined {
  const own = columns.find(([own]) => own === name)?.[1];
  // The field may be one that no row of this table has.
  if (own && own !== ABSENT) return own;
  return [...further, ...columns.flatMap(flattened)].find(([own]) => own === name)?.[1] ?? own;
}

/** The names that a job's options ask of its results. */
export function namedFields({ fields = [], requirements }: Settings): string[] {
  return [...fields, ...requirements.map(({ field }) => field)];
}

export function checkNames(table: Table, { settings, windows }: Job): void {
  const unknown = namedFields(settings).find((name) =>
    !columnCalled(table, name) && !LATE_FIELDS.includes(name)
  );
  if (unknown === undefined) return;
  const own = [...table.columns, ...table.further ?? []].map(([name]) => name);
  const known = [...new Set([...own, ...windows?.otherFields ?? []])];
  const meant = suggestion(unknown, known.filter((name) => name !== unknown));
  throw new OptionError(
    `the results have no field ${quote(unknown)}${meant ? ` (${meant})` : ""}; they have ${
      known.map(printable).join(", ")
    }`,
  );
}

export function withChosenFields(table: Table, { fields }: Settings): Table {
  if (!fields) return table;
  return { ...table, chosen: fields.map((name) => [name, columnCalled(table, name) ?? ABSENT]) };
}

/** Results were written, and some do not meet `--require`. */
export class UnmetRequirement extends BoxvolError {}

/** The fields that tell a person which result it is. */
const NAMING_FIELDS = [
  "fileA",
  "fileB",
  "file",
  "group",
  "through",
  "name",
  "chrom",
  "min",
  "max",
  "index",
  "depth",
];

/** Holds results to `--require`. Its verdict waits until all of them are written. */
export class Requirements {
  readonly #all: Requirement[];
  #results = 0;
  #failures = 0;
  #first = "";

  constructor(all: Requirement[]) {
    this.#all = all;
  }

  look(table: Table): void {
    const columns = this.#all.map(({ field }) => columnCalled(table, field) ?? ABSENT);
    // A running result is not yet the answer.
    if (columns.length === 0 || cellAt(columnNamed(table, "partial") ?? ABSENT, 0)) return;
    this.#results += table.rows;
    for (let row = 0; row < table.rows; row++) {
      const failed = this.#all.findIndex((condition, i) =>
        !holds(condition, cellAt(columns[i], row))
      );
      if (failed < 0 || this.#failures++ > 0) continue;
      const { field, text } = this.#all[failed];
      const names = table.columns.filter(([name]) => NAMING_FIELDS.includes(name));
      const which = names.length > 0 ? ` for ${shown(recordAt(names, row))}` : "";
      const value = shown(cellAt(columns[failed], row));
      this.#first = `--require ${printable(text)} fails${which}: ${printable(field)} is ${value}`;
    }
  }

  check(): void {
    const others = this.#failures - 1;
    if (others >= 0) {
      const more = others > 0
        ? `; ${counted(others, "more result fails", "more results fail")}`
        : "";
      throw new UnmetRequirement(this.#first + more);
    }
    if (this.#results > 0 || this.#all.length === 0) return;
    throw new UnmetRequirement(
      `--require ${printable(this.#all[0].text)} fails: there is no result`,
    );
  }
}

function holds(condition: Condition, value: unknown): boolean {
  if (typeof value === "number" && "bound" in condition && condition.kind === "number") {
    return isInOrder(value, condition);
  }
  const text = typeof value === "object" ? value === null ? "" : String(value) : asText(value);
  return meets(condition, text, { mark: ".", dateOrder: DateOrder.unknown }) === true;
}

/** A label may be long, and a message is one line. */
const MAX_SHOWN = 200;

function shown(value: unknown): string {
  return printable(shortened(JSON.stringify(value ?? null), MAX_SHOWN));
}
