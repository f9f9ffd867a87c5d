import { withCapacity } from "../base/arrays.ts";
import type { Ends, SortedIntervals } from "./sorted_intervals.ts";

/** In entries, two for each interval. A line's pages double from the one size to the other. */
const MIN_PAGE = 4;
const MAX_PAGE = 2048;
/** Places in the pool are 32-bit integers. */
export const MAX_INTERVALS = 2 ** 29;

/** Per line: its first and last page, its next free entry, and the end of its last page. */
const FIRST_PAGE = 0;
const LAST_PAGE = 1;
const FREE_ENTRY = 2;
const PAGE_END = 3;
const LINE_WORDS = 4;
/**
 * Per page: where it starts, its size, and the next page of its line or of the free ones. 0 is no
 * page.
 */
const Page = { start: 0, size: 1, next: 2, words: 3 } as const;

/**
 * Many lists of intervals that grow at once, in pages of one array. No list is ever copied to grow.
 */
export class IntervalPages {
  count = 0;
  /** How many intervals have been joined to the one before them, and so are not counted. */
  joined = 0;
  readonly #joins: boolean;
  /** Starts and ends by turns. */
  #pool: Ends = new Uint32Array(0);
  #used = 0;
  #lines = new Int32Array(0);
  #pages = new Int32Array(0);
  #pageCount = 1;
  /** By the logarithm of a size, the first free page. */
  readonly #freePages = new Int32Array(32);
  readonly #maxEntries: number;

  /**
   * So much is reserved, and costs nothing until it is written. If it `joins`, an interval that
   * starts within the last one of its line becomes part of it, so sorted input arrives merged.
   */
  constructor(budget: number, joins: boolean) {
    this.#joins = joins;
    this.#maxEntries = Math.min(budget / 2, 3 * MAX_INTERVALS);
  }

  get bytesPerInterval(): number {
    return 2 * this.#pool.BYTES_PER_ELEMENT;
  }

  /** No line from this number on has an interval. */
  get lineCount(): number {
    return this.#lines.length / LINE_WORDS;
  }

  reserveLines(count: number): void {
    this.#lines = withCapacity(this.#lines, count * LINE_WORDS);
  }

  /** Must be called before an end is added that is no whole number from 0 up to 2^32. */
  widen(): void {
    if (this.#pool instanceof Float64Array) return;
    this.#pool = Float64Array.from(this.#pool.subarray(0, this.#used));
  }

  add(line: number, start: number, end: number): void {
    const lines = this.#lines;
    const at = line * LINE_WORDS;
    const last = lines[at + FREE_ENTRY] - 2;
    if (this.#joins && last >= 0 && start >= this.#pool[last] && start <= this.#pool[last + 1]) {
      this.#pool[last + 1] = Math.max(end, this.#pool[last + 1]);
      this.joined++;
      return;
    }
    if (lines[at + FREE_ENTRY] === lines[at + PAGE_END]) this.#addPage(at);
    const free = lines[at + FREE_ENTRY];
    this.#pool[free] = start;
    this.#pool[free + 1] = end;
    lines[at + FREE_ENTRY] = free + 2;
    this.count++;
  }

  /**
   * Adds intervals of one union, each to the line `sets * track + set`, for as long as they are
   * plain: of whole numbers below 2^31, that fit on their line's page. Returns the first that is
   * not. `classBits[0]` gets the bit of each length's power of two.
   */
  addPlain(
    coords: Float64Array,
    trackOf: Int32Array | undefined,
    { start, end, sets, set }: Record<"start" | "end" | "sets" | "set", number>,
    classBits: Int32Array,
  ): number {
    const pool = this.#pool;
    const lines = this.#lines;
    if (!(pool instanceof Uint32Array)) return start;
    const joins = +this.#joins;
    let joined = 0;
    let bits = 0;
    let box = start;
    for (; box < end; box++) {
      const low = coords[2 * box] | 0;
      const high = coords[2 * box + 1] | 0;
      const at = LINE_WORDS * (sets * (trackOf ? trackOf[box] : 0) + set);
      if (
        low !== coords[2 * box] || high !== coords[2 * box + 1] || low < 0 || high <= low ||
        at >= lines.length
      ) break;
      const free = lines[at + FREE_ENTRY];
      if (free === lines[at + PAGE_END]) break;
      // No branch: whether two intervals meet cannot be predicted.
      const lastHigh = pool[free - 1] | 0;
      const isJoined = joins & +(low >= pool[free - 2]) & +(low <= lastHigh);
      const excess = lastHigh - high & -isJoined;
      pool[free] = low;
      pool[free + 1 - 2 * isJoined] = high + (excess & ~(excess >> 31));
      lines[at + FREE_ENTRY] = free + 2 - 2 * isJoined;
      joined += isJoined;
      bits |= 1 << 31 - Math.clz32(high - low);
    }
    this.count += box - start - joined;
    this.joined += joined;
    classBits[0] |= bits;
    return box;
  }

  #addPage(at: number): void {
    const lines = this.#lines;
    const last = lines[at + LAST_PAGE];
    const size = last === 0 ? MIN_PAGE : Math.min(MAX_PAGE, 2 * this.#pages[last + Page.size]);
    const page = this.#freePage(size);
    if (last === 0) lines[at + FIRST_PAGE] = page;
    else this.#pages[last + Page.next] = page;
    lines[at + LAST_PAGE] = page;
    lines[at + FREE_ENTRY] = this.#pages[page + Page.start];
    lines[at + PAGE_END] = lines[at + FREE_ENTRY] + size;
  }

  #freePage(size: number): number {
    let page = this.#freePages[Math.clz32(size)];
    if (page === 0) {
      page = Page.words * this.#pageCount++;
      this.#pages = withCapacity(this.#pages, page + Page.words);
      this.#pool = withCapacity(
        this.#pool,
        this.#used + size,
        Math.max(this.#maxEntries, 2 * this.#used),
      );
      this.#pages[page + Page.start] = this.#used;
      this.#pages[page + Page.size] = size;
      this.#used += size;
    } else {
      this.#freePages[Math.clz32(size)] = this.#pages[page + Page.next];
    }
    this.#pages[page + Page.next] = 0;
    return page;
  }

