// The windows of `--windows` and `--grid`. Those of `--within` and `--frame` are one for each
// union, so the reader clips to them as it goes. These are many, and boxes are clipped when all are
// read.

import type { Batch } from "../../input/batch/batch.ts";
import type { Counting } from "../../input/mapping/first_box.ts";
import type { Label } from "../../input/values/values.ts";

export interface WindowBatch extends Batch {
  /** If the windows are the cells of a grid in the plane: its ascending edges on each axis. */
  edges?: Float64Array[];
}

/** Per chromosome, or under 0 without any, the bounding box of a union's boxes. */
export type Spans = Map<number, Float64Array>;

/**
 * Windows come in batches, as half-open boxes. Their `layerOf` numbers the input's chromosomes and
 * their `labelOf` what the `fields` take. Across the antimeridian, a window's west is beyond its east.
 */
export interface WindowSource {
  /** By its title, each field that they have. Their own label is among them as `name`. */
  readonly fields?: Map<string, (label: number) => Label>;
  /** The other fields of their file, for a message. */
  readonly otherFields?: string[];
  readonly hasChromosomes: boolean;
  /** How their ends are written if the input has no box. */
  readonly counting?: Counting;
  /** Is called before the input is read. */
  prepare(): Promise<void> | void;
  /** Refuses windows that do not suit these boxes. */
  check(batch: Batch): void;
  /** In the order of their answers. */
  windowsOf(union: number, spans: () => Spans): Iterable<WindowBatch>;
}

/** Which labels the windows of a source have, once each is on a group. */
export function labellingOf(
  { hasChromosomes, fields }: WindowSource,
): Record<"isGrouped" | "isLayered" | "hasLabels", boolean> {
  return { isGrouped: true, isLayered: hasChromosomes, hasLabels: Boolean(fields?.size) };
}
