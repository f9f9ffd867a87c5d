// Steps as words for the scanner. The files of `kernels/scan` state the arguments of each.
import { labelNumber } from "../meaning/conditions.ts";
import { doubleWords } from "./box_rules.ts";

/** In the order of `kernels/scan/steps.ts`. */
const STEPS = [
  ...["coordinate", "date", "compare", "list", "label", "among", "anyAmong", "attribute"] as const,
  ...["beginOutline", "numbers", "points", "positions", "geometry", "endOutline"] as const,
  "giveUp",
] as const;
export type StepKind = typeof STEPS[number];

export const Outcome = { kept: 0, dropped: 1, unsure: 2 } as const;
/** The span of a field that the record lacks. */
export const EMPTY_SPAN = 0;

export function stepWords(kind: StepKind, span: number, words: number[] = []): number[] {
  return [STEPS.indexOf(kind), 4 * (3 + words.length), span].concat(words);
}

/** The arguments of a comparison with `texts`. */
export function amongWords(texts: string[], ifMatched: number, ifUnmatched: number): number[] {
  const areAscii = texts.every((text) => /^[ -~]*$/.test(text));
  const values = texts.flatMap((text) => [...doubleWords(labelNumber(text)), ...textWords(text)]);
  return [ifMatched, ifUnmatched, +areAscii].concat(values);
}

/** The length, and then the bytes in words of four. */
export function bytesWords(bytes: Uint8Array): number[] {
  const words = new Int32Array(Math.ceil(bytes.length / 4));
  new Uint8Array(words.buffer).set(bytes);
  return [bytes.length, ...words];
}

export function textWords(text: string): number[] {
  return bytesWords(new TextEncoder().encode(text));
}
