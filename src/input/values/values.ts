// The values of a record, whichever syntax they came in.

import { regionIn } from "./regions.ts";

/** The value of a group field, as it stands in the input. */
export type Label = string | number | boolean | null;

/** The keys and indices that lead to a value inside a record. */
export type Path = readonly (string | number)[];

export function isVector(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !isVector(value) &&
    !(value instanceof Date);
}

/** The members of a text's list or object are asked for one by one, so the last one is kept. */
let lastText = "";
let lastValue: unknown;

/**
 * Text such as "[0, 1.5]" or '{"x": 0}', which pandas writes for a list or an object, as that list
 * or object; else the value itself.
 */
export function unfolded(value: unknown): unknown {
  if (typeof value !== "string" || !"[({".includes(value[0])) return value;
  if (value !== lastText) {
    lastValue = value[0] === "{" ? parsedLiteral(value) ?? value : listIn(value);
    lastText = value;
  }
  return lastValue;
}

function listIn(text: string): unknown {
  const isList = text[0] === "[" ? text.endsWith("]") : text.endsWith(")") && text.includes(",");
  if (!isList) return text;
  const inside = text.slice(1, -1).trim();
  return (/^[[({]/.test(inside) ? parsedLiteral(`[${inside}]`) : undefined) ??
    inside.split(",").flatMap((part) => part.trim().split(/\s+/));
}

/** Lists, tuples and objects, as JSON or Python writes them. */
function parsedLiteral(text: string): unknown {
  return parsedJson(text) ??
    parsedJson(text.replaceAll("(", "[").replaceAll(")", "]").replaceAll("'", '"'));
}

/** Nothing if the text is no JSON. */
export function parsedJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function valueAt(record: unknown, { path }: { path: Path }): unknown {
  let value = record;
  for (let step = 0; step < path.length; step++) {
    if (typeof value === "string") {
      value = typeof path[step] === "string" && value[0] !== "{"
        ? regionIn(value)
        : unfolded(value);
    }
    if (typeof value !== "object" || value === null) return undefined;
    value = (value as Record<string | number, unknown>)[path[step]];
  }
  return value;
}

/** What a table would hold in a value's place. */
export function asText(value: unknown): string {
  if (value instanceof Date) return value.toJSON() ?? "";
  return typeof value === "object" || value === undefined ? "" : String(value);
}

/** Whether the value is one of the ways to write that there is none. */
export function isMissing(value: unknown): boolean {
  if (value === undefined || value === null || Number.isNaN(value)) return true;
  return typeof value === "string" &&
    /^(|[-.?]|n\/?a|[+-]?nan|nat|null|none|#n\/a|#[a-z/0]+[!?])$/i.test(value);
}

const OPEN_WORDS = [
  ...["unknown", "(still )?(open|ongoing|running|active)", "in progress", "unresolved"],
  ...["present", "current", "now", "never", "forever", "indefinite", "tbd"],
  ...["", "-+", "[.?–—]", "n/?a", "<na>", "nan", "nat", "nil", "null", "none", "\\\\n"],
];
const OPEN_END = new RegExp(`^(${OPEN_WORDS.join("|")})$`, "i");

/** Whether the value says that a span of time has not ended. */
export function isOpenEnd(value: unknown): boolean {
  if (typeof value === "string") return OPEN_END.test(value.trim());
  return value === undefined || value === null || Number.isNaN(value);
}

export function hexOf(bytes: Uint8Array): string {
  const codeOf = (digit: number): number => "0123456789abcdef".charCodeAt(digit);
  const codes = new Uint8Array(2 * bytes.length);
  bytes.forEach((byte, i) => {
    codes[2 * i] = codeOf(byte >> 4);
    codes[2 * i + 1] = codeOf(byte & 15);
  });
  return new TextDecoder().decode(codes);
}
