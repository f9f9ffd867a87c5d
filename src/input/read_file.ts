import { InputError, OptionError } from "../base/errors.ts";
import { MEBIBYTE } from "../base/limits.ts";
import { decode } from "./bytes/decode.ts";
import { firstLines, isComment } from "./bytes/first_lines.ts";
import type { Lookahead } from "./bytes/lookahead.ts";
import { encodingOf } from "./bytes/text.ts";
import { readDocument } from "./json/document.ts";
import { jsonKind } from "./json/json_kind.ts";
import { openNdjson } from "./json/open_ndjson.ts";
import type { Format, InputOptions } from "./options.ts";
import type { Batch, FileReport, Reading } from "./reading.ts";
import type { ScanPool } from "./scan/pool.ts";

/** Bytes of any format. */
export interface ByteFile {
  name?: string;
  bytes: AsyncIterable<Uint8Array>;
  /** For a table that this program wrote itself. */
  separator?: string;
}

const FORMAT_OF_EXTENSION = new Map<string, Format>([
  ["ndjson", "ndjson"],
  ["jsonl", "ndjson"],
  ["json", "json"],
  ["geojson", "json"],
  ["csv", "csv"],
  ["tsv", "csv"],
  ["bed", "bed"],
  ["bedgraph", "bed"],
  ["narrowpeak", "bed"],
  ["broadpeak", "bed"],
  ["dat", "sets"],
]);

/** Decodes a file, tells its format, settles its dialect and reads its boxes. */
export async function* readFile(
  file: ByteFile,
  reading: Reading,
  pool: ScanPool,
): AsyncGenerator<Batch> {
  reading.file = file.name;
  reading.guessedLayout = undefined;
  let text: Lookahead | undefined;
  try {
    const decoded = await decode(file.bytes),
      format = await formatOf(text = decoded.text, file, reading.options);
    const report: FileReport = {
      file: file.name,
      format: format ?? "empty",
      encoding: "",
      details: decoded.gzip ? ["gzip"] : [],
    };
    reading.reports.push(report);
    let batches: AsyncGenerator<Batch> | undefined;
    if (format === "json") batches = readDocument(text, reading);
    else if (format === "ndjson") batches = await openNdjson(text, { reading, pool });
    else {
      // The code for tables takes longer to load than a small NDJSON file takes to read.
      const { openTable } = await import("./csv/open_table.ts");
      batches = await openTable(text, { format, separator: file.separator, report }, {
        reading,
        pool,
      });
    }
    const seen = text.head.subarray(0, MEBIBYTE);
    report.encoding = decoded.encoding ??
      encodingOf(seen.subarray(0, seen.findLastIndex((byte) => byte < 0x80) + 1));
    if (batches) yield* batches;
  } catch (error) {
    throw error instanceof InputError ? reading.located(error) : error;
  } finally {
    text?.close();
  }
}

/** Undefined for a table whose kind only its rows can tell. */
async function formatOf(
  text: Lookahead,
  file: ByteFile,
  options: InputOptions,
): Promise<Format | undefined> {
  if (file.separator) {
    return options.format === "bed" || options.format === "sets" ? options.format : "csv";
  }
  if (options.format) return options.format;
  const named = FORMAT_OF_EXTENSION.get(
    /\.(\w+?)(\.b?gz)?$/.exec(file.name?.toLowerCase() ?? "")?.[1] ?? "",
  );
  if (named === "sets" && !options.reference) {
    throw new OptionError(
      "a .dat file holds point sets, which need --reference; for a table of boxes give --format csv",
    );
  }
  // People give both kinds of JSON both kinds of name.
  if (named) {
    return named === "json" || named === "ndjson" ? await jsonKind(text, options, named) : named;
  }
  const first = (await firstLines(text, 1)).lines.find((line) => !isComment(line));
  const beginning = first?.text ?? String.fromCharCode(...text.head.subarray(0, 256));
  // A title or a column's name may begin with a bracket too.
  return /^\s*(\{|\[\s*($|[[\]{"\d-]|null))/.test(beginning)
    ? await jsonKind(text, options)
    : undefined;
}
