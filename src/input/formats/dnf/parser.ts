// Formulas in the DIMACS style: a header `p dnf VARIABLES TERMS`, weights, and terms that end with
// 0.

import { withCapacity } from "../../../base/arrays.ts";
import { counted, InputError, LimitError, quote } from "../../../base/errors.ts";
import type { Formula } from "../../../geometry/formula.ts";
import { LINE_FEED, RETURN } from "../bytes/lines.ts";
import { chancesIn } from "./weights.ts";

const SPACE = 32;
const MINUS = 45;
const ZERO = 48;

const MAX_VARIABLES = 1_000_000;
const MAX_TERMS = 100_000_000;
/** What a literal or a term takes, here and in the method that measures it. */
const ITEM_BYTES = 40;
/** A header or a weight is far shorter. Only so much of a comment is kept. */
const MAX_LINE_LENGTH = 200;

/** `items` are its literals and terms together. */
export function checkFormulaSize(items: number, budget: number): void {
  if (items <= Math.min(budget / ITEM_BYTES, MAX_TERMS)) return;
  throw new LimitError(
    `the formula takes ${ITEM_BYTES} bytes for each literal, which is past --max-memory; raise that`,
  );
}

/** Takes a file's bytes in any chunks. Nothing is allocated for what the header only promises. */
export class DnfParser {
  line = 1;
  hasWeights = false;
  readonly #budget: number;
  #header?: { variables: number; terms: number };
  #chances = new Float64Array(0);
  readonly #weighted = new Set<number>();
  #literals = new Int32Array(0);
  #literalCount = 0;
  #starts = new Int32Array(1);
  #terms = 0;

  /** The line so far, if it began with a letter. */
  #words?: string;
  /**
   * The literal so far: its sign, or 0 between literals, and its digits, or -1 before the first.
   */
  #sign = 0;
  #digits = -1;
  #isLineStart = true;
  #lastByte = 0;

  /** `budget` is in bytes. */
  constructor(budget: number) {
    this.#budget = budget;
  }

  add(bytes: Uint8Array): void {
    this.#literals = withCapacity(this.#literals, this.#literalCount + (bytes.length >> 1) + 1);
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      const digit = byte - ZERO;
      if (digit >= 0 && digit <= 9 && this.#digits >= 0) {
        this.#digits = Math.min(10 * this.#digits + digit, 1e8);
      } else this.#addOther(byte, (at > 0 ? bytes[at - 1] : this.#lastByte) === RETURN);
    }
    this.#lastByte = bytes.at(-1) ?? this.#lastByte;
    checkFormulaSize(this.#literalCount + this.#terms, this.#budget);
  }

  #addOther(byte: number, followsReturn: boolean): void {
    if (byte === LINE_FEED || byte === RETURN) {
      this.#endLine();
      if (byte === RETURN || !followsReturn) this.line++;
    } else if (this.#words !== undefined) {
      if (this.#words.length <= MAX_LINE_LENGTH) this.#words += String.fromCharCode(byte);
    } else if (byte <= SPACE && byte > 0) {
      this.#endLiteral();
    } else {
      this.#beginToken(byte);
    }
  }

