import type { BoxMaker } from "./families.ts";

const encoder = new TextEncoder();
const ZERO = 48;
const POINT = 46;
const DECIMALS = 9;
/** What a pipe holds. */
const CHUNK_BYTES = 1 << 16;
/** With the text before it. */
const MAX_NUMBER_BYTES = 24;

/**
 * `count` boxes as canonical NDJSON or CSV with nine decimals. Each chunk is valid until the next
 * is asked for.
 */
export function* boxText(
  next: BoxMaker,
  { dimensions, count, format }: { dimensions: number; count: number; format: "ndjson" | "csv" },
): Generator<Uint8Array> {
  const box = new Float64Array(2 * dimensions);
  const bytes = new Uint8Array(CHUNK_BYTES + MAX_NUMBER_BYTES * (box.length + 2));
  const [opening, middle, closing] = format === "csv"
    ? ["", ",", "\n"]
    : ['{"min":[', '],"max":[', "]}\n"];
  const separators = Array.from(box, (_, k) => k === dimensions ? middle : ",");
  const before = [opening, ...separators.slice(1)].map((text) => encoder.encode(text));
  const after = encoder.encode(closing);
  if (format === "csv") {
    yield encoder.encode(
      `${Array.from(box, (_, k) => `${k < dimensions ? "min" : "max"}_${k % dimensions}`)}\n`,
    );
  }
  for (let made = 0; made < count;) {
    let at = 0;
    for (; made < count && at < CHUNK_BYTES; made++) {
      next(box);
      for (let k = 0; k < box.length; k++) {
        at = writeFixed(bytes, writeText(bytes, at, before[k]), box[k]);
      }
      at = writeText(bytes, at, after);
    }
    yield bytes.subarray(0, at);
  }
}

function writeText(bytes: Uint8Array, at: number, text: Uint8Array): number {
  for (let i = 0; i < text.length; i++) bytes[at + i] = text[i];
  return at + text.length;
}

/** For 0 <= x < 100. `toFixed` would take several times as long as reading the number back. */
function writeFixed(bytes: Uint8Array, at: number, x: number): number {
  const units = Math.round(x * 1e9);
  const whole = units / 1e9 | 0;
  if (whole >= 10) bytes[at++] = ZERO + (whole / 10 | 0);
  bytes[at++] = ZERO + whole % 10;
  bytes[at] = POINT;
  let rest = units - whole * 1e9 | 0;
  for (let place = DECIMALS; place > 0; place--) {
    bytes[at + place] = ZERO + rest % 10;
    rest = rest / 10 | 0;
  }
  return at + DECIMALS + 1;
}
