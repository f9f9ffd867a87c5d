// The blocks of a BED12 record, such as the exons of a transcript.

import { InputError } from "../../base/errors.ts";
import type { Blocks } from "../mapping/mapping.ts";
import { asText, isVector, valueAt } from "../values/values.ts";

/** The numbers of a list such as "10,20,". */
function numbersIn(value: unknown): number[] {
  if (isVector(value)) return Array.from(value, Number);
  const text = asText(value);
  return /^\d+(,\d+)*,?$/.test(text) ? text.split(",").filter(Boolean).map(Number) : [];
}

/** Each block's start and end within the record's span; nothing if the fields do not agree. */
export function blocksOf(
  record: unknown,
  { count, sizes, starts }: Blocks,
): [number, number][] | undefined {
  const lengths = numbersIn(valueAt(record, sizes));
  const offsets = numbersIn(valueAt(record, starts));
  const isValid = lengths.length > 0 && lengths.length === offsets.length &&
    (!count || Number(valueAt(record, count)) === lengths.length);
  return isValid ? offsets.map((offset, i) => [offset, offset + lengths[i]]) : undefined;
}

export function splitIntoBlocks(
  record: unknown,
  fields: Blocks,
  [start, end]: Float64Array,
): number[][] {
  if (valueAt(record, fields.starts) === undefined) return [[start, end]];
  const blocks = blocksOf(record, fields)?.sort(([first], [second]) => first - second);
  const isOrderly = blocks?.every(([from, to], i) =>
    from >= (blocks[i - 1]?.[1] ?? 0) && from <= to && to <= end - start
  );
  if (blocks && isOrderly) return blocks.map(([from, to]) => [start + from, start + to]);
  throw new InputError(
    "the blocks do not match their count, overlap, or leave the record's span; correct them",
    { field: fields.starts.name },
  );
}
