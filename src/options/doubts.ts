/** What a doubt is about. */
export type DoubtName =
  | "antimeridian"
  | "blocks"
  | "columns"
  | "comments"
  | "crs"
  | "dates"
  | "decimal"
  | "delimiter"
  | "direction"
  | "edges"
  | "flat"
  | "header"
  | "index"
  | "labels"
  | "layout"
  | "one-based"
  | "outline"
  | "placeholder"
  | "pooled"
  | "quotes"
  | "records"
  | "rotation"
  | "rounding"
  | "superseded"
  | "units";

/** Each doubt, as `--accept` takes it. */
export const DOUBT_NAMES: DoubtName[] = [
  "antimeridian",
  "blocks",
  "columns",
  "comments",
  "crs",
  "dates",
  "decimal",
  "delimiter",
  "direction",
  "edges",
  "flat",
  "header",
  "index",
  "labels",
  "layout",
  "one-based",
  "outline",
  "placeholder",
  "pooled",
  "quotes",
  "records",
  "rotation",
  "rounding",
  "superseded",
  "units",
];
