import { quote } from "../../base/errors.ts";
import { DateOrder, Spelling } from "../../kernels/scan/opcodes.ts";
import type { Watched } from "../mapping/mapping.ts";
import type { Field, FieldRef } from "../records/field.ts";
import type { Nesting } from "../records/nesting.ts";
import type { Parent } from "../records/parent.ts";
import { isGenomeFormat, type Schema } from "../records/schema.ts";
import { FileError } from "../settings/faults.ts";
import { doubt, type Note } from "../settings/note.ts";
import type { Layout, ReadSettings } from "../settings/options.ts";
import { doubtfulMark, evidentMark, looksNumeric, type Mark, numberIn } from "../values/numbers.ts";
import { evidentOrder, isSpelled, timeIn } from "../values/times.ts";
import { isMissing, isOpenEnd, valueAt } from "../values/values.ts";

/** What the earlier records of a file have decided. */
export interface Prior {
  layout?: Layout | "outline";
  mark?: Mark;
  dateOrder?: number;
  dimensions?: number;
  hasFrame?: boolean;
  /** The field that names each window; null if they have none. */
  nameField?: string | null;
  /** The titles of the fields that go with each window. */
  extras?: string[];
  countsFromOne?: boolean;
  /** The scanner needs the same labels of all records of a file. */
  sources?: Watched[];
}

/** All that inference may look at to find a record's mapping. */
export interface Evidence extends Schema {
  settings: ReadSettings;
  prior: Prior;
  record: unknown;
  parent?: Parent;
  /**
   * The record and the file's first ones. A pipe must wait for them, so ask only if in doubt, or
   * only for those that are `atHand`.
   */
  firstRecords(atHand?: boolean): unknown[];
  /** The same, with those that `where` leaves out. */
  unfilteredRecords(): unknown[];
  /** The file's first records, with the objects around them. */
  firstNested(): (Nesting & { record: unknown })[];
}

/** The record's value; if it has none, the first that the file's first records have there. */
export function firstValue(ref: FieldRef, evidence: Evidence): unknown {
  const isAbsent = (value: unknown): boolean =>
    isMissing(value) || isOpenEnd(value) || (typeof value === "string" && /^[+-]?inf/i.test(value));
  const own = ref.isOuter ? (ref as Field).value : valueAt(evidence.record, ref);
  if (!isAbsent(own) || ref.isOuter) return own;
  const values = evidence.firstRecords().map((record) => valueAt(record, ref));
  return values.find((value) => !isAbsent(value)) ?? own;
}

/** The order of dates such as 03/04/2024, by the first that has a day above 12. */
export function inferDateOrder(refs: FieldRef[], evidence: Evidence): number {
  const known = evidence.settings.dateOrder || evidence.prior.dateOrder;
  if (known) return known;
  const dates = refs.filter((ref) => isSpelled(firstValue(ref, evidence), Spelling.ambiguous));
  for (const record of dates.length > 0 ? evidence.unfilteredRecords() : []) {
    const order = refs.map((ref) => evidentOrder(valueAt(record, ref))).find(Boolean);
    if (order) return order;
  }
  return DateOrder.unknown;
}

/** Per first record, the numbers at `refs`; NaN where it has none. */
export function firstNumbers(refs: FieldRef[], evidence: Evidence): number[][] {
  const records = evidence.firstRecords();
  const { mark } = inferMark(refs, records[0], evidence);
  const dateOrder = inferDateOrder(refs, evidence);
  const numberOf = (value: unknown): number =>
    timeIn(value, dateOrder)?.seconds ??
      (typeof value === "number" ? value : numberIn(String(value), mark));
  return records.map((record) => refs.map((ref) => numberOf(valueAt(record, ref))));
}

/** The decimal mark of the first coordinate that shows one. */
export function inferMark(
  refs: FieldRef[],
  record: unknown,
  evidence: Evidence,
  areWhole: boolean = false,
): { mark: Mark; note?: Note } {
  const { settings: { decimal }, prior, delimiter } = evidence;
  if (decimal) return { mark: decimal === "comma" ? "," : "." };
  if (isGenomeFormat(evidence)) return { mark: "." };
  if (prior.mark) return { mark: prior.mark };
  const textsOf = (record: unknown): string[] =>
    refs.map((ref) => valueAt(record, ref)).filter((value) => typeof value === "string");

  let texts = textsOf(record).filter(looksNumeric);
  if (texts.length === 0) return { mark: undefined };
  if (!texts.some(evidentMark)) texts = evidence.firstRecords(delimiter === ",").flatMap(textsOf);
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
  const problem = `in ${quote(doubtful)} the mark may set decimals or thousands apart`;
  const [point, comma] = [{ decimal: "point" }, { decimal: "comma" }] as const;
  if (delimiter) {
    const reason = `${problem}; give --decimal point or --decimal comma`;
    throw new FileError(reason, {}, [point, comma]);
  }
  const text = `${problem}; took thousands, else give --decimal comma`;
  return { mark: ".", note: doubt("decimal", text, { answer: point, others: [comma] }) };
}
