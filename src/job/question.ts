// A question is a value. It knows nothing of groups, windows or formats: the driver does those.

import type { Progress, Work } from "../base/work.ts";
import type { ClassifiedBoxes } from "../geometry/boxes.ts";
import type { SortedIntervals } from "../geometry/sorted_intervals.ts";
import type { Scaled } from "../geometry/volumes.ts";
import type { ReadSettings } from "../input/settings/options.ts";
import type { Sum } from "../methods/exact/sum.ts";
import type { Turn } from "../methods/planner.ts";
import type { QuestionJob } from "../methods/questions.ts";
import {
  definitionOf,
  OPTION_NAMES,
  type OptionName,
  type Topic,
  TOPICS,
} from "../options/definitions.ts";
import type { RecursionQuestion } from "../threads/cell_kernel.ts";
import type { Needs } from "./held_boxes.ts";
import type { Keeper } from "./holding.ts";
import type { Job } from "./job.ts";
import type { Settings } from "./settings.ts";
import type { Fields, Table } from "./table.ts";
import type { Found, Totals } from "./totals.ts";
import type { Unions } from "./unions.ts";

export interface Question {
  /** As its command is called. */
  name: string;
  /** The topics and the single options that it takes. The command, library and help read this. */
  takes: (Topic | OptionName)[];
  /** The values of `method` that it takes, if not all. */
  methods?: readonly Settings["method"][];
  /** Its records are boxes, also where there are no windows. */
  listsBoxes?: boolean;
  /** In what form it needs the input, where that is not the usual one. */
  wants?(
    settings: Settings,
  ): Pick<
    ReadSettings,
    "keepsDegrees" | "takesFormulas" | "waivesConditions" | "label" | "labelsPeriods"
  >;
  /** Checks the options that are its own, and begins to answer for one job. */
  begin(job: Job): Aggregate | Listing;
}

interface Holder {
  /** What it needs held of the boxes. */
  needs: Needs;
  /** Its own way to hold them. By default all are held, or the job is refused. */
  keeper?: Keeper;
}

/** A question that finds a few numbers for each union. */
export interface Aggregate<Detail = unknown> extends Holder {
  /** For the solid boxes of one union. */
  ofBoxes(boxes: ClassifiedBoxes, turn: UnionTurn): Work<Found<Detail>>;
  /**
   * For intervals, if it `needs` those: adds to the union's sums what lies on one chromosome. The
   * track has been clipped to the window, if there is one.
   */
  ofTrack?(track: TrackIntervals, sums: Sum[]): void;
  /** Its own fields. */
  rowsOf(totals: Totals<Detail>, unions: Unions): Rows;

  /** If the exact recursion can find its numbers, it does so for many small unions at once. */
  recursion?(unions: Unions): RecursionQuestion | undefined;
  /** From the answers of a union's layers to its own. Without it, layers are a further axis. */
  sumOf?(layers: Found<Detail>[]): Found<Detail>;
  /** A faster way than `ofTrack` for many windows on one track. */
  indexOf?(track: TrackIntervals): WindowIndex;
  /** The work that gives a union's answer from elsewhere than its held boxes, if there is any. */
  keptAnswer?(union: number, unions: Unions): Work<Found<Detail>> | undefined;
  /** For intervals: the union's one number, if it is known without a pass over them. */
  runningLength?(union: number, unions: Unions): number | undefined;
  /** For intervals whose total is no ordinary double. By default that is an error. */
  beyondDoubles?(union: number, unions: Unions): Work<Found<Detail>>;
  /** The volume of a union, by which the doubt about rounding is judged. */
  volumeOf?(totals: Totals<Detail>, union: number): number;
  /** Input that has no group at all still gets a row. */
  answersNoGroups?: boolean;
}

export interface UnionTurn extends Turn {
  union: number;
  unions: Unions;
  job: QuestionJob;
}

/** The intervals of one union on one chromosome. Each call makes the last one's arrays invalid. */
export interface TrackIntervals {
  /** With the depth that they have. A comparison has more sets than the first. */
  sorted(set?: number): SortedIntervals;
  /** The maximal intervals of their union. */
  merged(set?: number): SortedIntervals;
}

export interface WindowIndex {
  /** Sets the numbers of a union, which is the window from `low` to `high`. */
  measure(low: number, high: number, totals: Totals, union: number): void;
}

/** What an aggregate adds to the fields that every record has. */
export interface Rows {
  /** In their order. A shared field that is listed here, as undefined, keeps that place. */
  fields: Fields;
  /** Per row, its union. By default each union has one row. */
  unionOf?: Int32Array;
  /** Per row, the volume whose share of the window is `fraction`. Without it there is none. */
  covered?: Float64Array;
  /** The same for a row whose volume no double holds. */
  scaledCovered?(row: number): Scaled | undefined;
  /** By default, all of `fields`. */
  headline?: string[];
}

/** A question that lists many records for each union, and holds none of them. */
export interface Listing extends Holder {
  list(unions: Unions): Generator<Table | Progress>;
}

/** All the options that a command or a question takes. */
export function optionsTaken(takes: (Topic | OptionName)[]): OptionName[] {
  return [...takes, "general" as const].flatMap((word) =>
    Object.hasOwn(TOPICS, word)
      ? OPTION_NAMES.filter((name) => definitionOf(name).topic === word)
      : word as OptionName
  );
}
