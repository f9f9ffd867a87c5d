// The memory of a summary of boxes. Offsets count from the start of its area. This file is shared
// with `geometry/box_summary.ts`, so it must be valid AssemblyScript and plain TypeScript.

/**
 * Words: the boxes summarized, those of them that got a type, the flat ones, and the types known.
 */
export const BOX_COUNT = 0;
export const TYPED_COUNT = 4;
export const FLAT_COUNT = 8;
export const TYPE_COUNT = 12;
/** Doubles: the largest volume, the shortest side, and the sum of the volumes. */
export const LARGEST = 16;
export const SHORTEST = 24;
export const SUM = 32;
/** Two doubles for each of up to 1,024 axes: the bounding box, and the sums of the coordinates. */
export const BOUNDS = 64;
export const TOTALS = BOUNDS + (1 << 14);

/** The types known, in 16 bits an axis. They are kept from one summary to the next. */
export const TYPES = 1 << 16;
export const MAX_TYPE_ENTRIES = 1 << 16;
export const MAX_TYPES = 1 << 14;
/** Per type, the number of its class, or `UNNUMBERED`. The caller numbers the classes. */
export const CLASS_NUMBERS = 4 << 16;
export const UNNUMBERED = -1;
/** The hash table of the types. */
export const TYPE_TABLE = 5 << 16;
export const TABLE_BITS = 15;

/** Per box, the place of its type or `FLAT`; and its volume. */
export const MAX_SUMMARY_BOXES = 1 << 16;
export const PLACES = 6 << 16;
export const FLAT = -1;
export const VOLUMES = PLACES + 4 * MAX_SUMMARY_BOXES;
export const SUMMARY_BYTES = VOLUMES + 8 * MAX_SUMMARY_BOXES;
