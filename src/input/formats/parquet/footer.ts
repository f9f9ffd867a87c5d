// A file's table of contents. Only this file loads hyparquet.
import type { ColumnMetaData, FileMetaData } from "hyparquet";
import type { RandomAccess } from "../bytes/random_access.ts";
import { markDurations } from "./arrow_schema.ts";
import { BufferBudget, type BufferOwner } from "./pages/buffer_budget.ts";
import { asDamage, expect, pastBudget, unsupported } from "./pages/faults.ts";
import { structLength } from "./pages/thrift.ts";
import { rootOf, type Struct } from "./schema.ts";

export type Library =
  & typeof import("hyparquet/src/metadata.js")
  & typeof import("hyparquet/src/column.js")
  & typeof import("hyparquet/src/alp.js")
  & typeof import("hyparquet/src/variant.js");

export interface RowGroup {
  firstRow: number;
  rows: number;
  /** Per leaf. Nothing stands for one that is encrypted, or lies in another file. */
  chunks: (ColumnMetaData | undefined)[];
}

/** The footer's length, and the signature. */
const TAIL_BYTES = 8;
/** As objects, a footer takes about this many times its bytes. */
const FOOTER_GROWTH = 16;

export class ParquetFile implements BufferOwner {
  readonly library: Library;
  readonly buffers: BufferBudget;
  readonly byteLength: number;
  readonly isInUse = true;
  root!: Struct;
  readonly groups: RowGroup[] = [];
  /** What writers add under keys of their own, such as GeoParquet's "geo". */
  readonly metadata = new Map<string, string | undefined>();
  /** The program that wrote the file. */
  writer = "";
  readonly #access: RandomAccess;
  #stored = new Uint8Array(0);

  /** `budget` is in bytes. */
  static async open(access: RandomAccess, budget: number): Promise<ParquetFile> {
    // Loading these takes longer than a small run on another format.
    const parts = await Promise.all([
      import("hyparquet/src/metadata.js"),
      import("hyparquet/src/column.js"),
      import("hyparquet/src/alp.js"),
      import("hyparquet/src/variant.js"),
    ]);
    const file = new ParquetFile(access, budget, Object.assign({}, ...parts));
    try {
      file.#describe(await file.#readFooter());
    } catch (error) {
      throw asDamage(error);
    }
    return file;
  }

  private constructor(access: RandomAccess, budget: number, library: Library) {
    this.#access = access;
    this.byteLength = access.byteLength;
    this.buffers = new BufferBudget(budget);
    this.library = library;
  }

  release(): void {}

  /** The bytes are valid until the next read. */
  async read(start: number, length: number): Promise<Uint8Array> {
    expect(
      start >= 0 && length >= 0 && start + length <= this.byteLength,
      "it points past its own end",
    );
    this.#stored = this.buffers.grown(this.#stored, length, this);
    const bytes = this.#stored.subarray(0, length);
    await this.#access.read(bytes, start);
    return bytes;
  }

  async #readFooter(): Promise<FileMetaData> {
    const tail = await this.read(this.byteLength - TAIL_BYTES, TAIL_BYTES);
    const signature = String.fromCharCode(...tail.subarray(4));
    if (signature === "PARE") {
      throw unsupported("the Parquet file is encrypted", "decrypt it first");
    }
    expect(signature === "PAR1", "it does not end in a footer");
    const length = new DataView(tail.buffer).getUint32(0, true);
    const start = this.byteLength - TAIL_BYTES - length;
    expect(start >= 0, "its footer is longer than it is");
    if (FOOTER_GROWTH * length > 4 * this.buffers.budget) {
      throw pastBudget("the footer of the Parquet file needs", FOOTER_GROWTH * length / 4);
    }
    const footer = await this.read(start, length + TAIL_BYTES);
    structLength(footer.subarray(0, length));
    return this.library.parquetMetadata(footer, { geoparquet: false });
  }

  #describe(
    { schema, row_groups, num_rows, key_value_metadata = [], created_by = "" }: FileMetaData,
  ): void {
    this.root = rootOf(schema);
    for (const { key, value } of key_value_metadata) this.metadata.set(key, value);
    this.writer = created_by;
    markDurations(this.root, this.metadata.get("ARROW:schema"));
    let firstRow = 0;
    for (const group of row_groups) {
      const rows = Number(group.num_rows);
      const chunks = group.columns.map((chunk) =>
        chunk.file_path || chunk.crypto_metadata ? undefined : chunk.meta_data
      );
      const suit = this.root.leaves.every(({ index, element, repetition }) => {
        const { type = element.type, num_values = rows } = chunks[index] ?? {};
        return type === element.type &&
          (repetition > 0 ? num_values >= rows : Number(num_values) === rows);
      });
      expect(
        rows >= 0 && chunks.length === this.root.leaves.length && suit,
        "a row group does not suit its schema",
      );
      if (rows > 0 && chunks.length > 0) this.groups.push({ firstRow, rows, chunks });
      firstRow += rows;
    }
    // An early writer left the total at 0.
    expect(firstRow === Number(num_rows) || num_rows === 0n, "its rows do not add up");
  }
}
