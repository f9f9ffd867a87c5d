// The union of intervals that come one by one. Each place belongs to the last period that covered
// it, so one pass gives the length so far, and that of any last periods.

import { Sum } from "../exact/sum.ts";

/** A chunk is split at so many pieces, which keeps moving them cheap. */
const MAX_PIECES = 128;
/** A piece is its start, its end and its period. */
const PIECE = 3;

/** An interval costs a search, and the pieces that it replaces. */
export class Timeline {
  /** Per layer, its disjoint pieces in ascending order, in chunks of which only a lone one is empty. */
  readonly #layers = new Map<number, number[][]>();
  /** Per period, the length that belongs to it; and their sum from `#firstPeriod` on. */
  readonly #lengths: Sum[] = [];
  readonly #total = new Sum();
  #firstPeriod = 0;

  get length(): number {
    return Math.max(0, this.#total.value);
  }

  /** Periods must not fall. Returns the length that was not covered before. */
  add(layer: number, start: number, end: number, period: number = 0): number {
    let chunks = this.#layers.get(layer);
    if (!chunks) this.#layers.set(layer, chunks = [[]]);
    const number = chunkReaching(chunks, start);
    const chunk = chunks[number];
    const from = pieceReaching(chunk, start);
    while (number + 1 < chunks.length && chunks[number + 1][0] <= end) {
      for (const value of chunks.splice(number + 1, 1)[0]) chunk.push(value);
    }
    let added = 0;
    let reached = start;
    let to = from;
    for (; to < chunk.length && chunk[to] <= end; to += PIECE) {
      added += Math.max(0, chunk[to] - reached);
      reached = Math.min(end, chunk[to + 1]);
      this.#move(reached - Math.max(start, chunk[to]), chunk[to + 2], period);
    }
    added += end - reached;
    this.#move(added, -1, period);
    replacePieces(chunk, [from, to], [start, end, period]);
    while (chunk.length > PIECE * MAX_PIECES) {
      chunks.splice(number + 1, 0, chunk.splice(-PIECE * MAX_PIECES / 2));
    }
    return added;
  }

  #move(length: number, from: number, to: number): void {
    if (from === to) return;
    if (from >= 0) this.#lengths[from].add(-length);
    (this.#lengths[to] ??= new Sum()).add(length);
    if (from < this.#firstPeriod) this.#total.add(length);
  }

  /** From now on, `length` leaves out what only periods before this one cover. */
  beginAt(period: number): void {
    for (; this.#firstPeriod < period; this.#firstPeriod++) {
      this.#lengths[this.#firstPeriod]?.takeFrom(this.#total);
    }
  }

  /** Those of the periods that count. */
  *pieces(): Generator<{ layer: number; start: number; end: number; period: number }> {
    for (const [layer, chunks] of this.#layers) {
      for (const chunk of chunks) {
        for (let at = 0; at < chunk.length; at += PIECE) {
          const period = chunk[at + 2];
          if (period >= this.#firstPeriod) {
            yield { layer, start: chunk[at], end: chunk[at + 1], period };
          }
        }
      }
    }
  }
}

/** The first chunk that reaches up to `place`, or else the last. */
function chunkReaching(chunks: number[][], place: number): number {
  let low = 0;
  for (let high = chunks.length - 1; low < high;) {
    const middle = low + high >> 1;
    if (chunks[middle][chunks[middle].length - 2] < place) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Where the first such piece stands. */
function pieceReaching(chunk: number[], place: number): number {
  let low = 0;
  for (let high = chunk.length / PIECE; low < high;) {
    const middle = low + high >> 1;
    if (chunk[PIECE * middle + 1] < place) low = middle + 1;
    else high = middle;
  }
  return PIECE * low;
}

/** Puts a piece in the place of those that it meets. What sticks out of the outer two stays. */
function replacePieces(chunk: number[], [from, to]: number[], piece: number[]): void {
  const [start, end, period] = piece;
  if (to > from && chunk[to - 2] > end) {
    if (chunk[to - 1] === period) piece[1] = chunk[to - 2];
    else piece.push(end, chunk[to - 2], chunk[to - 1]);
  }
  if (to > from && chunk[from] < start) {
    if (chunk[from + 2] === period) piece[0] = chunk[from];
    else piece.unshift(chunk[from], start, chunk[from + 2]);
  }
  chunk.splice(from, to - from, ...piece);
}
