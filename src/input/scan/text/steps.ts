// Steps as words for the scanner. The files of `kernels/scan` state the arguments of each.
import type { Step } from "../../../kernels/scan/opcodes.ts";
import { doubleWords } from "../../mapping/box_rules.ts";
import { labelNumber } from "../../settings/conditions.ts";

export function stepWords(step: Step, span: number, words: number[] = []): number[] {
  return [step, 4 * (3 + words.length), span].concat(words);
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
