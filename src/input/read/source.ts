/** An axis-aligned box. */
export interface Box {
  /** The lower corner. */
  min: ArrayLike<number>;
  /** The upper corner. */
  max: ArrayLike<number>;
}

/**
 * One item of a source. All items of a source are of one kind:
 * - a `Box`, any other record or document that a JSON file may hold, or an array of numbers;
 * - a `Float64Array` or another typed array of many boxes, each with all its mins and then all its
 *   maxes (give `dimensions`);
 * - a `Uint8Array` or an `ArrayBuffer` with the next bytes of a file in any format;
 * - a `File` or a `Blob`: a whole file;
 * - a `string`: a line without its line break, or, if the first one holds a line break, the next
 *   chunk of text;
 * - a `string[]`: a row of a table, the header first.
 */
export type Item =
  | Box
  | Float64Array
  | Uint8Array
  | string
  | readonly string[]
  | readonly number[]
  | object;

/** Where boxes come from. An item other than an array is also a source of that one item. */
export type Source = Iterable<Item> | AsyncIterable<Item> | ReadableStream<Item> | Item;
