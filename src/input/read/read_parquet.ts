// A row is a record, as its value is in NDJSON. The parser reads the first row of each structure,
// and the scanner the rest.
import { InputError } from "../../base/errors.ts";
import type { Batch } from "../batch/batch.ts";
import { SAMPLE_ROWS } from "../formats/bytes/first_lines.ts";
import type { RandomAccess } from "../formats/bytes/random_access.ts";
import { constantsOf, declarationsOf, type TableFields } from "../formats/parquet/declarations.ts";
import { ParquetFile, type RowGroup } from "../formats/parquet/footer.ts";
import { type Row, Rows } from "../formats/parquet/rows.ts";
import type { Leaf } from "../formats/parquet/schema.ts";
import { coordinateRefs, labelRefs } from "../mapping/mapping.ts";
import { type Found, VALUE_TREE } from "../records/walk.ts";
import { RowScanner } from "../scan/parquet/row_scanner.ts";
import type { InputState } from "../state/input_state.ts";
import { askedLeaves } from "./asked_leaves.ts";
import { ValueReader } from "./value_reader.ts";

/** The sample of first rows ends once they take this many bytes as objects. */
const SAMPLE_BYTES = 1 << 24;
/** Columns that only the parser needs are loaded for this many rows. */
const PARSED_ROWS = 1024;
/** From so many rows on, a worker that takes the page faults repays its start. */
const MANY_ROWS = 1 << 18;
/** Memory is reserved for the smallest kind of box, an interval, up to what a worker can page in before
 * the first box comes. */
const MIN_BOX_BYTES = 16;
const MAX_RESERVED = 1 << 24;

export async function* readParquet(
  bytes: RandomAccess,
  input: InputState,
  { budget, tableFields }: { budget: number; tableFields?: TableFields },
): AsyncGenerator<Batch> {
  const file = await ParquetFile.open(bytes, budget);
  yield* new ParquetReader(file, input, tableFields).read();
}

class ParquetReader {
  readonly #file: ParquetFile;
  readonly #input: InputState;
  readonly #rows: Rows;
  readonly #values: ValueReader<unknown>;
  readonly #scanner: RowScanner;
  /** The columns that the mappings so far read, and a whole row that stands in for the others. */
  readonly #needed = new Set<string | number>();
  #model?: Row;

  constructor(file: ParquetFile, input: InputState, tableFields?: TableFields) {
    const schema = declarationsOf(file);
    const asked = askedLeaves(file.root, input.settings, schema);
    input.declareCrs(schema.geometry?.crs);
    this.#file = file;
    this.#input = input;
    this.#rows = new Rows(file, constantsOf(file, input.file ?? "", tableFields), asked);
    this.#values = new ValueReader(input, VALUE_TREE, false, schema);
    this.#scanner = new RowScanner(this.#values.records, this.#rows);
  }

  async *read(): AsyncGenerator<Batch> {
    const { groups } = this.#file;
    const { workers } = this.#input;
    if (workers && this.#rows.count >= MANY_ROWS) {
      workers.start();
      workers.reserve(
        Math.min(MIN_BOX_BYTES * this.#rows.count, MAX_RESERVED),
        this.#file.buffers.budget,
      );
    }
    if (!this.#values.takeSample(await this.#firstRows(1), true)) {
      this.#values.takeSample(await this.#firstRows(SAMPLE_ROWS), false);
    }
    for (const group of groups) yield* this.#readGroup(group);
    yield* this.#values.finish();
    this.#scanner.close();
  }

  async #firstRows(count: number): Promise<Row[]> {
    const rows = this.#rows;
    const first: Row[] = [];
    let bytes = 0;
    for (const group of this.#file.groups) {
      const leaves = rows.readable(rows.root.leaves, group);
      for (let row = 0; row < group.rows; row++) {
        if (first.length === count || bytes > SAMPLE_BYTES) return first;
        if (rows.reach(leaves, group, row) === row) {
          await rows.load(leaves, group, row, PARSED_ROWS);
        }
        first.push(rows.rowAt(leaves, row));
        bytes += rows.rowBytes;
      }
    }
    return first;
  }

  async *#readGroup(group: RowGroup): AsyncGenerator<Batch> {
    const rows = this.#rows;
    const scanner = this.#scanner;
    const all = rows.readable(rows.root.leaves, group);
    // The last row may be a total, which its label tells.
    const last = group === this.#file.groups.at(-1) ? group.rows - 1 : group.rows;
    let needed = this.#neededLeaves(group);
    for (let row = 0; row < group.rows;) {
      const { leaves } = scanner;
      if (leaves.length > 0 && row < last && !this.#values.records.mayPool) {
        if (rows.reach(leaves, group, row) === row) await rows.load(leaves, group, row);
        const end = Math.min(last, rows.reach(leaves, group, row));
        const scan = scanner.scan(group, row, end);
        let step = scan.next();
        for (; !step.done; step = scan.next()) {
          for (const batch of this.#values.records.take(step.value)) {
            yield batch;
          }
        }
        row = step.value;
        if (row === end) continue;
      }
      const own = row === last ? this.#neededLeaves(group, true) : needed;
      if (rows.reach(own, group, row) === row) await rows.load(own, group, row, PARSED_ROWS);
      let record = this.#model && rows.rowAt(own, row, this.#model);
      const isWhole = !record || !this.#values.records.mapper.knows(record);
      if (isWhole) {
        if (rows.reach(all, group, row) === row) await rows.load(all, group, row, PARSED_ROWS);
        record = rows.rowAt(all, row);
      }
      const known = this.#needed.size;
      for (const batch of this.#parse(record!, group.firstRow + ++row, isWhole)) yield batch;
      if (this.#needed.size > known) needed = this.#neededLeaves(group);
      if (isWhole) rows.keepPagesOf([...needed, ...scanner.leaves]);
    }
    yield* this.#values.records.pause();
  }

  #neededLeaves(group: RowGroup, withTexts: boolean = false): Leaf[] {
    const columns = this.#rows.root.members.filter((node) =>
      this.#needed.has(node.name) || (withTexts && node.kind === "leaf" && node.width === 0)
    );
    return this.#rows.readable(columns.flatMap(({ leaves }) => leaves), group);
  }

  *#parse(row: Row, line: number, isWhole: boolean): Generator<Batch> {
    const { records } = this.#values;
    const read = (found: Found<unknown>): void => {
      try {
        records.read(found.excerpt, found);
      } catch (error) {
        return this.#input.reject(error, line);
      }
      this.#scanner.compile(found);
      if (found.parent) this.#needed.add(found.parent.keys[0]);
      else if (isWhole && records.mapping) this.#noteNeeds(row);
    };
    try {
      yield* this.#values.read(row, read);
    } catch (error) {
      throw error instanceof InputError ? this.#input.located(error, line) : error;
    }
  }

  /** A row of the same structure can be read from these columns alone. */
  #noteNeeds(row: Row): void {
    const { mapping, filter } = this.#values.records;
    const { structure, checks, chromosome, blocks } = mapping!;
    const refs = [
      [structure, filter?.structure].flatMap((part) => part ? [...part.nodes, ...part.guards] : []),
      [...checks, ...filter?.tests ?? []].map(({ ref }) => ref),
      [chromosome, blocks?.count, blocks?.sizes, blocks?.starts],
      coordinateRefs(mapping!),
      labelRefs(mapping!),
    ];
    for (const ref of refs.flat()) if (ref?.path.length) this.#needed.add(ref.path[0]);
    this.#model ??= row;
  }
}
