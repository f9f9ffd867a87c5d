// How a scanner and the parser's side of a file talk to each other.

import type { Batch } from "../batch/batch.ts";
import type { Label } from "../values/values.ts";
import type { ScanPlan } from "./scan_plan.ts";

/** Numbers the values of one field in order of first appearance. */
export interface LabelNumbering {
  readonly values: Label[];
  /** When it changes, numbers that were given before mean nothing. */
  readonly edition?: number;
  numberOf(value: Label): number;
  /** For a field whose times the scanner reads: numbers every `stride`-th of them. */
  numberTimes?(times: Float64Array, stride: number, numbers: Int32Array): void;
}

/** What one scan has read. It is valid until the next. */
export interface ScannedRows
  extends Pick<Batch, "coords" | "count" | "dimensions" | "summary" | "coming"> {
  /** The records that `--where` left out. */
  filtered: number;
  /** Per row, the number of its label at this place among the mapping's `labelRefs`. */
  labelsAt(place: number): Int32Array;
  /** These are for messages, and may be slow. */
  recordAt?(row: number): unknown;
  lineOf(row: number): number;
}

/** What a scanner needs from the parser's side. */
export interface PlanSource {
  /** It grows whenever earlier plans would stop at records that need not stop them any more. */
  readonly revision: number;
  /** Whether boxes are kept as they are read, so that a summary made during the scan holds. */
  readonly wantsSummary: boolean;
  /** The same for records that get the same plan within one revision. */
  readonly planKey: object | undefined;
  /** The plan for the record that was parsed last; nothing if all records must be parsed. */
  plan(): ScanPlan | undefined;
  /** What numbers the labels at this place among the mapping's `labelRefs`. */
  numberingAt(place: number): LabelNumbering;
}
