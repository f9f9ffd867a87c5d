// The columns of a Parquet file, a row group at a time. Only this file calls hyparquet.
import type {
  ColumnMetaData,
  Compressors,
  FileMetaData,
  SchemaElement,
  SchemaTree,
} from "hyparquet";
import { BoxvolError, InputError, LimitError, printable } from "../../base/errors.ts";
import { MEBIBYTE, sizeText } from "../../base/limits.ts";
import type { RandomAccess } from "../bytes/random_access.ts";
import { annotate, clockTexts, isClock, isGeometry, isOpaque, parsersFor } from "./types.ts";

type Hyparquet = typeof import("hyparquet");

/** A decoded value takes about this much: a double, in an array that has room to grow. */
const BYTES_PER_VALUE = 16;
/** Labels, times and the corners of most boxes take less than this in a row. */
const LIGHT_BYTES = 256;

export interface Column {
  name: string;
  leaves: SchemaElement[];
  isNested: boolean;
  isText: boolean;
  isGeometry: boolean;
  /** False for types that cannot be part of a box or a label. */
  isReadable: boolean;
}

export interface RowGroup {
  firstRow: number;
  rows: number;
  chunks: ColumnMetaData[];
}

export class ParquetFile {
  readonly columns: Column[];
  readonly groups: RowGroup[] = [];
  readonly rows: number = 0;
  readonly #hyparquet: Hyparquet;
  readonly #compressors: Compressors;
  readonly #file: { byteLength: number; slice(start: number, end?: number): Promise<ArrayBuffer> };
  readonly #metadata: FileMetaData;
  readonly #budget: number;

  /** `budget` is for the decoded columns of one row group, in bytes. */
  static async open(bytes: RandomAccess, budget: number): Promise<ParquetFile> {
    // Loading these takes longer than a small run on another format.
    const [hyparquet, { compressors }] = await Promise.all([
      import("hyparquet"),
      import("hyparquet-compressors"),
    ]);
    const { byteLength } = bytes;
    const slice = (start: number, end: number = byteLength): Promise<ArrayBuffer> => {
      if (0 <= start && start <= end && end <= byteLength) return bytes.slice(start, end);
      return Promise.reject(new Error("it points past its own end"));
    };
    try {
      const file = { byteLength, slice };
      const metadata = await hyparquet.parquetMetadataAsync(file);
      return new ParquetFile({ hyparquet, compressors }, { file, metadata }, budget);
    } catch (error) {
      throw asDamage(error);
    }
  }

  private constructor(
    { hyparquet, compressors }: { hyparquet: Hyparquet; compressors: Compressors },
    { file, metadata }: { file: RandomAccess; metadata: FileMetaData },
    budget: number,
  ) {
    this.#hyparquet = hyparquet;
    this.#compressors = compressors;
    this.#file = file;
    this.#metadata = metadata;
    this.#budget = budget;
    metadata.schema.forEach(annotate);
    this.columns = hyparquet.parquetSchema(metadata).children.map(columnOf);
    for (const { num_rows, columns } of metadata.row_groups) {
      const rows = Number(num_rows);
      const chunks = columns.map(({ meta_data }) => meta_data!);
      if (rows > 0) this.groups.push({ firstRow: this.rows, rows, chunks });
      this.rows += rows;
    }
    if (this.rows !== Number(metadata.num_rows)) throw new Error("its rows do not add up");
  }

  /** Whether a few of its values can be had cheaply, to learn what the file means. */
  isLight(column: number, group: RowGroup): boolean {
    const chunks = this.#chunksOf(column, group);
    return this.columns[column].isReadable && chunks.every(({ codec }) => this.#knows(codec)) &&
      decodedBytes(chunks) <= Math.min(LIGHT_BYTES * group.rows + MEBIBYTE, this.#budget);
  }

  /** Refuses columns that would not fit into the budget together. */
  checkRoom(columns: number[], group: RowGroup): void {
    const bytes = decodedBytes(columns.flatMap((column) => this.#chunksOf(column, group)));
    if (bytes <= this.#budget) return;
    throw new LimitError(
      `a Parquet row group of ${group.rows} rows needs ${sizeText(bytes)} of memory, ` +
        "which is past --max-memory; raise that, or write smaller row groups",
    );
  }

  /** The values of a column in a group's rows from `start` up to `end`. */
  async read(
    column: number,
    group: RowGroup,
    [start, end]: [number, number] = [0, group.rows],
  ): Promise<ArrayLike<unknown>> {
    const { name, leaves, isReadable } = this.columns[column];
    if (!isReadable) {
      const reason = "this Parquet type is not read; write it as numbers, timestamps or text";
      throw new InputError(reason, { field: name });
    }
    for (const { codec } of this.#chunksOf(column, group)) {
      if (this.#knows(codec)) continue;
      throw new InputError(
        `it is compressed with ${codec ?? "an unknown codec"}, which is not read; ` +
          "write it with Snappy, zstd or gzip",
        { field: name },
      );
    }
    try {
      const rows = { rowStart: group.firstRow + start, rowEnd: group.firstRow + end };
      const scan = await this.#hyparquet.parquetScan({
        ...rows,
        file: this.#file,
        metadata: this.#metadata,
        columns: [name],
        compressors: this.#compressors,
        parsers: parsersFor(leaves),
      });
      const values = await scan.readColumn({ ...rows, column: name });
      if (values.length !== end - start) throw new Error("a column has too few values");
      return isClock(leaves[0]) ? clockTexts(values, leaves[0]) : values;
    } catch (error) {
      throw asDamage(error);
    }
  }

  #chunksOf(column: number, { chunks }: RowGroup): ColumnMetaData[] {
    return chunks.filter((chunk) => chunk?.path_in_schema[0] === this.columns[column].name);
  }

  #knows(codec: string): boolean {
    return codec === "UNCOMPRESSED" || Object.hasOwn(this.#compressors, codec);
  }
}

function leavesOf({ element, children }: SchemaTree): SchemaElement[] {
  return children.length > 0 ? children.flatMap(leavesOf) : [element];
}

function columnOf(tree: SchemaTree): Column {
  const leaves = leavesOf(tree);
  const isNested = tree.children.length > 0 || tree.element.repetition_type === "REPEATED";
  return {
    name: tree.element.name,
    leaves,
    isNested,
    isText: !isNested && leaves[0].type === "BYTE_ARRAY",
    isGeometry: leaves.some(isGeometry),
    isReadable: !leaves.some((leaf) => isOpaque(leaf) || (isNested && isClock(leaf))),
  };
}

function decodedBytes(chunks: ColumnMetaData[]): number {
  return chunks.reduce((sum, { num_values, total_uncompressed_size }) => {
    return sum + BYTES_PER_VALUE * Number(num_values) + Number(total_uncompressed_size);
  }, 0);
}

function asDamage(error: unknown): unknown {
  if (error instanceof BoxvolError) return error;
  const finding = printable(String((error as Error).message)).replace(/^parquet /, "");
  return new InputError(`the Parquet file is cut off or damaged (${finding}); get a complete copy`);
}
