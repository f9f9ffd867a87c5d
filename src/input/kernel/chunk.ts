import { BoxSummary, type SummaryKernel } from "../../geometry/box_summary.ts";
import { SCAN_KERNEL } from "../../kernels/compiled.ts";
import { moduleOf } from "../../kernels/module.ts";

/** Words for the kernel. A program is never changed, only replaced. */
export interface Program {
  words: Int32Array;
  /** Those of its boxes. */
  dimensions: number;
}

const PAGE_BYTES = 1 << 16;
/** Enough for the largest JSON document. */
const MAX_PAGES = 8192;
/** The zero bytes after the text, which the kernel may read. */
const PADDING = 8;
/** The spare pages hold a chunk of input, so a chunk of lines seldom grows. */
const GROWTH = 1.25;
const SPARE_PAGES = 5;

type Area = "COUNT" | "PROGRAM" | "COORDS" | "LABELS" | "ROW_STARTS" | "SUMMARY" | "TEXT";

/** The exports of `kernels/scan/main.ts`. */
export interface ScanKernel extends SummaryKernel, Record<Area, { value: number }> {
  fillPowers(): void;
  scanLines(at: number, end: number): number;
  scanValues(at: number): number;
  nextValue(at: number): number;
  skipSpace(at: number, multiline: boolean): number;
  /** These two return a negative number for invalid JSON; see `failureOf`. */
  skipValue(at: number, levels: number, multiline: boolean): number;
  skipKey(at: number, multiline: boolean): number;
  completeBox(rules: number, box: number): number;
  /** For a program that is only rules. */
  completeBoxes(count: number): number;
  scanTime(start: number, end: number, order: number, address: number): number;
}

/** Where `skipValue` failed, and whether for depth. */
export function failureOf(result: number): { at: number; tooDeep: boolean } {
  return { at: ~result >> 1, tooDeep: (~result & 1) === 1 };
}

/** Text, and the rows last scanned from it, in memory that another thread can scan too. */
export class Chunk {
  readonly memory: WebAssembly.Memory = new WebAssembly.Memory({
    initial: 1,
    maximum: MAX_PAGES,
    shared: true,
  });
  readonly kernel: ScanKernel;
  /** The text is the first `end` of these. */
  bytes!: Uint8Array;
  end = 0;
  /** Laid out as `Boxes.coords`. */
  readonly coords: Float64Array;
  /** Per row and label, two entries: where the label starts and ends in the text. */
  readonly labels: Int32Array;
  /** Per row, where its record begins in the text. */
  readonly rowStarts: Int32Array;
  /** Of the last rows, if the program asks for one. */
  readonly summary: BoxSummary;
  /** By their starts, the ends of long JSON values, so that each is passed over only once. */
  readonly longValueEnds: Map<number, number> = new Map();
  readonly #tally: Int32Array;
  readonly #programArea: Int32Array;
  #program?: Program;

  constructor(...parts: Uint8Array[]) {
    const kernel = new WebAssembly.Instance(moduleOf(SCAN_KERNEL), {
      env: { memory: this.memory },
    })
      .exports as unknown as ScanKernel;
    this.kernel = kernel;
    this.#reserve(PADDING);
    const { buffer } = this.memory;
    const { COUNT, PROGRAM, COORDS, LABELS, ROW_STARTS, SUMMARY } = kernel;
    this.#tally = new Int32Array(buffer, COUNT.value, 4);
    this.#programArea = new Int32Array(buffer, PROGRAM.value, (COORDS.value - PROGRAM.value) / 4);
    this.coords = new Float64Array(buffer, COORDS.value, (LABELS.value - COORDS.value) / 8);
    this.labels = new Int32Array(buffer, LABELS.value, (ROW_STARTS.value - LABELS.value) / 4);
    this.rowStarts = new Int32Array(
      buffer,
      ROW_STARTS.value,
      (SUMMARY.value - ROW_STARTS.value) / 4,
    );
    this.summary = new BoxSummary(kernel, buffer, SUMMARY.value);
    kernel.fillPowers();
    this.fill(parts);
  }

  /** The rows of the last scan. */
  get count(): number {
    return this.#tally[0];
  }

  /** The line breaks that the last scan passed. */
  get lines(): number {
    return this.#tally[1];
  }

  /** The records that the last scan filtered out. */
  get filtered(): number {
    return this.#tally[2];
  }

  /** Whether the rows of the last scan are known to have one and the same label. */
  get hasOneLabel(): boolean {
    return this.#tally[3] > 0 && this.#tally[3] === this.count - 1;
  }

  /** Replaces the text. */
  fill(parts: Uint8Array[]): void {
    this.end = 0;
    this.longValueEnds.clear();
    for (const part of parts) this.append(part);
  }

  append(part: Uint8Array): void {
    if (this.end + part.length + PADDING > this.bytes.length) {
      this.#reserve(this.end + part.length + PADDING);
    }
    this.bytes.set(part, this.end);
    this.end += part.length;
    this.bytes.fill(0, this.end, this.end + PADDING);
  }

  /** Makes `program` the one that the kernel follows, and returns the kernel. */
  following(program: Program): ScanKernel {
    if (program !== this.#program) this.#programArea.set(program.words);
    this.summary.expectDimensions(program.dimensions);
    this.#program = program;
    return this.kernel;
  }

  /** Shared memory grows in place, so the other views stay valid. */
  #reserve(textBytes: number): void {
    const text = this.kernel.TEXT.value;
    const wanted = Math.ceil((text + GROWTH * textBytes) / PAGE_BYTES) + SPARE_PAGES;
    this.memory.grow(Math.min(wanted, MAX_PAGES) - this.memory.buffer.byteLength / PAGE_BYTES);
    this.bytes = new Uint8Array(this.memory.buffer, text);
  }
}
