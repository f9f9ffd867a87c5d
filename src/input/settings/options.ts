import { demand, quote } from "../../base/errors.ts";
import { flagOf } from "../../base/flags.ts";
import { MAX_DIMENSIONS } from "../../base/limits.ts";
import type { DoubtName } from "../../options/doubts.ts";
import { statedOrder } from "../values/times.ts";
import { Zone } from "../values/zone.ts";
import { type Condition, conditionOf } from "./conditions.ts";
import { type Corners, cornersOf } from "./corners.ts";

/** How to read boxes. */
export interface InputOptions {
  /** The format. By default it is told from the content and the file's name. */
  format?: "ndjson" | "json" | "csv" | "bed" | "sets" | "gff" | "yolo" | "parquet" | "dnf";
  /**
   * The order of unnamed numbers: all mins then all maxes; min and max per axis; all mins then all
   * sizes; all centres then all sizes. The last also makes fields named `x` and `y` the centre.
   * An `"outline"` is points in the plane, and counts as their bounding box.
   */
  layout?: "corners" | "intervals" | "xywh" | "cxcywh" | "outline";
  /** The two ends of a side may come in either order. */
  unordered?: boolean;
  /**
   * The coordinate fields, by name or 1-based position, in the layout's order. `bbox.0` reaches
   * into a list, `date+start` joins a date and a clock time, and `duration (min)` states a unit.
   */
  columns?: (string | number)[];
  /** Gives one result for each value of a field (a name or a position), or of several together. */
  groupBy?: string | number | (string | number)[];
  /**
   * Boxes with different values of these fields never overlap, and a result is the sum over the
   * values. Here and in `groupBy`, `month(F)` is the month of the time in F; likewise `hour`, `day`,
   * `week`, `quarter` and `year`.
   */
  sumOver?: string | number | (string | number)[];
  /** The zone of the calendar and of times without one, such as `"Europe/Paris"`. The default is UTC. */
  zone?: string;
  /** Gives results for each file on its own. */
  perFile?: boolean;
  /**
   * The records of each group stand together, and so do those of each chromosome. A group's result
   * is given when the next begins, and its boxes are freed.
   */
  sorted?: boolean;
  /** Keeps only the records that meet every condition, such as `type=exon` or `score>=0.5`. */
  where?: string | string[];
  /** Where the records of a nested document are, such as `pages.words`. `*` is any key. */
  records?: string;
  /**
   * What stands between the fields of a table: one character, `"tab"`, or `"space"` for runs of
   * white space.
   */
  delimiter?: string;
  /** Whether a table's first row is a header. By default the first rows tell. */
  header?: boolean | "yes" | "no";
  /**
   * Rows are points, and each spans a box to this one: the hypervolume indicator. One number stands
   * for all axes, and `"auto"` is the worst value plus a tenth of the range.
   */
  reference?: number[] | number | "auto";
  /** Points lie above the reference, not below it. */
  maximize?: boolean;
  /** For each objective, whether less or more is better. */
  directions?: ("min" | "max")[];
  /** Clips every box to a window: all its mins, then all its maxes. Times are allowed. */
  within?: (number | string | Date)[];
  /**
   * Gives each group its own window, from these fields: a size from 0 for each axis, or all mins
   * and then all maxes. For COCO they are looked up in `images`.
   */
  frame?: (string | number)[];
  /** Two axes are longitude and latitude in degrees, and areas are km² on the WGS 84 ellipsoid. */
  globe?: boolean;
  /** Genome intervals include both ends. */
  oneBased?: boolean;
  /** Measures the blocks of a BED12 record, not its span. */
  blocks?: boolean;
  /** Counts integer points; both ends of a side are included. */
  discrete?: boolean;
  /** The decimal mark of numbers that are given as text, where the first rows leave it in doubt. */
  decimal?: "point" | "comma";
  /**
   * Whether 03/04/2024 has the day or the month first, where the first rows leave it in doubt.
   * `"ymd"` makes a date of 20240304.
   */
  dates?: "dmy" | "mdy" | "ymd";
  /** Makes an error of each note that doubts the reading. */
  strict?: boolean;
  /** The doubts whose reading is the one that is meant. They get no note, and no error. */
  accept?: DoubtName[];
  /** `"skip"` passes over bad records and counts them. The default is `"fail"`. */
  onError?: "fail" | "skip";
  /** The number of axes of boxes that are given as a flat typed array. */
  dimensions?: number;
  /** Receives remarks on the input and the run, such as the layout that was taken. */
  onNote?: (note: string) => void;
}

/** The order of unnamed numbers. */
export type Layout = "corners" | "intervals" | "xywh" | "cxcywh";

export type Format = NonNullable<InputOptions["format"]>;

/** Options that are checked, each in one spelling. */
export interface ReadSettings extends InputOptions {
  groupBy: (string | number)[];
  sumOver: (string | number)[];
  timeZone?: Zone;
  /** The label is that of `--cumulative`, which may also be the record's `file` or `set`. */
  labelsPeriods?: boolean;
  /** For a file of windows: the fields that go with each, if it has them, besides `name` or `id`. */
  copiedFields?: (string | number)[];
  /** There are results for the windows of `--windows` or `--grid`. */
  hasManyWindows?: boolean;
  /** In a comparison, a condition does not apply to a file that lacks its field. */
  waivesConditions?: boolean;
  conditions: Condition[];
  corners?: Corners;
  /** One of `DateOrder`, as far as the options tell. */
  dateOrder: number;
  maxMemory?: number;
  /** For `contributions`: a field whose value goes with each record. */
  label?: string | number;
  /** On the globe, boxes stay in degrees: the job writes them, or clips them before it measures. */
  keepsDegrees?: boolean;
  /** A formula comes as it is, and not as boxes. */
  takesFormulas?: boolean;
  header?: boolean;
  reference?: number[] | "auto";
}

