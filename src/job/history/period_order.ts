// The order of the values of `--cumulative`.

import { demand, InputError, quote } from "../../base/errors.ts";
import { boundIn } from "../../input/settings/corners.ts";
import { doubt } from "../../input/settings/note.ts";
import type { InputState } from "../../input/state/input_state.ts";
import { wallOfLabel } from "../../input/values/calendar.ts";
import { evidentOrder, timeFault, timeIn } from "../../input/values/times.ts";
import { asText, type Label } from "../../input/values/values.ts";
import { DateOrder, Spelling } from "../../kernels/scan/opcodes.ts";
import type { Span } from "./series.ts";

/** What the values are. Numbers and times ascend, and others come as they first appear. */
export type PeriodKind = "number" | "clock" | "local" | "zoned" | "other";

export interface PeriodOrder {
  kind: PeriodKind;
  /** Per value, for those that ascend. */
  keys?: number[];
}

export function periodOrderOf(values: Label[], input: InputState): PeriodOrder {
  const { labelKind } = input.space.first;
  if (labelKind === "file" || values.length === 0) return { kind: "other" };
  if (labelKind === "calendar") {
    return {
      kind: "local",
      keys: values.map((label) => wallOfLabel(String(label))),
    };
  }
  const dateOrder = input.settings.dateOrder ||
    (values.map(evidentOrder).find(Boolean) ?? DateOrder.unknown);
  const bounds = values.map((value) => {
    const text = asText(value);
    if (timeIn(text, dateOrder)?.spelling === Spelling.ambiguous) {
      throw new InputError(
        `--cumulative cannot order ${quote(text)}, which ${timeFault(text, dateOrder)}`,
      );
    }
    return boundIn(text, dateOrder);
  });
  const kinds = bounds.map(({ seconds, kind }) =>
    Number.isFinite(seconds) ? kind as PeriodKind : "other"
  );
  const odd = kinds.findIndex((kind) => kind !== kinds[0]);
  if (odd < 0) {
    return {
      kind: kinds[0],
      keys: kinds[0] === "other" ? undefined : bounds.map(({ seconds }) => seconds),
    };
  }
  const [one, other] = [values[0], values[odd]].map((value) => quote(asText(value)));
  input.notes.say(
    doubt(
      "labels",
      `--cumulative has ${one} and ${other}, which have no order, so values come as they first appear`,
    ),
  );
  return { kind: "other" };
}

/** That of `--last`. */
export function spanOf(last: number | string): Span {
  const { seconds, kind } = boundIn(last, DateOrder.unknown);
  const isCount = kind === "number" && Number.isSafeInteger(seconds);
  demand(
    seconds > 0 && (isCount || kind === "clock"),
    `--last needs a number of values such as 30, or a duration such as 30d, not ${
      quote(String(last))
    }`,
  );
  return isCount ? { values: seconds } : { seconds };
}
