/** Enough of a text to find it by, in a message that stays one line. */
const MAX_QUOTED = 60;
/**
 * The parent of every error that boxvol raises on purpose. Its message names the cause and the
 * remedy.
 *
 * @example
 * ```ts
 * import { BoxvolError, unionVolume } from "boxvol";
 * import assert from "node:assert/strict";
 *
 * await assert.rejects(unionVolume([{ min: [1], max: [0] }]), BoxvolError);
 * ```
 */
export class BoxvolError extends Error {
  /** The name of the error's class. */
  override name: string = "BoxvolError";
}

/** Where in the input a fault lies. */
export interface Place {
  /** The file's name, if it has one. */
  file?: string;
  /** The line, counted from 1; for boxes given as objects, the box's number. */
  line?: number;
  /** The field's name. */
  field?: string;
}

/**
 * The input cannot be read as boxes.
 *
 * @example
 * ```ts
 * import { unionVolume } from "boxvol";
 * import assert from "node:assert/strict";
 *
 * const place = { line: 2, field: "xmax" };
 * await assert.rejects(unionVolume(["xmin,xmax", "0,NA"]), { name: "InputError", place });
 * ```
 */
export class InputError extends BoxvolError {
  /** The name of the error's class. */
  override name: string = "InputError";
  /** The message without the place. */
  readonly reason: string;
  /** Where the fault lies, as far as that is known. */
  readonly place: Place;

  /** Puts the place in front of the reason. */
  constructor(reason: string, place: Place = {}) {
    super(placed(reason, place));
    this.reason = reason;
    this.place = place;
  }
}

/**
 * An option is out of range or contradicts another.
 *
 * @example
 * ```ts
 * import { OptionError, unionVolume } from "boxvol";
 * import assert from "node:assert/strict";
 *
 * await assert.rejects(unionVolume([], { epsilon: 2 }), OptionError);
 * ```
 */
export class OptionError extends BoxvolError {
  /** The name of the error's class. */
  override name: string = "OptionError";
}

/**
 * The job is past a documented limit or the memory budget. `onError: "skip"` never passes over one.
 *
 * @example
 * ```ts
 * import { LimitError, unionVolume } from "boxvol";
 * import assert from "node:assert/strict";
 *
 * const cube = { min: Array(2000).fill(0), max: Array(2000).fill(1) };
 * await assert.rejects(unionVolume([cube]), LimitError);
 * ```
 */
export class LimitError extends BoxvolError {
  /** The name of the error's class. */
  override name: string = "LimitError";
}

/** `reason` behind its place, as in `a.csv, line 3, field "xmin": ...`. */
export function placed(reason: string, { file, line, field }: Place): string {
  const parts = [
    file && printable(file),
    line && `line ${line}`,
    field !== undefined && `field ${quote(field)}`,
  ];
  const place = parts.filter(Boolean).join(", ");
  return place ? `${place}: ${reason}` : reason;
}

/** Escapes whatever a terminal would act on instead of showing. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Cs}\u2028\u2029]/gu, (character) => {
    return `\\u${character.codePointAt(0)!.toString(16).padStart(4, "0")}`;
  });
}

/** Escapes the control characters that JSON allows, for the sake of terminals. */
export function harmlessJson(json: string): string {
  return json.replace(/[\x7f-\x9f\u2028\u2029]/g, printable);
}

/** Users' text for a message: shortened, escaped and in quotes. */
export function quote(text: string): string {
  return `"${printable(shortened(text, MAX_QUOTED))}"`;
}

export function shortened(text: string, longest: number): string {
  return text.length > longest ? `${text.slice(0, longest - 3)}...` : text;
}

/** "1 box", "2 boxes". */
export function counted(count: number, singular: string, plural: string = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}

/** Refuses options for which a condition does not hold. */
export function demand(holds: boolean, message: string): void {
  if (!holds) throw new OptionError(message);
}

/** The first few texts, and a mark if there are more. */
export function shortList(texts: string[], maximum: number): string {
  return texts.slice(0, maximum).join(", ") + (texts.length > maximum ? ", ..." : "");
}

/** A word as a shell needs it, and with nothing in it that a terminal would act on. */
export function forShell(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  if (printable(word) === word) return `'${word.replaceAll("'", "'\\''")}'`;
  return `$'${printable(word.replace(/['\\]/g, "\\$&"))}'`;
}

/** How the engines say that the system has no more memory for an array or for WebAssembly. */
const OUT_OF_MEMORY =
  /allocation failed|typed array length|array buffer length|could not allocate|out of memory|unable to grow|maximum memory size/i;

/** The error itself, unless it is the engine's for a failed allocation. */
export function withMemoryExplained(error: unknown): unknown {
  if (!(error instanceof RangeError && OUT_OF_MEMORY.test(error.message))) return error;
  return new LimitError("the system refused more memory; lower --max-memory, or give the job more");
}
