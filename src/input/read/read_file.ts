import { InputError, OptionError } from "../../base/errors.ts";
import { MEBIBYTE, workingMemory } from "../../base/limits.ts";
import type { Batch } from "../batch/batch.ts";
import { decode } from "../formats/bytes/decode.ts";
import { firstLines, isComment } from "../formats/bytes/first_lines.ts";
import type { Lookahead } from "../formats/bytes/lookahead.ts";
import { accessToStream, type RandomAccess } from "../formats/bytes/random_access.ts";
import { encodingOf } from "../formats/bytes/text.ts";
import type { TableFields } from "../formats/parquet/declarations.ts";
import { ScanPool } from "../scan/text/pool.ts";
import type { Note } from "../settings/note.ts";
import type { Format, ReadSettings } from "../settings/options.ts";
import type { InputState } from "../state/input_state.ts";
import { holdsLengths, lengthsAsBed } from "./chromosome_lengths.ts";
import { isRowWithJson, jsonKind } from "./json_kind.ts";
import { beginsFormula, readDnf } from "./read_dnf.ts";
import { readDocument } from "./read_document.ts";
import { readNdjson } from "./read_ndjson.ts";
import { readParquet } from "./read_parquet.ts";
import { openTable } from "./read_table.ts";

/** Bytes of any format. */
export interface ByteFile {
  name?: string;
  bytes: AsyncIterable<Uint8Array>;
  /** The same bytes in any order, unless they come from a pipe. */
  randomAccess?(): Promise<RandomAccess | undefined>;
  /** What its folder shows about it. */
  notes?: Note[];
  tableFields?: TableFields;
}

/** A name only says what the content cannot: a table named .tsv may be BED or point sets too. */
const FORMAT_OF_EXTENSION = new Map(Object.entries<Format>({
  ndjson: "ndjson",
  jsonl: "ndjson",
  geojsonl: "ndjson",
  json: "json",
  geojson: "json",
  csv: "csv",
  tsv: "csv",
  bed: "bed",
  bedgraph: "bed",
  narrowpeak: "bed",
  broadpeak: "bed",
  gff: "gff",
  gff3: "gff",
  gtf: "gff",
  dat: "sets",
  dnf: "dnf",
  parquet: "parquet",
  geoparquet: "parquet",
}));

