// Turns a scan plan into a way of reading records straight from Parquet's columns.

import type { Rows } from "../../formats/parquet/rows.ts";
import type { Leaf } from "../../formats/parquet/schema.ts";
import type { BoxRules } from "../../mapping/box_rules.ts";
import { labelRefs } from "../../mapping/mapping.ts";
import { labelOf } from "../../records/nesting.ts";
import type { Guard } from "../../records/structure.ts";
import type { Found } from "../../records/walk.ts";
import { asText, type Label, valueAt } from "../../values/values.ts";
import type { BoxPlan, ScanPlan } from "../scan_plan.ts";
import type { LabelNumbering } from "../scanned_rows.ts";
import { coordinateFiller, type Filler, geometryFiller } from "./fillers.ts";
import { Memo } from "./memo.ts";
import { guardSieve, type Sieve, testSieve } from "./sieves.ts";
import { Sources, TOO_ODD, type Track } from "./sources.ts";

export interface ColumnProgram {
  /** The lists that a record lies in. */
  repetition: number;
  tracks: Track[];
  leaves: Leaf[];
  sieves: Sieve[];
  /** Left out if the example was filtered out. Then a record that is kept is for the parser. */
  rules?: BoxRules;
  fillers: Filler[];
  /** Per place among the mapping's `labelRefs`, what gives the number of a record's label. */
  labels: Memo[];
}

/** Nothing if only the parser can read records like the example. */
export function columnProgramOf(
  plan: ScanPlan,
  example: Found<unknown>,
  { rows, numberingAt }: { rows: Rows; numberingAt(place: number): LabelNumbering },
): ColumnProgram | undefined {
  const { box, guards, tests, mark } = plan;
  try {
    const sources = new Sources(rows, example);
    const sieveOf = (guard: Guard): Sieve => guardSieve(sources.of(guard), guard);
    const sieves = [
      ...guards.map(sieveOf),
      ...tests.map((test) => testSieve(sources.of(test.ref), test, mark)),
      ...box ? boxGuards(box, example.excerpt).map(sieveOf) : [],
    ];
    const fillers = box ? fillersOf(sources, box) : [];
    const labels = (box ? labelRefs(box.mapping) : []).map((ref, place) => {
      const numbering = numberingAt(place);
      return new Memo(
        sources.of(ref),
        (value) => numbering.numberOf(labelOf(value, ref) as Label),
        numbering,
      );
    });
    for (const { path } of plan.nodes) sources.keepStructure(path);

    const { tracks, recordNode: { repetition } } = sources;
    const leaves = [...new Set(tracks.map(({ column }) => column.leaf))];
    return { repetition, tracks, leaves, sieves, rules: box?.mapping.rules, fillers, labels };
  } catch (thrown) {
    if (thrown === TOO_ODD) return undefined;
    throw thrown;
  }
}

function boxGuards(
  { mapping: { structure, chromosome }, constants }: BoxPlan,
  record: unknown,
): Guard[] {
  return [
    ...structure.guards,
    ...constants.map((ref) => ({ ...ref, texts: [asText(valueAt(record, ref))], isAmong: true })),
    ...chromosome ? [{ ...chromosome, texts: [""], isAmong: false }] : [],
  ];
}

function fillersOf(sources: Sources, box: BoxPlan): Filler[] {
  if (box.mapping.outline) return [geometryFiller(sources, box)];
  return box.coordinates.map((coordinate) => coordinateFiller(sources, box.mapping, coordinate));
}
