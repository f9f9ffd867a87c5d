import { InputError } from "../../../base/errors.ts";
import { gunzip } from "./gunzip.ts";
import { Lookahead } from "./lookahead.ts";

/** Text as UTF-8 or Windows-1252, which agree on every byte that the formats give a meaning. */
export interface DecodedText {
  text: Lookahead;
  gzip: boolean;
  /** Known only from a byte-order mark or from zero bytes. */
  encoding?: string;
}

/** Each signature is matched against the first bytes, read as Latin-1. */
const OTHER_FILES: [signature: string | RegExp, what: string, remedy: string][] = [
  ["PK\x03\x04", "a zip archive or an Excel workbook", "unpack it, or save it as CSV"],
  ["\xd0\xcf\x11\xe0", "an Excel workbook", "save it as CSV"],

  ["\x28\xb5\x2f\xfd", "compressed with zstd", "pipe it through zstd -dc"],
  ["\xfd7zX", "compressed with xz", "pipe it through xz -dc"],
  [/^BZh[1-9]/, "compressed with bzip2", "pipe it through bzip2 -dc"],
  ["\x93NUM", "a NumPy array", "write it with numpy.savetxt"],
  ["BAM\x01", "a BAM file", "pipe it through bedtools bamtobed"],
  ["\xff\xfe\0\0", "UTF-32 text", "save it as UTF-8"],
  ["\0\0\xfe\xff", "UTF-32 text", "save it as UTF-8"],
];
const SIGNATURE_BYTES = 4;
const MOST_GZIP_LAYERS = 2;
const RECORD_SEPARATOR = 0x1e;
const SPACE = 32;

async function signatureOf(text: Lookahead): Promise<string> {
  return String.fromCharCode(...(await text.fill(SIGNATURE_BYTES)).subarray(0, SIGNATURE_BYTES));
}

/** Takes off gzip, UTF-16, the byte-order mark and the separators of a JSON text sequence. */
export async function decode(source: AsyncIterable<Uint8Array>): Promise<DecodedText> {
  let text = new Lookahead(source);
  let head = await signatureOf(text);
  const gzip = head.startsWith("\x1f\x8b");
  for (let layer = 0; layer < MOST_GZIP_LAYERS && head.startsWith("\x1f\x8b"); layer++) {
    text = new Lookahead(gunzip(text));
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
  return { text, gzip, encoding };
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
