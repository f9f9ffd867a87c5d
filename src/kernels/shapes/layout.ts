// The memory of the shapes kernel, which sees the boxes one block at a time.

/** The coordinates of a block, laid out as `Boxes.coords`. */
export const BLOCK: i32 = 1 << 16;
export const BLOCK_COORDINATES: i32 = 1 << 14;
/** Per box of the block, its class. */
export const CLASS_OF: i32 = 3 << 16;
/** A survey: the largest volume, the sum of all, the shortest side, and the bounding box. */
export const SURVEY: i32 = 1024;
/**
 * The types met since `forget`, in 16 bits an axis; the caller's class number for each; and their
 * hash table.
 */
export const TYPES: i32 = 4 << 16;
export const NUMBERS: i32 = 6 << 16;
export const TABLE: i32 = 7 << 16;
export const TYPE_ENTRIES: i32 = 1 << 16;
export const MOST_TYPES: i32 = 1 << 14;
export const TABLE_BITS: i32 = 15;
