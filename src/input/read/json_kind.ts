import { InputError } from "../../base/errors.ts";
import { MAX_NESTING, MAX_RECORD_BYTES } from "../../base/limits.ts";
import { firstLines, isComment, type Line } from "../formats/bytes/first_lines.ts";
import type { Lookahead } from "../formats/bytes/lookahead.ts";
import { textOf } from "../formats/bytes/text.ts";
import { excerpt, spanAt } from "../formats/json/json_tree.ts";
import { containedPath, evidenceOfBox, isListOfRecords } from "../infer/record_path.ts";
import { failureOf } from "../kernel/chunk.ts";
import { chunkToProbe } from "../kernel/scratch_chunk.ts";
import type { ReadSettings } from "../settings/options.ts";
import { isObject } from "../values/values.ts";

type Kind = "ndjson" | "json";

/** Whether JSON text is one value a line or a document. `named` is what the file's name says. */
export async function jsonKind(
  text: Lookahead,
  settings: ReadSettings,
  named?: Kind,
): Promise<Kind> {
  const rows = async (count: number): Promise<Line[]> =>
    (await firstLines(text, count)).lines.filter((line) => !isComment(line));
  const [first] = await rows(1);
  const chunk = chunkToProbe(text.head.subarray(first?.start, first?.end ?? MAX_RECORD_BYTES));
  const span = spanAt(chunk, chunk.kernel.skipSpace(0, true));
  const value = excerpt(span);
  const goesOn = span.end < 0 && failureOf(span.end).at >= chunk.end;
  // What is cut off has an empty text in the place of its last element.
  const list = span.end < 0 && Array.isArray(value)
    ? value.filter((element) => element !== "")
    : value;
  const isCollection = isListOfRecords(list) ||
    (settings.records === undefined && containedPath(value, settings) !== undefined);

  if (!first) {
    // A line past the record limit can only be a document, unless it plainly begins a record.
    const beginsRecord = isObject(value)
      ? "min" in value || evidenceOfBox(value, settings) === "own"
      : true;
    return goesOn && (isCollection || !beginsRecord) ? "json" : "ndjson";
  }
  if (goesOn && !isCollection) {
    // Or a broken first record, if whole records follow it.
    const [, second] = await rows(2);
    const isRecord = second && /^[{[]/.test(second.text) && isWholeValue(second.text);
    return isRecord && !/[[:]\s*$/.test(first.text) ? "ndjson" : "json";
  }
  if (!isCollection) return "ndjson";
  const isListOfLists = span.end >= 0 && Array.isArray(value) && Array.isArray(value[0]);
  if (!isListOfLists || settings.reference) return "json";
  return (await rows(2)).length > 1 ? "ndjson" : kindOfLonePair(first, settings, named);
}

function isWholeValue(text: string): boolean {
  const { kernel, end } = chunkToProbe(new TextEncoder().encode(text.trim()));
  return kernel.skipValue(0, MAX_NESTING, false) === end;
}

/** `[[0,0],[2,1]]` and nothing else: two corners of one box, or a list of two records? */
function kindOfLonePair(line: Line, { layout }: ReadSettings, named?: Kind): Kind {
  if (!isWholeValue(line.text)) return "ndjson";
  const lists: unknown[] = JSON.parse(line.text);
  const isNumbers = (list: unknown): list is number[] =>
    Array.isArray(list) && list.every((x) => typeof x === "number");
  if (!lists.every(isNumbers)) return "json";
  const [low, high] = lists;
  const width = low.length;
  // Records of one dimension have no use for a layout.
  if (layout && width === 2) return "ndjson";
  if (lists.length !== 2 || high.length !== width) return named ?? "json";
  const rises = (row: number[], step: number, apart: number): boolean =>
    Array.from({ length: width / 2 }, (_, i) => row[i * step] < row[i * step + apart]).every(
      Boolean,
    );
  const fitsList = width % 2 === 0 &&
    (layout === "xywh" || layout === "cxcywh" || lists.every((row) => rises(row, 1, width / 2)) ||
      lists.every((row) => rises(row, 2, 1)));
  const fitsRecord = low.every((min, axis) => min < high[axis]);
  if (!fitsList) return "ndjson";
  if (!fitsRecord) return "json";
  if (named) return named;
  throw new InputError(
    "this may be the two corners of one box, or a list of two boxes; " +
      "give --format ndjson for one, --format json for two",
    { line: line.number },
  );
}

/** Whether a line is a table's row that begins with JSON in a cell, as `[1,2]|5|9` does. */
export function isRowWithJson(line: string): boolean {
  if (!/^\s*[[{]/.test(line)) return false;
  const { kernel, bytes, end } = chunkToProbe(new TextEncoder().encode(line));
  let at = kernel.skipSpace(0, false);
  while (at >= 0 && /[[{]/.test(String.fromCharCode(bytes[at]))) {
    at = kernel.skipValue(at, MAX_NESTING, false);
    if (at >= 0) at = kernel.nextValue(at);
  }
  return at >= 0 && /\d/.test(textOf(bytes, at, end));
}
