import { ProgramFlag } from "../../../kernels/scan/opcodes.ts";
import type { Chunk, Program } from "../../kernel/chunk.ts";
import { rulesWords } from "../../mapping/box_rules.ts";
import { labelRefs } from "../../mapping/mapping.ts";
import type { PlanSource, ScannedRows } from "../scanned_rows.ts";
import { LabelCache, type LabelDecoder } from "./label_cache.ts";
import { matcherOf } from "./lower_plan.ts";
import type { Matcher, TextExample } from "./matcher.ts";

/** The scanner tries each in turn, so more would cost more than the parser. */
const MAX_MATCHERS = 32;
/** A program must fit into the kernel's memory. */
const MAX_WORDS = 500_000;
/**
 * After the first ones, only one parsed record in this many is compiled, so that never dominates.
 */
const RECOMPILING_PERIOD = 64;

/** What the scanner needs from a syntax. */
export interface ScanSyntax {
  /** The sum of its `ProgramFlag`s. */
  flags: number;
  labelAt: LabelDecoder;
  /** Parses the record that begins at `at`. */
  recordAt(chunk: Chunk, at: number): unknown;
}

/** Keeps the kernel's program for one file of text: a matcher for each structure of record. */
export class Scanner {
  program: Program;
  readonly #source: PlanSource;
  readonly #syntax: ScanSyntax;
  /** Per matcher: its pattern, its steps and its rules. */
  #matchers: { key: string; parts: number[][] }[] = [];
  /** All mappings of a file agree on these. */
  #dimensions = 1;
  #labelsPerRow = 0;
  #examples = 0;
  #revision = 0;
  readonly #labelCaches: LabelCache[] = [];

  constructor(source: PlanSource, syntax: ScanSyntax) {
    this.#source = source;
    this.#syntax = syntax;
    this.program = this.#assemble();
  }

  /**
   * Adds a matcher for the record that was parsed last. `patternOf` may find its syntax too odd.
   */
  compile(example: TextExample, patternOf: (matcher: Matcher) => number[] | undefined): void {
    const { revision } = this.#source;
    if (revision !== this.#revision) this.forget();
    this.#revision = revision;
    this.#examples++;
    if (this.#examples > 2 * MAX_MATCHERS && this.#examples % RECOMPILING_PERIOD !== 0) return;

    const plan = this.#source.plan();
    const matcher = plan && matcherOf(plan, example);
    const pattern = matcher?.isUsable ? patternOf(matcher) : undefined;
    if (!pattern) return;
    const mapping = plan!.box?.mapping;
    if (mapping) {
      this.#dimensions = mapping.axes.length;
      this.#labelsPerRow = labelRefs(mapping).length;
    }
    this.#add([pattern, matcher!.steps, mapping ? rulesWords(mapping.rules) : []]);
  }

  #add(parts: number[][]): void {
    const key = parts.join(";");
    if (this.#matchers.some((known) => known.key === key)) return;
    let words = 0;
    this.#matchers = [{ key, parts }, ...this.#matchers].slice(0, MAX_MATCHERS).filter(
      ({ parts }) => {
        for (const part of parts) words += part.length;
        return words <= MAX_WORDS;
      },
    );
    this.program = this.#assemble();
  }

  forget(): void {
    this.#matchers = [];
    this.#examples = 0;
    this.program = this.#assemble();
  }

  /** In the layout that `kernels/scan/main.ts` states. */
  #assemble(): Program {
    const parts = this.#matchers.flatMap(({ parts }) => parts);
    const flags = this.#syntax.flags + (this.#source.wantsSummary ? ProgramFlag.summarizes : 0);
    const head = [flags, this.#dimensions, this.#labelsPerRow, this.#matchers.length];
    let offset = head.length + parts.length;
    for (const part of parts) {
      head.push(4 * offset);
      offset += part.length;
    }
    return { words: Int32Array.from(head.concat(...parts)), dimensions: this.#dimensions };
  }

  /** The rows of the chunk's last scan. `lineAt` gives the line of a position in the chunk. */
  rowsOf(chunk: Chunk, lineAt: (position: number) => number): ScannedRows {
    const { coords, count, filtered, summary, rowStarts } = chunk;
    return {
      coords,
      count,
      filtered,
      dimensions: this.#dimensions,
      summary: summary.count === count ? summary : undefined,
      labelsAt: (place) => {
        this.#labelCaches[place] ??= new LabelCache(
          this.#source.numberingAt(place),
          this.#syntax.labelAt,
        );
        return this.#labelCaches[place].numberRows(chunk, place, this.#labelsPerRow);
      },
      recordAt: (row) => this.#syntax.recordAt(chunk, rowStarts[row]),
      lineOf: (row) => lineAt(rowStarts[row]),
    };
  }
}
