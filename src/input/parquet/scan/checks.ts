// What drops a record of a piece, or leaves its row to the parser.
import { InputError } from "../../../base/errors.ts";
import { type Condition, isAmong, labelNumber, meets } from "../../meaning/conditions.ts";
import type { Notation } from "../../meaning/numbers.ts";
import type { Ref } from "../../meaning/plan.ts";
import { Spelling, SPELLINGS_OF } from "../../meaning/times.ts";
import { asText } from "../../meaning/values.ts";
import { labelOf } from "../../records/record.ts";
import { Outcome } from "../../scan/steps.ts";
import { NO_VALUE } from "../column.ts";
import { Memo } from "./memo.ts";
import type { Piece } from "./piece.ts";
import type { Source } from "./sources.ts";

export type Check = (piece: Piece) => void;

/** A number or a time may be judged as it stands, or else gives this. */
const BY_VALUE = -1;

function checkOf(
  source: Source,
  judge: (value: unknown) => number,
  quickly?: (x: number) => number,
): Check {
  const memo = new Memo(source, judge);
  const { track, offset } = source;
  return (piece) => {
    const { kept, keptCount } = piece;
    const numbers = quickly && track?.column.type.numberOf ? track.column.numbers : undefined;
    memo.begin();
    let count = 0;
    for (let place = 0; place < keptCount; place++) {
      const record = kept[place];
      const code = numbers ? track!.column.codes[track!.entries[record] + offset] : NO_VALUE;
      let outcome = code !== NO_VALUE && Number.isFinite(numbers![code])
        ? quickly!(numbers![code])
        : BY_VALUE;
      if (outcome === BY_VALUE) outcome = memo.of(record);
      kept[count] = record;
      if (outcome === Outcome.unsure) return piece.cutAt(count);
      count += +(outcome === Outcome.kept);
    }
    piece.keptCount = count;
  };
}

/** For a leaf of plain numbers: the outcome for those that none of `texts` spells. */
function unlessAmong(
  { track }: Source,
  texts: string[],
  outcome: number,
): ((x: number) => number) | undefined {
  if (track?.column.type.spelling !== Spelling.number) return undefined;
  const numbers = texts.flatMap((text) => [labelNumber(text), Number(text)]).filter(
    Number.isFinite,
  );
  return (x) => numbers.includes(x) ? BY_VALUE : outcome;
}

/** Leaves a record to the parser unless its value is among `texts`, or is not. */
export function pinned(source: Source, texts: string[], mustBeAmong: boolean): Check {
  const outcomeOf = (isFound: boolean): number =>
    isFound === mustBeAmong ? Outcome.kept : Outcome.unsure;
  const judge = (value: unknown): number => outcomeOf(isAmong(asText(value), texts));
  return checkOf(source, judge, unlessAmong(source, texts, outcomeOf(false)));
}

/** With `isLenient`, it has been said that a record without a number is dropped. */
export function filtered(
  source: Source,
  ref: Ref,
  condition: Condition,
  { isLenient, ...notation }: Notation & { isLenient: boolean },
): Check {
  const outcomeOf = (isKept: boolean): number => isKept ? Outcome.kept : Outcome.dropped;
  function judge(value: unknown): number {
    try {
      const isKept = meets(condition, asText(labelOf(value, ref)), notation);
      return isKept === undefined && !isLenient ? Outcome.unsure : outcomeOf(isKept ?? false);
    } catch (error) {
      if (error instanceof InputError) return Outcome.unsure;
      throw error;
    }
  }
  if ("texts" in condition) {
    return checkOf(
      source,
      judge,
      unlessAmong(source, condition.texts, outcomeOf(condition.isNegated)),
    );
  }
  const { bound, kind, orders } = condition;
  const spelling = source.track?.column.type.spelling;
  const isOfKind = kind === "number"
    ? spelling === Spelling.number
    : (spelling ?? 0) & SPELLINGS_OF[kind];
  const quickly = (x: number): number =>
    outcomeOf((orders & 1 << (+(x >= bound) + +(x > bound))) !== 0);
  return checkOf(source, judge, isOfKind ? quickly : undefined);
}
