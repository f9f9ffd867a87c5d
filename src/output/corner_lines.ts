// Lines of pieces and windows, put together as bytes: an object for each would take longer than
// finding it.

import { Literal, type TextBytes } from "../base/text_bytes.ts";
import type { Batch } from "../input/batch/batch.ts";
import type { Counting } from "../input/mapping/first_box.ts";
import { inOwnTerms } from "../input/values/time_text.ts";

/** What stands before a line's first number, between its corners, and after its last. */
export interface LineSyntax {
  /** It is asked once for each group and chromosome. */
  headOf(box: number): string;
  middle: string;
  /** The same for the end of a line, unless `addTail` writes that. */
  tailOf?(box: number): string;
  addTail?(box: number, text: TextBytes): void;
  counting: Counting;
}

/** Bytes are handed over once they are this many, while they are still in the cache. */
const WRITTEN_AT_ONCE = 1 << 17;

export function* cornerLines(
  batch: Batch,
  syntax: LineSyntax,
  text: TextBytes,
): Generator<Uint8Array> {
  const lines = new CornerLines(batch, syntax, text);
  for (let box = 0; box < batch.count;) {
    box = lines.addFrom(box);
    yield text.take();
  }
}

class CornerLines {
  readonly #middle: Literal;
  /** Those of the group in hand, by chromosome. */
  #ends: { head: Literal; tail: Literal }[] = [];
  #group?: number;

  constructor(readonly batch: Batch, readonly syntax: LineSyntax, readonly text: TextBytes) {
    this.#middle = new Literal(syntax.middle);
  }

  /** Returns the box that it has stopped before. */
  addFrom(box: number): number {
    const { batch: { count, groupOf, layerOf }, syntax, text } = this;
    for (; box < count && text.length < WRITTEN_AT_ONCE; box++) {
      if (groupOf && groupOf[box] !== this.#group) [this.#group, this.#ends] = [groupOf[box], []];
      const { head, tail } = this.#ends[layerOf ? layerOf[box] : 0] ??= {
        head: new Literal(syntax.headOf(box)),
        tail: new Literal(syntax.tailOf?.(box) ?? ""),
      };
      text.addLiteral(head);
      this.#addCorner(2 * box, syntax.counting.taken);
      text.addLiteral(this.#middle);
      this.#addCorner(2 * box + 1, -syntax.counting.added);
      text.addLiteral(tail);
      syntax.addTail?.(box, text);
    }
    return box;
  }

  #addCorner(corner: number, shift: number): void {
    const { batch: { coords, dimensions }, syntax: { counting: { kinds } }, text } = this;
    for (let axis = 0; axis < dimensions; axis++) {
      const value = coords[dimensions * corner + axis] + shift;
      if (axis > 0) text.addText(",");
      if (kinds[axis] === "number") text.addNumber(value);
      else text.addText(`"${inOwnTerms(value, kinds[axis])}"`);
    }
  }
}
