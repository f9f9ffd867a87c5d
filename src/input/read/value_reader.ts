import { InputError, quote } from "../../base/errors.ts";
import type { Batch } from "../batch/batch.ts";
import { SAMPLE_ROWS } from "../formats/bytes/first_lines.ts";
import type { NestedRecord } from "../infer/mapper.ts";
import { containedPath, findPath, listed, listPaths, needsNoPath } from "../infer/record_path.ts";
import { imagesIn } from "../records/images.ts";
import type { Parent } from "../records/parent.ts";
import type { Schema } from "../records/schema.ts";
import { type Found, type Tree, VALUE_TREE, Walk } from "../records/walk.ts";
import { doubt, information } from "../settings/note.ts";
import type { InputState } from "../state/input_state.ts";
import { crsOf } from "../values/crs.ts";
import { RecordReader } from "./record_reader.ts";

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
  /** GeoJSON of 2008 names its reference system beside its features. */
  #lastCollection?: Parent;

  constructor(
    input: InputState,
    tree: Tree<Node>,
    isDocument: boolean,
    schema: Schema = { format: input.settings.format },
  ) {
    this.records = new RecordReader(input, schema);
    this.#input = input;
    this.#tree = tree;
    this.#walk = new Walk(tree, (value) => containedPath(value, input.settings));
    this.#isDocument = isDocument;
  }

  /** Takes the first values, or their excerpts, as evidence, and says whether they suffice. */
  takeSample(values: unknown[], canWait: boolean): boolean {
    const { settings } = this.#input;
    const { records } = settings;
    if (records === undefined && canWait && !values.some((value) => needsNoPath(value, settings))) {
      return false;
    }
    const [value] = this.#isDocument ? values.flat() : values;
    if (value !== undefined) this.records.show(value);
    this.#input.preview?.seeValues(values);
    this.path = records ?? findPath(values, settings);
    if (this.path !== "") this.#firstValues = values;
    if (records === undefined && this.path !== "") {
      const text = `took the records from ${quote(this.path)}; else give --records`;
      this.#input.note(doubt("records", text, { answer: { records: this.path } }));
    }
    const first: NestedRecord[] = [];
    const walk = new Walk(VALUE_TREE, (value) => containedPath(value, settings));
    for (const value of values) {
      for (const { excerpt, parent, index } of this.#foundIn(walk, value)) {
        if (first.length === SAMPLE_ROWS) break;
        first.push({ record: excerpt, parent, index });
      }
    }
    return this.records.takeSample(first, canWait && first.length < SAMPLE_ROWS);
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
      if (found.parent !== this.#lastCollection && found.parent?.listKey === "features") {
        this.#lastCollection = found.parent;
        input.declareCrs(crsOf(found.parent.valueOf("crs")));
      }
      yield* read(found) ?? [];
      if (this.records.mustFlush) yield* this.records.flush();
    }
    if (walk.hasStrayed) this.#noteStray(node);
    if (images) input.frames!.addUnusedImages(input.settings.groupBy);
  }

  /** An object without the path may be an empty page, or hold its boxes elsewhere. */
  #noteStray(node: Node): void {
    const { settings } = this.#input;
    if (settings.records === undefined) {
      const value = this.#tree.excerpt(node);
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
