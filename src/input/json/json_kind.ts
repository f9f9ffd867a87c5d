import { InputError } from "../../base/errors.ts";
import { MAX_NESTING, MAX_RECORD_BYTES } from "../../base/limits.ts";
import { firstLines, isComment, type Line } from "../bytes/first_lines.ts";
import type { Lookahead } from "../bytes/lookahead.ts";
import type { InputOptions } from "../options.ts";
import { Chunk, failureOf } from "../scan/chunk.ts";
import { recordsIn } from "./document.ts";
import { OPEN_ARRAY } from "./members.ts";

type Kind = "ndjson" | "json";

/** Whether JSON text is one record a line or a document. `named` is what the file's name says. */
export async function jsonKind(
  text: Lookahead,
  options: InputOptions,
  named?: Kind,
): Promise<Kind> {
  const rows = async (count: number): Promise<Line[]> =>
    (await firstLines(text, count)).lines.filter((line) => !isComment(line));
  const [first] = await rows(1);
  const chunk = new Chunk(text.head.subarray(first?.start, first?.end ?? MAX_RECORD_BYTES)),
    { bytes, end, kernel } = chunk;
  const start = kernel.skipSpace(0, true),
    valueEnd = kernel.skipValue(start, MAX_NESTING, true),
    list = recordsIn(chunk, start);
  const goesOn = valueEnd < 0 && failureOf(valueEnd).at >= end;
  // A line past the record limit can only be a document, unless it plainly begins a record.
  if (!first) {
    return goesOn && list !== "record" ? "json" : "ndjson";
  }
  if (goesOn && typeof list !== "number") {
    // Or a broken first record, if whole records follow it.
    const [, second] = await rows(2);
    return second && /^[{[]/.test(second.text) && isWholeValue(second.text) &&
        !/[[:]\s*$/.test(first.text)
      ? "ndjson"
      : "json";
  }
  if (typeof list !== "number") return "ndjson";
  if (
    valueEnd < 0 || bytes[start] !== OPEN_ARRAY ||
    bytes[kernel.skipSpace(start + 1, true)] !== OPEN_ARRAY
  ) {
    return "json";
  }
  if (options.reference) return "json";
  return (await rows(2)).length > 1 ? "ndjson" : kindOfLonePair(first, options, named);
}

function isWholeValue(text: string): boolean {
  const { kernel, end } = new Chunk(new TextEncoder().encode(text.trim()));
  return kernel.skipValue(0, MAX_NESTING, false) === end;
}

/** `[[0,0],[2,1]]` and nothing else: two corners of one box, or a list of two records? */
function kindOfLonePair(line: Line, { layout }: InputOptions, named?: Kind): Kind {
  if (!isWholeValue(line.text)) return "ndjson";
  const lists: unknown[] = JSON.parse(line.text);
  const isNumbers = (list: unknown): list is number[] =>
    Array.isArray(list) && list.every((x) => typeof x === "number");
  if (!lists.every(isNumbers)) return "json";
  const [low, high] = lists, width = low.length;
  // Records of one dimension have no use for a layout.
  if (layout && width === 2) return "ndjson";
  if (lists.length !== 2 || high.length !== width) return named ?? "json";
  const rises = (row: number[], step: number, apart: number): boolean =>
    Array.from({ length: width / 2 }, (_, i) => row[i * step] < row[i * step + apart]).every(
      Boolean,
    );
  const fitsList = width % 2 === 0 &&
    (layout === "xywh" || lists.every((row) => rises(row, 1, width / 2)) ||
      lists.every((row) => rises(row, 2, 1)));
  const fitsRecord = low.every((min, axis) => min < high[axis]);
  if (!fitsList) return "ndjson";
  if (!fitsRecord) return "json";
  if (named) return named;
  throw new InputError(
    "this may be the two corners of one box, or a list of two boxes; give --format ndjson for one, --format json for two",
    { line: line.number },
  );
}
