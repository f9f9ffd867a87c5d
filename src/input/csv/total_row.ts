import { concatenate } from "../../base/arrays.ts";
import { InputError, quote } from "../../base/errors.ts";
import { textOf } from "../bytes/text.ts";
import type { Batch } from "../reading.ts";
import { loadQuoteParser } from "./cells.ts";
import type { Dialect } from "./dialect.ts";
import { cellsIn } from "./table_head.ts";

const TAIL_BYTES = 4096;
const TOTAL = /total|sum|gesamt|somme|totaal|合计|合計/i;

/**
 * Passes on the batches that `read` makes of `text`, and refuses a last row that adds up those above it, as
 * spreadsheets have. It reads as a valid, huge box. A box may well be labelled "total", so the sums must match too.
 */
export async function* refusingTotalRow(
  text: AsyncIterable<Uint8Array>,
  dialect: Dialect,
  read: (text: AsyncIterable<Uint8Array>) => AsyncGenerator<Batch>,
): AsyncGenerator<Batch> {
  const { slots, axes: { length: dimensions }, rules: { closed } } = dialect.shape,
    columns = new Set(slots.map((ref) => ref?.path[0]));
  let tail = new Uint8Array(0), rows = 0;
  async function* keepingTail(): AsyncGenerator<Uint8Array> {
    for await (const bytes of text) {
      tail = concatenate([
        tail.subarray(Math.max(0, tail.length + bytes.length - TAIL_BYTES)),
        bytes.subarray(-TAIL_BYTES),
      ]);
      yield bytes;
    }
  }
  const sums = new Float64Array(slots.length), last = new Float64Array(slots.length);
  for await (const batch of read(keepingTail())) {
    addUp(batch, sums, last);
    rows += batch.count;
    yield batch;
  }

  const isSum = (first: number, added: number): boolean => {
    const ends = Array.from(last.subarray(first, first + dimensions), (end) => end - added);
    const matches = (end: number, axis: number): boolean =>
      Math.abs(sums[first + axis] - rows * added - 2 * end) <= 1e-4 * Math.abs(end);
    return ends.some((end) => end !== 0) && ends.every(matches);
  };
  if (rows < 3 || !isSum(0, 0) && !isSum(dimensions, +closed)) return;
  const line = textOf(tail, 0, tail.length).split(/[\r\n]+/).findLast((line) => /\d/.test(line)) ??
    "";
  await loadQuoteParser();
  if (
    !cellsIn({ text: line }, dialect.separator).some((cell, column) =>
      !columns.has(column) && TOTAL.test(cell)
    )
  ) {
    return;
  }
  throw new InputError(
    `the last row, ${quote(line)}, is the total of those above it and no box; remove it`,
  );
}

function addUp({ coords, count }: Batch, sums: Float64Array, last: Float64Array): void {
  const stride = sums.length;
  for (let slot = 0; slot < stride; slot++) {
    let sum = sums[slot];
    for (let at = slot; at < count * stride; at += stride) sum += coords[at];
    sums[slot] = sum;
    last[slot] = coords[(count - 1) * stride + slot];
  }
}
