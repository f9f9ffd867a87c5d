import { quote } from "../../base/errors.ts";
import { UnsettledError } from "./faults.ts";
import type { Field } from "./form.ts";
import { doubt, type Note } from "./note.ts";
import type { Format, ReadSettings } from "./options.ts";
import { doubtfulMark, evidentMark, looksNumeric, type Mark, numberIn } from "./numbers.ts";
import type { Layout, Ref } from "./plan.ts";
import { DateOrder, evidentOrder, isSpelled, Spelling, timeIn } from "./times.ts";
import { isMissing, isOpenEnd, valueAt } from "./values.ts";

/** What syntax knows about a file's records. */
export interface Origin {
  format?: Format;
  /** For a table: the names of its columns, or their positions; and what sets them apart. */
  names?: (string | number)[];
  delimiter?: string;
  hasHeader?: boolean;
  /** The order of unnamed numbers, unless the options say otherwise. */
  layout?: Layout;
  /** For a typed file: the plain names of the fields that have single precision. */
  singles?: Set<string>;
  geometry?: Geometry;
}

/** The field that a file declares to be its records' geometry. */
export interface Geometry {
  name: string;
  /** It is lists of points, not WKB; and those enclose nothing. */
  hasPoints: boolean;
  isOpen: boolean;
  /** The paths to its bounding box: all mins, then all maxes. */
  covering?: string[][];
  isInDegrees: boolean;
}

/** Whether the records are those of BED or GFF as the formats define them. */
export function isGenomeFormat({ format, hasHeader }: Origin): boolean {
  return (format === "bed" || format === "gff") && !hasHeader;
}

/** What the earlier records of a file have settled. */
export interface Precedent {
  layout?: Layout | "outline";
  mark?: Mark;
  dateOrder?: number;
  dimensions?: number;
  hasFrame?: boolean;
}

/** The objects around a record. */
export interface Around {
  /** The key under which the records are. */
  listKey: string;
  /** Their fields, the nearest first. */
  readonly fields: Field[];
  /** The keys from the top down to the nearest field of this name, if there is one. */
  wayTo(name: string): (string | number)[] | undefined;
}

/** All that a record's meaning rests on, besides the record itself. */
export interface Context extends Origin {
  settings: ReadSettings;
  precedent: Precedent;
  record: unknown;
  around?: Around;
  /**
   * The record and the file's first ones. A pipe must wait for them, so ask only if in doubt, or
   * only for those that are `atHand`.
   */
  firstRecords(atHand?: boolean): unknown[];
  /** The same, with those that `where` leaves out. */
  unfilteredRecords(): unknown[];
}

/** The record's value; if it has none, the first that the file's first records have there. */
export function firstValue(ref: Ref, context: Context): unknown {
  const isAbsent = (value: unknown): boolean =>
    isMissing(value) || isOpenEnd(value) || (typeof value === "string" && /^[+-]?inf/i.test(value));
  const own = ref.isOuter ? (ref as Field).value : valueAt(context.record, ref);
  if (!isAbsent(own) || ref.isOuter) return own;
  const values = context.firstRecords().map((record) => valueAt(record, ref));
  return values.find((value) => !isAbsent(value)) ?? own;
}

/** The order of dates such as 03/04/2024, by the first that has a day above 12. */
export function settleDateOrder(refs: Ref[], context: Context): number {
  const known = context.settings.dateOrder || context.precedent.dateOrder;
  if (known) return known;
  const dates = refs.filter((ref) => isSpelled(firstValue(ref, context), Spelling.unsettled));
  for (const record of dates.length > 0 ? context.unfilteredRecords() : []) {
    const order = refs.map((ref) => evidentOrder(valueAt(record, ref))).find(Boolean);
    if (order) return order;
  }
  return DateOrder.unknown;
}

/** Per first record, the numbers at `refs`; NaN where it has none. */
export function firstNumbers(refs: Ref[], context: Context): number[][] {
  const records = context.firstRecords();
  const { mark } = settleMark(refs, records[0], context);
  const dateOrder = settleDateOrder(refs, context);
  const numberOf = (value: unknown): number =>
    timeIn(value, dateOrder)?.seconds ??
      (typeof value === "number" ? value : numberIn(String(value), mark));
  return records.map((record) => refs.map((ref) => numberOf(valueAt(record, ref))));
}

/** The decimal mark of the first coordinate that shows one. */
export function settleMark(
  refs: Ref[],
  record: unknown,
  context: Context,
  areWhole: boolean = false,
): { mark: Mark; note?: Note } {
  const { settings: { decimal }, precedent, delimiter } = context;
  if (decimal) return { mark: decimal === "comma" ? "," : "." };
  if (isGenomeFormat(context)) return { mark: "." };
  if (precedent.mark) return { mark: precedent.mark };
  const textsOf = (record: unknown): string[] =>
    refs.map((ref) => valueAt(record, ref)).filter((value) => typeof value === "string");

  let texts = textsOf(record).filter(looksNumeric);
  if (texts.length === 0) return { mark: undefined };
  if (!texts.some(evidentMark)) texts = context.firstRecords(delimiter === ",").flatMap(textsOf);
  for (const text of texts) {
    const mark = /[.,]/.test(text) ? evidentMark(text) : undefined;
    if (mark) return { mark };
  }
  // Among whole numbers, a mark can only set thousands apart.
  const apart = areWhole ? texts.map(doubtfulMark).find(Boolean) : undefined;
  if (apart) return { mark: apart === "," ? "." : "," };
  // Semicolons come from the countries that write 1.234 for a thousand and more.
  const doubtful = texts.find((text) =>
    delimiter === ";" ? doubtfulMark(text) : doubtfulMark(text) === ","
  );
  if (!doubtful) return { mark: undefined };
  const finding = `in ${quote(doubtful)} the mark may set decimals or thousands apart`;
  const [point, comma] = [{ decimal: "point" }, { decimal: "comma" }] as const;
  if (delimiter) {
    const reason = `${finding}; give --decimal point or --decimal comma`;
    throw new UnsettledError(reason, {}, [point, comma]);
  }
  const text = `${finding}; took thousands, else give --decimal comma`;
  return { mark: ".", note: doubt("decimal", text, { answer: point, others: [comma] }) };
}
