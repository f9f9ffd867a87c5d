// Carries out `--where` on one record.

import { InputError } from "../../base/errors.ts";
import type { Filter } from "../mapping/mapping.ts";
import { labelsAt, type Nesting } from "../records/nesting.ts";
import { meets } from "../settings/conditions.ts";
import type { Mark } from "../values/numbers.ts";
import { asText } from "../values/values.ts";

/**
 * `incomparable` is the number of the test that dropped the record for having no number or time.
 */
export interface Verdict {
  isKept: boolean;
  incomparable?: number;
}

const KEPT: Verdict = { isKept: true };
const DROPPED: Verdict = { isKept: false };

export function applyFilter(
  { tests, dateOrder }: Filter,
  record: unknown,
  mark: Mark,
  nesting?: Nesting,
): Verdict {
  for (const [i, { ref, condition, isWaived }] of tests.entries()) {
    if (isWaived) continue;
    const values = labelsAt(record, ref, nesting);
    if (typeof values[0] === "object" && values[0] !== null) {
      const { field } = condition;
      throw new InputError("--where compares plain values, not a list or object", { field });
    }
    const outcomes = values.map((value) => meets(condition, asText(value), { mark, dateOrder }));
    // Of several values, one may match, and none may be among those that are ruled out.
    const isNegated = "texts" in condition && condition.isNegated;
    if (isNegated ? !outcomes.includes(false) : outcomes.includes(true)) continue;
    return outcomes.includes(false) ? DROPPED : { isKept: false, incomparable: i };
  }
  return KEPT;
}
