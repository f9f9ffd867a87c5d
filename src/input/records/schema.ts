// What a format hands over besides its records.

import type { Format, Layout } from "../settings/options.ts";
import type { Crs } from "../values/crs.ts";

/** What a file declares about its records. */
export interface Schema {
  format?: Format;
  /** For a table: the names of its columns, or their positions; and what sets them apart. */
  names?: (string | number)[];
  delimiter?: string;
  hasHeader?: boolean;
  /** The order of unnamed numbers, unless the options say otherwise. */
  layout?: Layout;
  /**
   * For a typed file: by their plain names, the bits of precision of fields with less than a
   * double.
   */
  precisions?: Map<string, number>;
  geometry?: GeometryColumn;
}

/** The field that a file declares to be its records' geometry. */
export interface GeometryColumn {
  name: string;
  /** It is lists of points, not WKB; and those enclose nothing. */
  hasPoints: boolean;
  isOpen: boolean;
  /** The paths to its bounding box: all mins, then all maxes. */
  covering?: string[][];
  /** Left out if the file says that it is unknown. */
  crs?: Crs;
  /** Its edges follow the Earth's surface, and are not straight in its coordinates. */
  hasCurvedEdges: boolean;
}

/** Whether the records are those of BED or GFF as the formats define them. */
export function isGenomeFormat({ format, hasHeader }: Schema): boolean {
  return (format === "bed" || format === "gff") && !hasHeader;
}

/** A line whose names are those of coordinates. */
export interface KnownHeader {
  /** False if the names are at fault, such as a min without its max. A title may look like that. */
  isComplete: boolean;
  /** The columns that hold the coordinates, counted from 0. */
  columns: number[];
}
