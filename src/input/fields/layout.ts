import { InputError } from "../../base/errors.ts";
import type { Layout } from "../options.ts";
import type { Reading } from "../reading.ts";
import { arrange, type Axis, type Unnamed } from "./selection.ts";

/** Arranges unnamed numbers as the options say, or as the file's first `rows` show. */
export function resolveLayout(
  { refs, layouts }: Unnamed,
  rows: number[][],
  reading: Reading,
): Axis[] {
  if (reading.options.layout || refs.length === 2) {
    return arrange(refs, reading.options.layout ?? "corners");
  }
  if (!reading.guessedLayout || !layouts.includes(reading.guessedLayout)) {
    reading.guessedLayout = guessLayout(
      layouts,
      rows.filter((row) => row.length === refs.length && row.every(Number.isFinite)),
    );
    reading.note(`the numbers have no names; read them as --layout ${reading.guessedLayout}`);
  }
  return arrange(refs, reading.guessedLayout);
}

/**
 * The one of `layouts` that makes solid boxes of the first `rows`. If none does, the one that inverts no box and
 * leaves at most a tenth flat. Anything less clear is refused: a wrong guess would give a wrong volume.
 */
function guessLayout(layouts: Layout[], rows: number[][]): Layout {
  const signs = layouts.map((layout) => rows.map((row) => leastSign(row, layout)));
  const tests = [
    (signs: number[]): boolean => signs.every((sign) => sign > 0),
    (signs: number[]): boolean =>
      !signs.includes(-1) && 10 * signs.filter((sign) => sign === 0).length <= rows.length,
  ];
  for (const test of tests) {
    const fitting = layouts.filter((_, i) => test(signs[i]));
    if (fitting.length === 1) return fitting[0];
    if (fitting.length > 1) throw refusal("fit both corners and intervals");
  }
  throw refusal("make solid boxes neither as corners nor as intervals");
}

/** 1 if the row is a solid box, 0 if it is flat, -1 if a min is above its max. */
function leastSign(row: number[], layout: Layout): number {
  const dimensions = row.length / 2;
  let least = 1;
  for (let axis = 0; axis < dimensions; axis++) {
    const side = layout === "intervals"
      ? row[2 * axis + 1] - row[2 * axis]
      : row[dimensions + axis] - row[axis];
    least = Math.min(least, Math.sign(side));
  }
  return least;
}

function refusal(finding: string): InputError {
  return new InputError(
    `the numbers have no names and ${finding}; give --layout corners (all mins, all maxes), ` +
      "intervals (min and max per axis) or xywh (all mins, all sizes)",
  );
}