  #beginToken(byte: number): void {
    if (byte >= ZERO && byte <= ZERO + 9) {
      this.#digits = byte - ZERO;
      this.#sign ||= 1;
    } else if (byte === MINUS && this.#sign === 0) {
      this.#sign = -1;
    } else if (this.#isLineStart) {
      this.#words = String.fromCharCode(byte);
    } else {
      throw new InputError(
        `${
          quote(String.fromCharCode(byte))
        } is no part of a literal; write whole numbers, such as 4 -9 0`,
      );
    }
    this.#isLineStart = false;
  }

  #endLiteral(): void {
    const sign = this.#sign;
    const variable = this.#digits;
    if (sign === 0) return;
    this.#sign = 0;
    this.#digits = -1;
    if (!this.#header) {
      throw new InputError("a term stands before the header; begin with p dnf VARIABLES TERMS");
    }
    if (variable > 0 && variable <= this.#header.variables) {
      this.#literals[this.#literalCount++] = 2 * (variable - 1) + +(sign < 0);
    } else if (variable === 0 && sign > 0) {
      this.#endTerm(this.#header.terms);
    } else {
      throw variable > 0
        ? this.#beyondHeader()
        : new InputError("a minus has no variable after it; correct the term");
    }
  }

  #beyondHeader(): InputError {
    return new InputError(
      `a variable is beyond the ${this.#header!.variables} of the header; correct one of them`,
    );
  }

  #endTerm(promised: number): void {
    if (this.#terms === promised) {
      throw new InputError(
        `there are more than the ${counted(promised, "term")} of the header; correct it`,
      );
    }
    this.#starts = withCapacity(this.#starts, ++this.#terms + 1);
    this.#starts[this.#terms] = this.#literalCount;
  }

  #endLine(): void {
    this.#endLiteral();
    const text = this.#words;
    this.#words = undefined;
    this.#isLineStart = true;
    if (text === undefined || text[0] === "c") return;
    const [keyword, ...words] = text.trim().split(/\s+/);
    if (keyword === "p" && text.length <= MAX_LINE_LENGTH) this.#readHeader(words);
    else if (keyword === "w" && text.length <= MAX_LINE_LENGTH) this.#readWeight(words);
    else {throw new InputError(
        `${quote(text)} is no term, header, weight or comment; begin a comment with c`,
      );}
  }

  #readHeader([kind, ...counts]: string[]): void {
    if (/cnf$/.test(kind)) {
      throw new InputError(
        "this is CNF, whose lines are clauses and not terms; negate each literal and write p dnf, to count what it leaves out",
      );
    }
    if (this.#header) {
      throw new InputError("this is a second header; give each formula a file of its own");
    }
    if (kind !== "dnf" || counts.length !== 2 || !counts.every((count) => /^\d+$/.test(count))) {
      throw new InputError("the header must be p dnf VARIABLES TERMS, with two whole numbers");
    }
    const [variables, terms] = counts.map(Number);
    if (variables > MAX_VARIABLES) {
      throw new LimitError("the header has more than the limit of a million variables");
    }
    if (terms > MAX_TERMS) {
      throw new LimitError("the header has more than the limit of 100 million terms");
    }
    this.#header = { variables, terms };
    this.#chances = new Float64Array(2 * variables).fill(0.5);
  }

  #readWeight([literal = "", weight = "", ...rest]: string[]): void {
    if (!this.#header || this.#literalCount + this.#terms > 0) {
      throw new InputError("a weight must stand between the header and the terms; move it there");
    }
    if (literal[0] === "-") {
      throw new InputError(
        "this is the weight of a negative literal; give its variable 1 less that weight",
      );
    }
    const chances = chancesIn(weight);
    if (!/^[1-9]\d*$/.test(literal) || !chances || !["", "0"].includes(rest.join())) {
      throw new InputError(
        "a weight must be a variable and a probability from 0 to 1, as in w 4 2/3 or w 4 0.75",
      );
    }
    const variable = Number(literal) - 1;
    if (variable >= this.#header.variables) throw this.#beyondHeader();
    if (
      this.#weighted.has(variable) &&
      chances.some((own, i) => own !== this.#chances[2 * variable + i])
    ) {
      throw new InputError(`variable ${literal} has two different weights; remove one`);
    }
    this.#weighted.add(variable);
    this.#chances.set(chances, 2 * variable);
    this.hasWeights = true;
  }

  /** Takes what is left of the last line. */
  end(): void {
    this.add(Uint8Array.of(SPACE));
    this.#endLine();
  }

  get formula(): Formula {
    if (!this.#header) {
      throw new InputError("the header is missing; begin with p dnf VARIABLES TERMS");
    }
    const { variables, terms } = this.#header;
    if (this.#terms < terms || this.#literalCount > this.#starts[this.#terms]) {
      const problem = this.#terms < terms
        ? `the header has ${counted(terms, "term")}, but ${this.#terms} end with a 0`
        : "literals follow the last term";
      throw new InputError(`${problem}; the file may be cut off`);
    }
    return {
      variables,
      chances: this.#chances,
      literals: this.#literals.subarray(0, this.#literalCount),
      starts: this.#starts.subarray(0, terms + 1),
    };
  }
}