  /** The entries of a page that are in use. */
  #filled(page: number, line: number): number {
    const pages = this.#pages;
    const isLast = pages[page + Page.next] === 0;
    return isLast
      ? this.#lines[line * LINE_WORDS + FREE_ENTRY] - pages[page + Page.start]
      : pages[page + Page.size];
  }

  #firstPage(line: number): number {
    return line < this.lineCount ? this.#lines[line * LINE_WORDS + FIRST_PAGE] : 0;
  }

  countOf(line: number): number {
    let entries = 0;
    for (let page = this.#firstPage(line); page !== 0; page = this.#pages[page + Page.next]) {
      entries += this.#filled(page, line);
    }
    return entries / 2;
  }

  /** Copies a line's intervals, which are then still to be sorted. */
  load(line: number, into: SortedIntervals): SortedIntervals {
    const pool = this.#pool;
    into.reserve(this.countOf(line), pool);
    const { starts, ends } = into;
    for (
      let page = this.#firstPage(line), i = 0;
      page !== 0;
      page = this.#pages[page + Page.next]
    ) {
      const first = this.#pages[page + Page.start];
      const last = first + this.#filled(page, line);
      for (let at = first; at < last; at += 2, i++) {
        starts[i] = pool[at];
        ends[i] = pool[at + 1];
      }
    }
    return into;
  }

  /** Grows `span` until it holds a line's intervals. */
  enclose(line: number, span: Float64Array): void {
    const pool = this.#pool;
    for (let page = this.#firstPage(line); page !== 0; page = this.#pages[page + Page.next]) {
      const first = this.#pages[page + Page.start];
      for (let at = first, last = first + this.#filled(page, line); at < last; at += 2) {
        if (pool[at] < span[0]) span[0] = pool[at];
        if (pool[at + 1] > span[1]) span[1] = pool[at + 1];
      }
    }
  }

  /** Empties a line. Its pages serve any line again. */
  free(line: number): void {
    const pages = this.#pages;
    this.count -= this.countOf(line);
    for (let page = this.#firstPage(line); page !== 0;) {
      const next = pages[page + Page.next];
      const size = Math.clz32(pages[page + Page.size]);
      pages[page + Page.next] = this.#freePages[size];
      this.#freePages[size] = page;
      page = next;
    }
    this.#lines.fill(0, line * LINE_WORDS, (line + 1) * LINE_WORDS);
  }

  /** Empties all lines. */
  clear(): void {
    this.count = 0;
    this.#used = 0;
    this.#pageCount = 1;
    this.#lines.fill(0);
    this.#freePages.fill(0);
  }
}
