import { InputError } from "../../../base/errors.ts";
import { gunzip } from "./gunzip.ts";
import { Lookahead } from "./lookahead.ts";
import { unzstd } from "./unzstd.ts";

/** Text as UTF-8 or Windows-1252, which agree on every byte that the formats give a meaning. */
export interface DecodedText {
  text: Lookahead;
  compression?: "gzip" | "zstd";
  /** Known only from a byte-order mark or from zero bytes. */
  encoding?: string;
}

const FROM_ARROW =
  `convert it: python -c "import pandas; pandas.read_feather('IN').to_parquet('OUT')"`;
const FROM_GIS = "convert it: ogr2ogr -f GeoJSON OUT.geojson IN";

/** Each signature is matched against the first bytes, read as Latin-1. */
const OTHER_FILES: [signature: string | RegExp, what: string, remedy: string][] = [
  ["PK\x03\x04", "a zip archive or an Excel workbook", "unpack it, or save it as CSV"],
  ["\xd0\xcf\x11\xe0", "an Excel workbook", "save it as CSV"],

  ["ARROW1", "an Arrow or Feather file", FROM_ARROW],
  ["FEA1\0", "a Feather file", FROM_ARROW],
  ["\xff\xff\xff\xff", "an Arrow stream", "write it with pyarrow.parquet.write_table"],
  ["SQLite format 3\0", "a GeoPackage or another SQLite database", FROM_GIS],
  ["\0\0\x27\x0a", "a shapefile", FROM_GIS],
  ["fgb\x03", "a FlatGeobuf file", FROM_GIS],
  ["BCF\x02", "a BCF file", "pipe it through bcftools query -f '%CHROM\\t%POS0\\t%END\\n'"],
  ["CRAM\x03", "a CRAM file", "pipe it through bedtools bamtobed"],
  ["\xfd7zX", "compressed with xz", "pipe it through xz -dc"],
  [/^BZh[1-9]/, "compressed with bzip2", "pipe it through bzip2 -dc"],
  ["\x93NUM", "a NumPy array", "write it with numpy.savetxt"],
  ["BAM\x01", "a BAM file", "pipe it through bedtools bamtobed"],
  ["\xff\xfe\0\0", "UTF-32 text", "save it as UTF-8"],
  ["\0\0\xfe\xff", "UTF-32 text", "save it as UTF-8"],
];
const SIGNATURE_BYTES = 4;
const MAX_LAYERS = 2;
const RECORD_SEPARATOR = 0x1e;
const SPACE = 32;

/**
 * The first bytes as Latin-1. More than four are awaited only where they may be a long signature.
 */
async function signatureOf(text: Lookahead): Promise<string> {
  const first = async (length: number): Promise<string> =>
    String.fromCharCode(...(await text.fill(length)).subarray(0, length));
  const head = await first(SIGNATURE_BYTES);
  const [long = head] =
    OTHER_FILES.find(([signature]) =>
      head.length === SIGNATURE_BYTES && String(signature).startsWith(head)
    ) ?? [];
  return first(String(long).length);
}

function compressionOf(head: string): DecodedText["compression"] {
  if (head.startsWith("\x1f\x8b")) return "gzip";
  // The second is a frame without data, which pzstd writes first.
  return head === "\x28\xb5\x2f\xfd" || /^[P-_]\*M$/.test(head.slice(0, 3)) && head[3] === "\x18"
    ? "zstd"
    : undefined;
}

/** Takes off gzip, zstd, UTF-16, the byte-order mark and the separators of a JSON text sequence. */
export async function decode(source: AsyncIterable<Uint8Array>): Promise<DecodedText> {
  let text = new Lookahead(source);
  let head = await signatureOf(text);
  const compression = compressionOf(head);
  for (let layer = 0; layer < MAX_LAYERS && compressionOf(head); layer++) {
    text = new Lookahead(compressionOf(head) === "gzip" ? gunzip(text) : unzstd(text));
    head = await signatureOf(text);
  }
  for (const [signature, what, remedy] of OTHER_FILES) {
    if (typeof signature === "string" ? head !== signature : !signature.test(head)) continue;
    text.close();
    throw new InputError(`this is ${what}; ${remedy}`);
  }
  const encoding = encodingShownBy(head);
  if (encoding === "utf-8") text.drop(3);
  else if (encoding) text = new Lookahead(asUtf8(text, encoding));
  if ((await text.fill(1))[0] === RECORD_SEPARATOR) text = new Lookahead(withoutSeparators(text));
  return { text, compression, encoding };
}

function encodingShownBy(head: string): string | undefined {
  const alternates = (zero: number): boolean =>
    head[zero] === "\0" && head[zero + 2] === "\0" && head[1 - zero] > "\0";
  if (head.startsWith("\xff\xfe") || alternates(1)) return "utf-16le";
  if (head.startsWith("\xfe\xff") || alternates(0)) return "utf-16be";
  return head.startsWith("\xef\xbb\xbf") ? "utf-8" : undefined;
}

/** RFC 7464 puts a control character before each value. Valid JSON never holds one. */
async function* withoutSeparators(source: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of source) {
    const copy = new Uint8Array(chunk);
    let at = copy.indexOf(RECORD_SEPARATOR);
    while (at >= 0) {
      copy[at] = SPACE;
      at = copy.indexOf(RECORD_SEPARATOR, at);
    }
    yield copy;
  }
}

async function* asUtf8(
  source: AsyncIterable<Uint8Array>,
  encoding: string,
): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder(encoding);
  const encoder = new TextEncoder();
  for await (const chunk of source) yield encoder.encode(decoder.decode(chunk, { stream: true }));
  if (decoder.decode() !== "") {
    throw new InputError("the UTF-16 text is cut off inside a character; get a complete copy");
  }
}
