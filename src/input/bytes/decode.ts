import { InputError } from "../../base/errors.ts";
import { Lookahead } from "./lookahead.ts";

/** Text as UTF-8 or Windows-1252, which agree on every byte that the formats give a meaning. */
export interface Decoded {
  text: Lookahead;
  gzip: boolean;
  /** Known only from a byte-order mark or from zero bytes. */
  encoding?: string;
}

const OTHER_FILES: [signature: number[], what: string, remedy: string][] = [
  [[0x50, 0x4b, 3, 4], "a zip archive or an Excel workbook", "unpack it, or save it as CSV"],
  [[0xd0, 0xcf, 0x11, 0xe0], "an Excel workbook", "save it as CSV"],
  [[0x50, 0x41, 0x52, 0x31], "a Parquet file", "export it as CSV or NDJSON"],
  [[0x28, 0xb5, 0x2f, 0xfd], "compressed with zstd", "pipe it through zstd -dc"],
  [[0xfd, 0x37, 0x7a, 0x58], "compressed with xz", "pipe it through xz -dc"],
  [[0x42, 0x5a, 0x68, 0x39], "compressed with bzip2", "pipe it through bzip2 -dc"],
  [[0x93, 0x4e, 0x55, 0x4d], "a NumPy array", "write it with numpy.savetxt"],
  [[0xff, 0xfe, 0, 0], "UTF-32 text", "save it as UTF-8"],
  [[0, 0, 0xfe, 0xff], "UTF-32 text", "save it as UTF-8"],
];
const MOST_GZIP_LAYERS = 2;

/** Takes off gzip, UTF-16 and the byte-order mark. */
export async function decode(source: AsyncIterable<Uint8Array>): Promise<Decoded> {
  let text = new Lookahead(source), head = await text.fill(4), layers = 0;
  const startsWith = (...signature: number[]): boolean =>
    signature.every((byte, i) => head[i] === byte);
  for (; startsWith(0x1f, 0x8b) && layers < MOST_GZIP_LAYERS; layers++) {
    const { gunzip } = await import("./gunzip.ts");
    head = await (text = new Lookahead(gunzip(text))).fill(4);
  }
  const gzip = layers > 0, other = OTHER_FILES.find(([signature]) => startsWith(...signature));
  if (other) {
    text.close();
    throw new InputError(`this is ${other[1]}; ${other[2]}`);
  }
  const alternates = (zero: number): boolean =>
    head[zero] === 0 && head[zero + 2] === 0 && head[1 - zero] > 0;
  const littleEndian = startsWith(0xff, 0xfe) || alternates(1);
  if (littleEndian || startsWith(0xfe, 0xff) || alternates(0)) {
    const encoding = littleEndian ? "utf-16le" : "utf-16be";
    return { text: new Lookahead(asUtf8(text, encoding)), gzip, encoding };
  }
  if (!startsWith(0xef, 0xbb, 0xbf)) return { text, gzip };
  text.drop(3);
  return { text, gzip, encoding: "utf-8" };
}

async function* asUtf8(
  source: AsyncIterable<Uint8Array>,
  encoding: string,
): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder(encoding), encoder = new TextEncoder();
  for await (const chunk of source) yield encoder.encode(decoder.decode(chunk, { stream: true }));
  if (decoder.decode() !== "") {
    throw new InputError("the UTF-16 text is cut off inside a character; get a complete copy");
  }
}
