// A sieve drops records from a range of rows, or ends the range before one that is for the parser.
import { InputError } from "../../../base/errors.ts";
import { Outcome, Spelling } from "../../../kernels/scan/opcodes.ts";
import { NO_VALUE } from "../../formats/parquet/column.ts";
import { labelOf } from "../../records/nesting.ts";
import type { Guard } from "../../records/structure.ts";
import { isAmong, labelNumber, meets } from "../../settings/conditions.ts";
import type { Mark } from "../../values/numbers.ts";
import { SPELLINGS_OF } from "../../values/times.ts";
import { asText } from "../../values/values.ts";
import type { PlannedTest } from "../scan_plan.ts";
import { Memo } from "./memo.ts";
import type { RowRange } from "./row_range.ts";
import type { Source } from "./sources.ts";

export type Sieve = (range: RowRange) => void;

/** A number or a time may be judged as it stands, or else gives this. */
const BY_VALUE = -1;

function sieveOf(
  source: Source,
  judge: (value: unknown) => number,
  quickly?: (x: number) => number,
): Sieve {
  const memo = new Memo(source, judge);
  const { track, offset } = source;
  return (range) => {
    const { kept, keptCount } = range;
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
      if (outcome === Outcome.unsure) return range.cutAt(count);
      count += +(outcome === Outcome.kept);
    }
    range.keptCount = count;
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

/** Leaves a record to the parser unless the guard holds. */
export function guardSieve(source: Source, { texts, isAmong: mustBeAmong }: Guard): Sieve {
  const outcomeOf = (isFound: boolean): number =>
    isFound === mustBeAmong ? Outcome.kept : Outcome.unsure;
  const judge = (value: unknown): number => outcomeOf(isAmong(asText(value), texts));
  return sieveOf(source, judge, unlessAmong(source, texts, outcomeOf(false)));
}

export function testSieve(source: Source, test: PlannedTest, mark: Mark): Sieve {
  const { ref, condition, dateOrder, dropsIncomparable } = test;
  const outcomeOf = (isKept: boolean): number => isKept ? Outcome.kept : Outcome.dropped;
  function judge(value: unknown): number {
    try {
      const isKept = meets(condition, asText(labelOf(value, ref)), { mark, dateOrder });
      return isKept === undefined && !dropsIncomparable
        ? Outcome.unsure
        : outcomeOf(isKept ?? false);
    } catch (error) {
      if (error instanceof InputError) return Outcome.unsure;
      throw error;
    }
  }
  if ("texts" in condition) {
    return sieveOf(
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
  return sieveOf(source, judge, isOfKind ? quickly : undefined);
}
