import { quote } from "../../base/errors.ts";
import { UnsettledError } from "./faults.ts";
import type { Format, ReadSettings } from "./options.ts";
import { doubtfulMark, evidentMark, looksNumeric, type Mark, numberIn } from "./numbers.ts";
import type { Layout, Ref } from "./plan.ts";
import { timeIn } from "./times.ts";
import { valueAt } from "./values.ts";

/** What syntax knows about a file's records. */
export interface Origin {
  format?: Format;
  /** For a table: the names of its columns, or their positions; and what sets them apart. */
  names?: (string | number)[];
  separator?: string;
  hasHeader?: boolean;
  /** The order of unnamed numbers, unless the options say otherwise. */
  layout?: Layout;
}

/** Whether the records are those of BED or GFF as the formats define them. */
export function isGenomeFormat({ format, hasHeader }: Origin): boolean {
  return (format === "bed" || format === "gff") && !hasHeader;
}

/** What the earlier records of a file have settled. */
export interface Precedent {
  layout?: Layout;
  mark?: Mark;
  dimensions?: number;
}

/** All that a record's meaning rests on, besides the record itself. */
export interface Context extends Origin {
  settings: ReadSettings;
  precedent: Precedent;
  /** Whether the record has objects around it. */
  isNested: boolean;
  /**
   * The record and the file's first ones. A pipe must wait for them, so ask only if in doubt, or
   * only for those that are `atHand`.
   */
  firstRecords(atHand?: boolean): unknown[];
}

/** Per first record, the numbers at `refs`; NaN where it has none. */
export function firstNumbers(refs: Ref[], context: Context): number[][] {
  const records = context.firstRecords();
  const { mark } = settleMark(refs, records[0], context);
  const numberOf = (value: unknown): number =>
    timeIn(value)?.seconds ?? (typeof value === "number" ? value : numberIn(String(value), mark));
  return records.map((record) => refs.map((ref) => numberOf(valueAt(record, ref))));
}

/** The decimal mark of the first coordinate that shows one. */
export function settleMark(
  refs: Ref[],
  record: unknown,
  context: Context,
  areWhole: boolean = false,
): { mark: Mark; note?: string } {
  const { settings: { decimal }, precedent, separator } = context;
  if (decimal) return { mark: decimal === "comma" ? "," : "." };
  if (isGenomeFormat(context)) return { mark: "." };
  if (precedent.mark) return { mark: precedent.mark };
  const textsOf = (record: unknown): string[] =>
    refs.map((ref) => valueAt(record, ref)).filter((value) => typeof value === "string");

  let texts = textsOf(record).filter(looksNumeric);
  if (texts.length === 0) return { mark: undefined };
  if (!texts.some(evidentMark)) texts = context.firstRecords(separator === ",").flatMap(textsOf);
  for (const text of texts) {
    const mark = /[.,]/.test(text) ? evidentMark(text) : undefined;
    if (mark) return { mark };
  }
  // Among whole numbers, a mark can only set thousands apart.
  const apart = areWhole ? texts.map(doubtfulMark).find(Boolean) : undefined;
  if (apart) return { mark: apart === "," ? "." : "," };
  // Semicolons come from the countries that write 1.234 for a thousand and more.
  const doubtful = texts.find((text) =>
    separator === ";" ? doubtfulMark(text) : doubtfulMark(text) === ","
  );
  if (!doubtful) return { mark: undefined };
  const doubt = `in ${quote(doubtful)} the mark may set decimals or thousands apart`;
  if (!separator) return { mark: ".", note: `${doubt}; took thousands, else give --decimal comma` };
  throw new UnsettledError(`${doubt}; give --decimal point or --decimal comma`);
}