/** Checks the options that bear on each other, after `checkOptions` has checked each on its own. */
export function readSettingsOf(options: InputOptions): ReadSettings {
  const { columns, format, header, reference, records } = options;

  const dateOrder = statedOrder(options.dates);
  const settings: ReadSettings = {
    ...options,
    dateOrder,
    accept: options.accept && [options.accept].flat(),
    groupBy: [options.groupBy ?? []].flat(),
    sumOver: [options.sumOver ?? []].flat(),
    timeZone: options.zone === undefined ? undefined : new Zone(options.zone),
    conditions: [options.where ?? []].flat().map((text) => conditionOf(text, dateOrder)),
    corners: options.within && cornersOf(options.within, options, dateOrder),
    delimiter: options.delimiter === undefined ? undefined : delimiterOf(options.delimiter),
    header: typeof header === "string" ? header === "yes" : header,
    reference: typeof reference === "number" ? [reference] : reference,
    // As jq writes a path: .pages[].words
    records: records?.replaceAll("[]", "").replace(/^\./, ""),
  };
  checkPoints(settings);
  checkWindows(settings);
  demand(
    !columns || (columns.length > 0 && !columns.includes("")),
    "--columns must be names or positions, such as 2,3,4,5",
  );
  demand(
    format !== "sets" || settings.groupBy.length === 0,
    "--format sets gives one result a set; drop --group-by",
  );
  return settings;
}

const NAMED_DELIMITERS = new Map([["tab", "\t"], ["space", " "], ["\\t", "\t"]]);

function delimiterOf(option: string): string {
  const delimiter = NAMED_DELIMITERS.get(option) ?? option;
  demand(
    typeof delimiter === "string" && /^[^"\r\n\0\x80-\uffff]$/.test(delimiter),
    `--delimiter must be tab, space or one ASCII character other than a quote, not ${
      quote(String(option))
    }`,
  );
  return delimiter;
}

/** As `--delimiter` takes it. */
export function delimiterName(delimiter: string): string {
  return [...NAMED_DELIMITERS].find(([, own]) => own === delimiter)?.[0] ?? delimiter;
}

function checkWindows(settings: ReadSettings): void {
  const { frame, within, globe } = settings;
  demand(
    !frame || (Array.isArray(frame) && frame.length > 0 && !frame.includes("")),
    "--frame must be fields, such as width,height",
  );
  demand(!frame || !within, "--frame and --within both give the window; drop one");
  for (const option of globe ? ["discrete", "oneBased", "reference"] as const : []) {
    demand(!settings[option], `--globe measures boxes in degrees, and takes no ${flagOf(option)}`);
  }
}

/** The fields besides the coordinates that the options ask of every record. */
export function labelFields(
  { groupBy, sumOver, frame = [], label }: ReadSettings,
): (string | number)[] {
  return [groupBy, sumOver, frame, label ?? []].flat();
}

/** Whether boxes are clipped, so that their ends may be open. */
export function hasWindow({ corners, frame }: ReadSettings): boolean {
  return corners !== undefined || frame !== undefined;
}

function checkPoints(settings: ReadSettings): void {
  const { reference, directions, maximize, format, discrete } = settings;
  if (!reference) {
    demand(!maximize, "--maximize needs --reference");
    demand(!directions, "--directions needs --reference");
    demand(format !== "sets", "--format sets holds points, and needs --reference");
    return;
  }
  for (const option of ["layout", "unordered", "oneBased", "blocks"] as const) {
    demand(
      !settings[option],
      `${flagOf(option)} is for boxes, and with --reference rows are points; drop one`,
    );
  }
  if (directions) {
    demand(Array.isArray(directions) && directions.length > 0, "--directions must be a list");

    demand(!maximize, "--directions and --maximize say the same thing twice; drop one");
  }
  if (reference === "auto") return;
  const { length } = reference;
  demand(
    typeof reference === "object" && length > 0 && reference.every(Number.isFinite),
    "--reference must be finite numbers, such as 10,10, or auto",
  );
  demand(length <= MAX_DIMENSIONS, "--reference has more than the limit of 1,024 dimensions");
  demand(
    !discrete || reference.every(Number.isSafeInteger),
    "with --discrete, --reference must be integers",
  );
  demand(
    !directions || length === 1 || length === directions.length,
    `--reference has ${length} values and --directions ${directions?.length}; ` +
      `give one of each for each objective`,
  );
}

/** The 1-based positions among fields as options name them, such as `3`, `1+2` or `4.0`. */
export function positionsIn(fields: (string | number)[]): number[] {
  const parts = fields.flatMap((field) => String(field).split(/[+,]/));
  return parts.filter((part) => /^\s*\d+($|[ .(])/.test(part)).map((part) => parseInt(part));
}

/** Whether the options let a table without a header have a column that is no coordinate. */
export function namesLabels(settings: ReadSettings): boolean {
  return settings.columns !== undefined || labelFields(settings).length > 0;
}
