import { SCAN_KERNEL } from "../../kernels/compiled.ts";
import { moduleOf } from "../../kernels/module.ts";
import type { Plan } from "./plan.ts";

const PAGE_BYTES = 1 << 16, MOST_PAGES = 8192;
/** The zero bytes after the text, which the kernel may read. */
const PADDING = 8;

/** The exports of `kernels/scan/main.ts`. */
export interface ScanKernel
  extends Record<"COUNT" | "PLAN" | "COORDS" | "LABELS" | "TEXT", { value: number }> {
  fillPowers(): void;
  scanLines(at: number, end: number): number;
  scanValues(at: number, most: number): number;
  nextValue(at: number): number;
  skipSpace(at: number, multiline: boolean): number;
  /** These two return a negative number for invalid JSON; see `failureOf`. */
  skipValue(at: number, levels: number, multiline: boolean): number;
  skipKey(at: number, multiline: boolean): number;
  skipQuoted(at: number, end: number): number;
  completeBox(rules: number, box: number): number;
}

/** Where `skipValue` failed, and whether for depth. */
export function failureOf(result: number): { at: number; tooDeep: boolean } {
  return { at: ~result >> 1, tooDeep: (~result & 1) === 1 };
}

/** Text, and the rows last scanned from it, in memory that another thread can scan too. */
export class Chunk {
  readonly memory: WebAssembly.Memory = new WebAssembly.Memory({
    initial: 1,
    maximum: MOST_PAGES,
    shared: true,
  });
  readonly kernel: ScanKernel;
  /** The text is the first `end` of these. */
  bytes!: Uint8Array;
  end = 0;
  /** Laid out as `Boxes.coords`. */
  readonly coords: Float64Array;
  /** Where the group field of row i starts and ends in the text: entries 2i and 2i + 1. */
  readonly labels: Int32Array;
  readonly #tally: Int32Array;
  readonly #planArea: Int32Array;
  #plan?: Plan;

  constructor(...parts: Uint8Array[]) {
    const kernel = this.kernel = new WebAssembly.Instance(moduleOf(SCAN_KERNEL), {
      env: { memory: this.memory },
    })
      .exports as unknown as ScanKernel;
    this.#reserve(PADDING);
    const { buffer } = this.memory, { COUNT, PLAN, COORDS, LABELS, TEXT } = kernel;
    this.#tally = new Int32Array(buffer, COUNT.value, 2);
    this.#planArea = new Int32Array(buffer, PLAN.value, (COORDS.value - PLAN.value) / 4);
    this.coords = new Float64Array(buffer, COORDS.value, (LABELS.value - COORDS.value) / 8);
    this.labels = new Int32Array(buffer, LABELS.value, (TEXT.value - LABELS.value) / 4);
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

  /** Replaces the text. */
  fill(parts: Uint8Array[]): void {
    this.end = 0;
    for (const part of parts) this.append(part);
  }

  append(part: Uint8Array): void {
    if (this.end + part.length + PADDING > this.bytes.length) {
      this.#reserve(this.end + part.length + PADDING);
    }
    this.bytes.set(part, this.end);
    this.bytes.fill(0, this.end += part.length, this.end + PADDING);
  }

  /** Makes `plan` the one that the kernel follows, and returns the kernel. */
  following(plan: Plan): ScanKernel {
    if (plan !== this.#plan) this.#planArea.set(this.#plan = plan);
    return this.kernel;
  }

  /** Shared memory grows in place, so the other views stay valid. */
  #reserve(textBytes: number): void {
    const text = this.kernel.TEXT.value,
      wanted = Math.ceil((text + 1.25 * textBytes) / PAGE_BYTES) + 5;
    this.memory.grow(Math.min(wanted, MOST_PAGES) - this.memory.buffer.byteLength / PAGE_BYTES);
    this.bytes = new Uint8Array(this.memory.buffer, text);
  }
}
