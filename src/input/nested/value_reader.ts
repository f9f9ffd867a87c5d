import { InputError, quote } from "../../base/errors.ts";
import type { Batch } from "../batches/batch.ts";
import { SETTLING_ROWS } from "../bytes/first_lines.ts";
import type { InputState } from "../state/input_state.ts";
import type { Origin } from "../meaning/evidence.ts";
import type { Field } from "../meaning/form.ts";
import { doubt, information } from "../meaning/note.ts";
import { namesSource, pooledDoubt } from "../meaning/pooling.ts";
import type { FirstRecord } from "../records/plans.ts";
import { RecordReader } from "../records/record_reader.ts";
import type { Surroundings } from "../records/surroundings.ts";
import { imagesIn } from "./images.ts";
import { findPath, listed, listPaths, needsNoPath } from "./record_path.ts";
import { type Found, type Tree, VALUE_TREE, Walk } from "./walk.ts";

/** Finds the records in the top-level values of one file or source, and has them read. */
export class ValueReader<Node> {
  readonly records: RecordReader;
  /** Where the records are within each value; "" if the values are records or collections. */
  path = "";
  readonly #input: InputState;
  readonly #tree: Tree<Node>;
  readonly #walk: Walk<Node>;
  /** Whether a list at the top is one of records, and no record itself. */
  readonly #isDocument: boolean;
  #firstValues: unknown[] = [];
  /** The first object whose list gave a box. */
  #firstHolder?: Surroundings;
  #lastHolder?: Surroundings;
  #arePooled = false;
  #sources?: Field[];

  constructor(
    input: InputState,
    tree: Tree<Node>,
    isDocument: boolean,
    origin: Origin = { format: input.settings.format },
  ) {
    this.records = new RecordReader(input, origin);
    this.#input = input;
    this.#tree = tree;
    this.#walk = new Walk(tree, input.settings);
    this.#isDocument = isDocument;
  }

  /** Takes the first values, or their outlines, as evidence, and says whether they suffice. */
  settleBy(values: unknown[], canWait: boolean): boolean {
    const { settings } = this.#input;
    const { records } = settings;
    if (records === undefined && canWait && !values.some((value) => needsNoPath(value, settings))) {
      return false;
    }
    const [value] = this.#isDocument ? values.flat() : values;
    if (value !== undefined) this.records.plans.show({ record: value });
    this.#input.witness?.seeValues(values);
    this.path = records ?? findPath(values, settings);
    if (this.path !== "") this.#firstValues = values;
    if (records === undefined && this.path !== "") {
      const text = `took the records from ${quote(this.path)}; else give --records`;
      this.#input.note(doubt("records", text, { answer: { records: this.path } }));
    }
    const first: FirstRecord[] = [];
    const walk = new Walk(VALUE_TREE, settings);
    for (const value of values) {
      for (const { outline, around, index } of this.#foundIn(walk, value)) {
        if (first.length === SETTLING_ROWS) break;
        first.push({ record: outline, around, index });
      }
    }
    return this.records.plans.settleBy(first, canWait && first.length < SETTLING_ROWS);
  }

  #foundIn<N>(walk: Walk<N>, node: N): Generator<Found<N>> {
    return this.path === "" && !this.#isDocument ? walk.record(node) : walk.under(node, this.path);
  }

  /** Has `read` take each record of a value, or each run that the scanner has read. */
  *read(node: Node, read: (found: Found<Node>) => Iterable<Batch> | void): Generator<Batch> {
    const input = this.#input;
    const walk = this.#walk;
    walk.hasStrayed = false;
    const images = input.frames && imagesIn(this.#tree, node, input.frames.fields);
    if (images) input.frames!.listImages(images);
    for (const found of this.#foundIn(walk, node)) {
      const before = input.counts.boxes;
      yield* read(found) ?? [];
      if (found.around && input.counts.boxes > before) this.#noteHolder(found.around);
      if (this.records.mustFlush) yield* this.records.flush();
    }
    if (walk.hasStrayed) this.#noteStray(node);
    if (images) input.frames!.addUnusedImages(input.settings.groupBy);
  }

  /** Whether a further object with records may still show that several are laid over each other. */
  get mayPool(): boolean {
    const first = this.#firstHolder;
    const { axes, isLayered, settings: { reference, groupBy } } = this.#input;
    const hasOwnSpace = isLayered || axes.some(({ role }) => role === "longitude");
    if (!first || this.#arePooled || reference || groupBy.length > 0 || hasOwnSpace) return false;
    this.#sources ??= first.fields.filter(namesSource);
    return first.listKey !== "features" && (this.#sources.length > 0 || this.#arePictures(first));
  }

  /** Lists of spans, such as the words of sentences, often lie on one line by right. */
  #arePictures({ distinction }: Surroundings): boolean {
    return this.#input.axes.length === 2 || distinction === "*";
  }

  /** The boxes of several pages, images or recordings would be laid over each other. */
  #noteHolder(around: Surroundings): void {
    const input = this.#input;
    this.#firstHolder ??= around;
    if (around === this.#firstHolder || around === this.#lastHolder || !this.mayPool) return;
    this.#lastHolder = around;
    const source = this.#sources!.find(({ name, value }) => around.valueOf(name) !== value);
    if (!source && !this.#arePictures(around)) return;
    const { distinction, listKey } = around;
    this.#arePooled = true;
    if (source) return input.note(pooledDoubt(source.name, input.axes.length));
    const text =
      `several lists ${quote(listKey)}, such as of pages or images, are laid over each ` +
      "other; --group-by a field beside them keeps them apart";
    input.note(doubt("pooled", text, { others: distinction ? [{ groupBy: distinction }] : [] }));
  }

  /** An object without the path may be an empty page, or hold its boxes elsewhere. */
  #noteStray(node: Node): void {
    const { settings } = this.#input;
    if (settings.records === undefined) {
      const value = this.#tree.outline(node);
      const others = listPaths([value], settings).filter((path) => path !== this.path);
      if (others.length > 0 || (!Array.isArray(value) && needsNoPath(value, settings))) {
        throw new InputError(
          `this value has coordinates elsewhere than in ${quote(this.path)}; pick with --records`,
        );
      }
    }
    this.#input.note(information(`some objects have no ${quote(this.path)}, and add nothing`));
  }

  *finish(): Generator<Batch> {
    yield* this.records.finish();
    const walk = this.#walk;
    if (this.path === "" || walk.hasArrived || !walk.hasStrayed) return;
    const paths = listPaths(this.#firstValues, this.#input.settings);
    const others = paths.length > 0 ? `; coordinates are in ${listed(paths)}` : "";
    throw new InputError(`--records asks for ${quote(this.path)}, which is nowhere${others}`);
  }
}
