// How a job goes on from what earlier runs have left.

import { InputError, OptionError, printable } from "../../base/errors.ts";
import { flagOf, flagsOf } from "../../base/flags.ts";
import type { InputState } from "../../input/state/input_state.ts";
import { KIND_NAMES } from "../../input/values/times.ts";
import type { Label } from "../../input/values/values.ts";
import type { Job } from "../job.ts";
import type { Settings } from "../settings.ts";
import type { History, SharedOptions } from "./history.ts";
import { spanOf } from "./period_order.ts";

/** The options that bear on what results mean, or on their accuracy. All runs must share them. */
const SHARED_OPTIONS = [
  "groupBy",
  "sumOver",
  "cumulative",
  "last",
  "within",
  "zone",
  "globe",
  "discrete",
  "reference",
  "maximize",
  "directions",
  "epsilon",
  "delta",
] as const;

/** Each in one spelling, and left out where it has its default. */
export function sharedOptionsOf(settings: Settings): SharedOptions {
  const { groupBy, sumOver, corners, last, reference } = settings;
  const listed = (fields: (string | number)[]): string | undefined => fields.join() || undefined;
  const span = last === undefined ? undefined : spanOf(last);
  const own = {
    ...Object.fromEntries(SHARED_OPTIONS.map((name) => [name, settings[name] || undefined])),
    groupBy: listed(groupBy),
    sumOver: listed(sumOver),
    last: span && ("seconds" in span ? `${span.seconds}s` : span.values),
    within: corners?.map(({ seconds, kind }, i) =>
      kind === "number" ? seconds : settings.within![i]
    ),
    reference: Array.isArray(reference) && new Set(reference).size === 1 ? reference[0] : reference,
  };
  return JSON.parse(JSON.stringify(own));
}

/** Before any input is read, it gives the stored groups, layers and axes their old numbers. */
export function resume(
  history: History,
  { settings, input }: Pick<Job, "settings" | "input">,
): void {
  const given = sharedOptionsOf(settings);
  const stored = history.options ??= given;
  const name = SHARED_OPTIONS.find((name) => String(stored[name]) !== String(given[name]));
  if (name) {
    const shown = (options: SharedOptions): string =>
      options[name] === undefined
        ? `no ${flagOf(name)}`
        : printable(flagsOf({ [name]: options[name] }));
    throw new OptionError(
      `the state was made with ${shown(stored)}, and this run has ${
        shown(given)
      }; give the same, or begin another state`,
    );
  }
  // One night's file may have a number where another's has a text.
  input.groups.matchByText();
  input.groups.expectScattered();
  if (!history.space) return;
  const axes = history.space.axes.map((axis) => ({ ...axis, low: { path: [], name: axis.name } }));
  input.fixAxes({ ...history.space, axes, hasLabel: false });
  input.declareCrs(history.crs);
  for (const name of history.chromosomes) input.chromosomes.numberOf(name);
  for (const [chromosome, values] of history.layers) {
    input.layers.numberOf(chromosome, input.layers.sums.numberOfLabels(values));
  }
  for (const { group } of input.isGrouped ? history.series : []) {
    const labels = history.space.groupFields > 1 ? group as Label[] : [group as Label];
    input.groups.numberOfLabels(labels);
  }
}

/** Refuses input that forms no union with the stored boxes. Their axes were matched as it was read. */
export function checkSpace({ space: stored }: History, { space: { first } }: InputState): void {
  if (!stored) return;
  const axis = stored.kinds.findIndex((kind, axis) => kind !== first.kinds[axis]);
  if (axis >= 0) {
    throw new InputError(
      `axis ${axis + 1} has ${KIND_NAMES[first.kinds[axis]]}, where the state has ${
        KIND_NAMES[stored.kinds[axis]]
      }; write them alike`,
    );
  }
  if (
    stored.hasChromosomeLayers === first.hasChromosomeLayers &&
    stored.groupFields === first.groupFields
  ) return;
  throw new InputError(
    "of the state and this input, only one has chromosomes or point sets; begin another state",
  );
}

/** Once the series are up to date. */
export function recordRun(history: History, { space, chromosomes, layers }: InputState): void {
  const { axes, hasLabel: _, ...first } = space.first;
  history.runs++;
  if (axes.length === 0) return;
  history.space = {
    ...first,
    unit: space.unit,
    axes: axes.map(({ name, kind, role }) => ({ name, kind, role })),
  };
  history.crs = space.crs;
  history.chromosomes = chromosomes.values;
  history.layers = Array.from(
    { length: layers.isSummed ? layers.count : 0 },
    (_, layer) => [layers.chromosomeOf(layer), layers.valuesOf(layer)],
  );
}
