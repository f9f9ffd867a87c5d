// The blocks of a BED12 record, such as the exons of a transcript.
import { InputError } from "../../base/errors.ts";
import type { Form } from "./form.ts";
import { doubt, information, type Note } from "./note.ts";
import type { Finding, Watch } from "./plan.ts";
import { asText, isVector, valueAt } from "./values.ts";

/** The numbers of a list such as "10,20,". */
function numbersIn(value: unknown): number[] {
  if (isVector(value)) return Array.from(value, Number);
  const text = asText(value);
  return /^\d+(,\d+)*,?$/.test(text) ? text.split(",").filter(Boolean).map(Number) : [];
}

export function blockRules(form: Form, isWanted: boolean | undefined): Partial<Finding> {
  const [count, sizes, starts] = [/^blockcount$/, /^blocksizes$/, /^(block|chrom)starts$/]
    .map((name) => form.called(name));
  const missing = information("--blocks finds no blocks in some records, and measures their span");
  if (!sizes || !starts) {
    const ref = form.fields[0];
    return isWanted ? { watches: [{ ref, note: missing, judge: () => "doubt" }] } : {};
  }
  const blocksOf = (record: unknown): [number, number][] | undefined => {
    const lengths = numbersIn(valueAt(record, sizes));
    const offsets = numbersIn(valueAt(record, starts));
    const isValid = lengths.length > 0 && lengths.length === offsets.length &&
      (!count || Number(valueAt(record, count)) === lengths.length);
    return isValid ? offsets.map((offset, i) => [offset, offset + lengths[i]]) : undefined;
  };
  const watch = (note: Note, judge: Watch["judge"]): Watch[] => [{ ref: starts, note, judge }];
  const alsoReads = count ? [count, sizes] : [sizes];
  if (!isWanted) {
    const text = "BED12 records count with their whole span; --blocks measures only their blocks";
    const note = doubt("blocks", text, { others: [{ blocks: true }] });
    return {
      alsoReads,
      watches: watch(note, (value, _, record) => {
        if (value === undefined) return "fine";
        return blocksOf(record) ? "doubt" : "moot";
      }),
    };
  }
  return {
    alsoReads,
    watches: watch(missing, (value) => value === undefined ? "doubt" : "fine"),
    split(record, [start, end]) {
      if (valueAt(record, starts) === undefined) return [[start, end]];
      const blocks = blocksOf(record)?.sort(([first], [second]) => first - second);
      const isOrderly = blocks?.every(([from, to], i) =>
        from >= (blocks[i - 1]?.[1] ?? 0) && from <= to && to <= end - start
      );
      if (blocks && isOrderly) return blocks.map(([from, to]) => [start + from, start + to]);
      throw new InputError(
        "the blocks do not match their count, overlap, or leave the record's span; correct them",
        { field: starts.name },
      );
    },
  };
}
