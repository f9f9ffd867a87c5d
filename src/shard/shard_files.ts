// What the steps of a sharded run exchange. A shard file is a line of JSON, the bytes that it
// announces, and a line with the SHA-256 of both. Shard files may be joined with cat.
// docs/cluster.md lists the fields.
import { concatenate } from "../base/arrays.ts";
import { InputError, quote } from "../base/errors.ts";
import { MAX_RECORD_BYTES } from "../base/limits.ts";
import type { Scaled } from "../geometry/volumes.ts";
import { LINE_FEED } from "../input/formats/bytes/lines.ts";
import { Lookahead } from "../input/formats/bytes/lookahead.ts";
import type { Unit } from "../input/mapping/mapping.ts";
import type { ByteFile } from "../input/read/read_file.ts";
import { hexOf } from "../input/values/values.ts";
import type { BoxesHeader } from "./boxes_header.ts";

const VERSION = 1;
const OPENING = '{"boxvol":';
const DIGEST_LINE = 65;

/** What all shard files of a run agree on. */
export interface Run {
  name: string;
  shards: number;
  seed: string;
  epsilon: number;
  delta: number;
  discrete: boolean;
  reference: number[];
  maximize: boolean;
  directions?: ("min" | "max")[];
  within?: (number | string | Date)[];
  globe?: true;
}

interface Common {
  run: Run;
  /** From 1. */
  shard: number;
  boxes: number;
  /** Null unless bad records are skipped. */
  skipped: number | null;
  drawn: number;
  /**
   * The number of this shard's points below `logDensity`, which is log2 p, or null for an empty
   * union.
   */
  points: number;
  logDensity: number | null;
  /** Empty if the shard has no boxes. */
  axes: string[];
  /** With a window: its volume on one chromosome, and the chromosomes that it lies on. */
  window?: Scaled & { layers: string[] };
  /** Of the volume, where this shard's axes tell it. */
  unit?: Unit;
}

/** Its bytes are little-endian doubles: the points' marks, then their coordinates. */
export interface SampleHeader extends Common {
  boxvol: "sample";
  /** For BED: the chromosome that each value of a further, last coordinate stands for. */
  layers: string[] | null;
  /** Of the shard's boxes, to notice if the next step is given others. */
  checksum: string;
}

/**
 * Its bytes hold a bit for each point of the shards before it: 1 if this shard covers the point.
 */
export interface StrikeHeader extends Common {
  boxvol: "strike";
  /** Of all the samples that it was made from. */
  samplesDigest: string;
}

export interface ShardFile<Header = SampleHeader | StrikeHeader> {
  header: Header;
  bytes: Uint8Array<ArrayBuffer>;
  digest: string;
}

const encoder = new TextEncoder();
const decoder = new TextDecoder();

export async function digestOf(bytes: Uint8Array): Promise<string> {
  const digest = new Uint8Array(
    await crypto.subtle.digest("SHA-256", bytes as Uint8Array<ArrayBuffer>),
  );
  return hexOf(digest);
}

export async function writeShardFile(
  header: SampleHeader | StrikeHeader | BoxesHeader,
  parts: Uint8Array[],
): Promise<Uint8Array> {
  const { boxvol, ...fields } = header;
  const bytes = parts.reduce((length, part) => length + part.length, 0);
  const body = concatenate([
    encoder.encode(`${JSON.stringify({ boxvol, version: VERSION, bytes, ...fields })}\n`),
    ...parts,
  ]);
  return concatenate([body, encoder.encode(`${await digestOf(body)}\n`)]);
}

/** The shard files in these files, each whole and unchanged. */
export async function* readShardFiles(files: Iterable<ByteFile>): AsyncGenerator<ShardFile> {
  for (const { name, bytes } of files) {
    const input = new Lookahead(bytes);
    try {
      while ((await input.fill(OPENING.length)).length > 0) yield await readShardFile(input, name);
    } finally {
      input.close();
    }
  }
}

async function readShardFile(input: Lookahead, file?: string): Promise<ShardFile> {
  const refusal = (reason: string): InputError =>
    new InputError(`${reason}; run the step that makes it again`, { file });
  if (!OPENING.startsWith(decoder.decode(input.head.subarray(0, OPENING.length)))) {
    throw new InputError(
      "this is not what a step of boxvol shard writes; give its output unchanged",
      { file },
    );
  }
  let start = input.head.indexOf(LINE_FEED) + 1;
  while (start === 0) {
    const seen = input.head.length;
    if (input.ended || seen > MAX_RECORD_BYTES) throw refusal("a shard file is cut off");
    await input.fill(seen + 1);
    start = input.head.indexOf(LINE_FEED, seen) + 1;
  }
  let header: ShardFile["header"] & { version: number; bytes: number };
  try {
    header = JSON.parse(decoder.decode(input.head.subarray(0, start)));
  } catch {
    throw refusal("a shard file is damaged");
  }
  if (header.version !== VERSION) {
    const version = quote(String(header.version));
    const reason = `a shard file has the format version ${version}, not ${VERSION}; update boxvol`;
    throw new InputError(reason, { file });
  }
  if (!Number.isSafeInteger(header.bytes) || header.bytes < 0) {
    throw refusal("a shard file is damaged");
  }
  const end = start + header.bytes;
  const all = await input.fill(end + DIGEST_LINE);
  if (all.length < end + DIGEST_LINE) throw refusal("a shard file is cut off");
  const digest = await digestOf(all.subarray(0, end));
  if (decoder.decode(all.subarray(end, end + DIGEST_LINE)) !== `${digest}\n`) {
    throw refusal("a shard file was changed or damaged");
  }
  input.drop(end + DIGEST_LINE);
  return { header, bytes: all.slice(start, end), digest };
}

/**
 * The shard files of one kind in the order of their shards, if they are of one run and there is
 * exactly one of each.
 */
export function wholeSet<Header extends ShardFile["header"]>(
  files: ShardFile[],
  kind: Header["boxvol"],
): ShardFile<Header>[] {
  const set = files.filter(({ header }) => header.boxvol === kind) as ShardFile<Header>[];
  if (set.length === 0) {
    throw new InputError(`no ${kind} was given; pass the output of shard ${kind} for every shard`);
  }
  const { run } = set[0].header;
  for (const { header } of files) {
    const key = (Object.keys({ ...run, ...header.run }) as (keyof Run)[]).find((key) =>
      JSON.stringify(run[key]) !== JSON.stringify(header.run[key])
    );
    if (!key) continue;
    const values = [run, header.run].map((run) => quote(String(run[key]))).join(" and ");
    throw new InputError(
      `the shard files are of different runs: they differ in ${key} (${values}); give those of one run`,
    );
  }
  set.sort((first, second) => first.header.shard - second.header.shard);
  for (let shard = 1; shard <= Math.max(run.shards, set.length); shard++) {
    const found = set[shard - 1]?.header.shard ?? Infinity;
    if (found < shard) {
      throw new InputError(`the ${kind} of shard ${found} is given twice; give each once`);
    }
    if (found > shard) {
      throw new InputError(
        `the ${kind} of shard ${shard} of ${run.shards} is missing; give all of them`,
      );
    }
  }
  return set;
}
