import type { Batch } from "../batches/batch.ts";
import type { RecordReader } from "../records/record_reader.ts";
import type { Chunk, Program } from "./chunk.ts";
import { LabelCache, type LabelDecoder } from "./label_cache.ts";
import { rulesWords } from "./box_rules.ts";
import { shapeOf } from "./lessons.ts";
import type { Lesson, Shape } from "./shape.ts";

/** The scanner tries each in turn, so more would cost more than the parser. */
const MOST_SHAPES = 32;
/** A program must fit into the kernel's memory. */
const MOST_WORDS = 500_000;
/** After the first ones, only one parsed record in this many is learnt, so that never dominates. */
const RELEARNING_PERIOD = 64;

/** What the scanner needs from a syntax. */
export interface ScanSyntax {
  isTable: boolean;
  stopsAtBlank: boolean;
  labelAt: LabelDecoder;
  /** Parses the record that begins at `at`. */
  recordAt(chunk: Chunk, at: number): unknown;
}

/** The scanner's side of one file. Each form of record that the parser has read is taught to it. */
export class Scanner {
  program: Program;
  readonly #reader: RecordReader;
  readonly #syntax: ScanSyntax;
  /** Per shape: its pattern, its steps and its rules. */
  #shapes: { key: string; parts: number[][] }[] = [];
  #lessons = 0;
  #progress = 0;
  readonly #labelCaches: LabelCache[] = [];

  constructor(reader: RecordReader, syntax: ScanSyntax) {
    this.#reader = reader;
    this.#syntax = syntax;
    this.program = this.#assemble();
  }

  /** Learns from the record that the reader has just read. `patternOf` may find it too odd. */
  learn(lesson: Lesson, patternOf: (shape: Shape) => number[] | undefined): void {
    if (this.#reader.input.witness) return;
    this.#forgetIfOutdated();
    this.#lessons++;
    if (this.#lessons > 2 * MOST_SHAPES && this.#lessons % RELEARNING_PERIOD !== 0) return;
    const shape = shapeOf(this.#reader, lesson);
    const pattern = shape.isUsable ? patternOf(shape) : undefined;
    if (!pattern) return;
    const rules = this.#reader.planned?.recipe?.rules;
    const parts = [pattern, shape.steps, rules ? rulesWords(rules) : []];
    const key = parts.join(";");
    if (this.#shapes.some((known) => known.key === key)) return;
    let words = 0;
    this.#shapes = [{ key, parts }, ...this.#shapes].slice(0, MOST_SHAPES).filter(({ parts }) => {
      for (const part of parts) words += part.length;
      return words <= MOST_WORDS;
    });
    this.program = this.#assemble();
  }

  forget(): void {
    this.#shapes = [];
    this.#lessons = 0;
    this.program = this.#assemble();
  }

  #forgetIfOutdated(): void {
    const { progress } = this.#reader;
    if (progress !== this.#progress) this.forget();
    this.#progress = progress;
  }

  get #labelsOfRow(): number {
    const { isLayered, hasLabels } = this.#reader.input;
    return this.#reader.keyCount + +isLayered + +hasLabels;
  }

  #assemble(): Program {
    const { input } = this.#reader;
    const { isTable, stopsAtBlank } = this.#syntax;
    const parts = this.#shapes.flatMap(({ parts }) => parts);
    const labels = this.#labelsOfRow;
    const head = [
      +isTable + 2 * +stopsAtBlank,
      input.axes.length || 1,
      labels,
      this.#shapes.length,
    ];
    let offset = head.length + parts.length;
    for (const part of parts) {
      head.push(4 * offset);
      offset += part.length;
    }
    return Int32Array.from(head.concat(...parts));
  }

  /** Hands the rows of the chunk's last scan to the reader. */
  *takeRows(chunk: Chunk): Generator<Batch> {
    const reader = this.#reader;
    const { input } = reader;
    const { coords, count } = chunk;
    input.counts.addFiltered(chunk.filtered);
    if (count === 0) return;
    const length = this.#labelsOfRow;
    const columns = Array.from(
      { length },
      (_, place) => this.#labelCache(place).numberRows(chunk, place, length),
    );
    const labelOf = input.hasLabels ? columns.pop() : undefined;
    const layerOf = input.isLayered ? columns.pop() : undefined;
    const groupOf = input.isGrouped ? reader.groupsOf(columns, count) : undefined;
    const batch = { coords, count, dimensions: input.axes.length, groupOf, layerOf, labelOf };
    yield* reader.pass(batch, () => this.#syntax.recordAt(chunk, chunk.lastRecord));
  }

  #labelCache(place: number): LabelCache {
    this.#labelCaches[place] ??= this.#newLabelCache(place);
    return this.#labelCaches[place];
  }

  #newLabelCache(place: number): LabelCache {
    const reader = this.#reader;
    const { chromosomes, labels, isLayered } = reader.input;
    const { labelAt } = this.#syntax;
    if (place < reader.keyCount) return new LabelCache(reader.labelsOf(place), labelAt);
    if (place > reader.keyCount || !isLayered) return new LabelCache(labels, labelAt);
    return new LabelCache(chromosomes, (bytes, start, end) => String(labelAt(bytes, start, end)));
  }
}