/** A title or a column's name may begin with a bracket too. */
const JSON_START = /^\s*(\{|\[\s*($|[[\]{"\d-]|null))/;

const TO_TABLE = "convert it to a table with a start and an end";

/** Texts that would pass for a table. Each pattern is matched against the first bytes. */
const OTHER_TEXTS: [beginning: RegExp, refusal: string][] = [
  [/^##fileformat=VCF/, "VCF; pipe it through bcftools query -f '%CHROM\\t%POS0\\t%END\\n'"],
  [/^\s*\d+\s+[\d:,.]+ --> \d/, `SRT subtitles, which are not read; ${TO_TABLE}`],
  [/^WEBVTT(\s|$)/, `WebVTT subtitles, which are not read; ${TO_TABLE}`],
  [/^\s*BEGIN:VCALENDAR/i, `iCalendar, which is not read; ${TO_TABLE}`],
  [/^(File type = )?"(ooTextFile|Praat )/, `a TextGrid of Praat, which is not read; ${TO_TABLE}`],
];

const TEXT_BYTE = /[\s -~]/;
const XML_START = /^\s*<(\?xml|!DOCTYPE|!--|[a-z][\w:-]*(\s[^>]*|\s*)(>\s*<|>\s*$|$))/i;

/** Reads files one after the other as one input. */
export async function* readFiles(
  files: Iterable<ByteFile> | AsyncIterable<ByteFile>,
  input: InputState,
): AsyncGenerator<Batch> {
  const pool = new ScanPool(input.workers);
  for await (const file of files) {
    input.beginFile(file.name);
    try {
      for (const note of file.notes ?? []) input.notes.say(note);
      yield* readFile(file, input, pool);
    } catch (error) {
      // A bad record that was held back came first.
      input.check();
      throw error instanceof InputError ? input.located(error) : error;
    }
    input.endFile();
  }
}

/** Decodes a file, tells its format, detects its dialect and reads its boxes. */
async function* readFile(file: ByteFile, input: InputState, pool: ScanPool): AsyncGenerator<Batch> {
  const { text, compression, encoding } = await decode(file.bytes);
  try {
    if (input.settings.copiedFields && await holdsLengths(text, extensionOf(file.name))) {
      return yield* readFile({ name: "lengths.bed", bytes: lengthsAsBed(text) }, input, pool);
    }
    const format = await formatOf(text, file.name, input.settings);
    input.reports.begin({
      file: file.name,
      format: format ?? "empty",
      encoding: format === "parquet" ? "binary" : encoding ?? encodingSoFar(text),
      details: compression ? [compression] : [],
    });
    if ((format === "gff" || format === "bed") && input.counts.boxes === 0) {
      input.clipping?.countAs({
        taken: Number(format === "gff" || !!input.settings.oneBased),
        added: 0,
      });
    }
    if (format === "parquet") {
      return yield* readHeld(
        text,
        compression ? { ...file, randomAccess: undefined } : file,
        input,
      );
    }
    if (format === "ndjson") return yield* readNdjson(text, { input, pool });
    if (format === "dnf") return yield* readDnf(text, input);
    if (format === "json") return yield* readDocument(text, input);
    const batches = await openTable(text, { format, extension: extensionOf(file.name) }, {
      input,
      pool,
    });
    if (batches) yield* batches;
  } finally {
    text.close();
  }
}

/** Parquet's table of contents is at its end. */
async function* readHeld(
  bytes: Lookahead,
  file: ByteFile,
  input: InputState,
): AsyncGenerator<Batch> {
  const budget = workingMemory(input.settings.maxMemory ?? Infinity);
  const access = await file.randomAccess?.() ?? await accessToStream(bytes, budget);
  try {
    yield* readParquet(access, input, { budget, tableFields: file.tableFields });
  } finally {
    access.close?.();
  }
}

function encodingSoFar({ head }: Lookahead): string {
  const seen = head.subarray(0, MEBIBYTE);
  return encodingOf(seen.subarray(0, seen.findLastIndex((byte) => byte < 0x80) + 1));
}

/** Without that of a compression. */
function extensionOf(name: string | undefined): string | undefined {
  return /\.(\w+?)(\.b?gz|\.zstd?)?$/.exec(name?.toLowerCase() ?? "")?.[1];
}

/** Undefined for a table whose kind only its rows can tell. */
async function formatOf(
  text: Lookahead,
  name: string | undefined,
  settings: ReadSettings,
): Promise<Format | undefined> {
  const named = FORMAT_OF_EXTENSION.get(extensionOf(name) ?? "");
  // Text may begin with the signature too, but not with the byte that follows it in Parquet.
  const signature = String.fromCharCode(...text.head.subarray(0, 4));
  const isParquet = /^PAR[1E]$/.test(signature) &&
    !TEXT_BYTE.test(String.fromCharCode((await text.fill(5))[4]));
  if (isParquet || (settings.format ?? named) === "parquet") return "parquet";
  const first = (await firstLines(text, 1)).lines.find((line) => !isComment(line));
  const beginning = first?.text.slice(0, 256) ?? String.fromCharCode(...text.head.subarray(0, 256));
  if (XML_START.test(beginning)) {
    throw new InputError("this is XML, which is not read; convert it to CSV or JSON");
  }
  if (settings.format) return settings.format;
  if (named === "dnf" || (first && await beginsFormula(text, first.text))) return "dnf";
  // A subtitle's number stands above its times.
  if (/^\d+\s*$/.test(beginning)) await firstLines(text, 2);
  const head = String.fromCharCode(...text.head.subarray(0, 256));
  const other = settings.columns ? undefined : OTHER_TEXTS.find(([pattern]) => pattern.test(head));
  if (other) throw new InputError(`this is ${other[1]}`);
  // People give both kinds of JSON both kinds of name.
  if (named === "json" || named === "ndjson") return await jsonKind(text, settings, named);
  const mayBeCell = first && (settings.columns || settings.delimiter) && isRowWithJson(first.text);
  if (mayBeCell) return named;
  if (named ? /^\s*\[?\s*\{\s*"/.test(beginning) : JSON_START.test(beginning)) {
    return await jsonKind(text, settings);
  }
  if (named === "sets" && !settings.reference) {
    throw new OptionError(
      "a .dat file holds point sets, which need --reference; " +
        "for anything else, --format states what it is",
    );
  }
  return named;
}
