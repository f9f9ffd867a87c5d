/** Takes pieces as they are found. Their finder pauses soon after it is full. */
export interface Sink {
  /** Copies in a box that is laid out as in `Boxes`. */
  add(box: Float64Array): void;
  readonly isFull: boolean;
}
