// The pages of one leaf in one row group, one after the other.
import type { ColumnMetaData, PageHeader } from "hyparquet";
import type { ParquetFile } from "../footer.ts";
import type { Leaf } from "../schema.ts";
import { crc32 } from "./checksum.ts";
import { type Codec, codecOf } from "./codecs.ts";
import { expect } from "./faults.ts";
import { Page } from "./page.ts";
import type { BufferOwner } from "./buffer_budget.ts";
import { structLength } from "./thrift.ts";

/**
 * Most headers are far shorter. One with long statistics is read again at this many times the size.
 */
const HEADER_BYTES = 512;
const HEADER_GROWTH = 16;

/** A page that is not read yet. */
export interface PagePlace {
  header: PageHeader;
  /** Where its bytes begin, and where the next header does. */
  start: number;
  end: number;
  entries: number;
}

/** Holds one page at a time, and gives its memory back if the leaf is not in use. */
export class ChunkReader implements BufferOwner {
  isInUse = false;
  readonly #file: ParquetFile;
  readonly #leaf: Leaf;
  #page: Page;
  /** The start of the data page that is held. */
  #held?: number;
  #codec?: { name: string; decode: Codec };

  constructor(file: ParquetFile, leaf: Leaf) {
    this.#file = file;
    this.#leaf = leaf;
    this.#page = new Page(leaf, file.buffers, this);
  }

  release(): void {
    this.#page = new Page(this.#leaf, this.#file.buffers, this);
    this.#held = undefined;
  }

  /** Some writers give 0 for a dictionary that they do not have. */
  static startOf({ dictionary_page_offset = 0n, data_page_offset }: ColumnMetaData): number {
    const hasDictionary = dictionary_page_offset > 0 &&
      (dictionary_page_offset < data_page_offset || data_page_offset === 0n);
    return Number(hasDictionary ? dictionary_page_offset : data_page_offset);
  }

  async placeAt(position: number): Promise<PagePlace> {
    const file = this.#file;
    for (let size = HEADER_BYTES;; size *= HEADER_GROWTH) {
      const bytes = await file.read(position, Math.min(size, file.byteLength - position));
      let length: number;
      try {
        length = structLength(bytes);
      } catch (error) {
        if (error instanceof RangeError && bytes.length === size) continue;
        throw error;
      }
      const view = new DataView(bytes.buffer, bytes.byteOffset, length);
      const header = file.library.parquetHeader({ view, offset: 0 });
      const { num_values: entries = 0 } = header.data_page_header_v2 ?? header.data_page_header ??
        {};
      const sizes = [entries, header.compressed_page_size, header.uncompressed_page_size];
      expect(sizes.every((size) => Number.isInteger(size) && size >= 0), "a page has no size");
      const start = position + length;
      return { header, start, end: start + header.compressed_page_size, entries };
    }
  }

  holds({ start }: PagePlace): boolean {
    return this.#held === start;
  }

  get page(): Page {
    return this.#page;
  }

  async readPage(place: PagePlace, chunk: ColumnMetaData): Promise<void> {
    const bytes = await this.bytesOf(place, chunk);
    this.#page.decode(bytes, place.header, this.#file.library);
    this.#held = place.start;
  }

  /** A page's bytes without their compression. They take the place of the page that is held. */
  async bytesOf({ header, start, end }: PagePlace, { codec }: ColumnMetaData): Promise<Uint8Array> {
    if (!this.#codec || this.#codec.name !== codec) {
      this.#codec = { name: codec, decode: await codecOf(codec, this.#leaf.name) };
    }
    this.#held = undefined;
    const stored = await this.#file.read(start, end - start);
    expect(header.crc === undefined || header.crc === crc32(stored), "a page fails its checksum");
    const bytes = this.#page.bytesFor(header.uncompressed_page_size);
    // In the second version of a page, the levels are never compressed.
    const second = header.data_page_header_v2;
    const levels = second
      ? second.repetition_levels_byte_length + second.definition_levels_byte_length
      : 0;
    const plain = second?.is_compressed === false ? bytes.length : levels;
    expect(
      plain >= 0 && plain <= Math.min(bytes.length, stored.length),
      "a page has another size than it says",
    );
    bytes.set(stored.subarray(0, plain));
    if (plain < bytes.length) this.#codec.decode(stored.subarray(plain), bytes.subarray(plain));
    return bytes;
  }
}
