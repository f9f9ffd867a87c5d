// The volume over time: a result for each value of `--cumulative`, or one that goes on from a state.

import { bucketsOf } from "../../base/arrays.ts";
import { demand, InputError, quote } from "../../base/errors.ts";
import { flagOf } from "../../base/flags.ts";
import { asStep, type Progress } from "../../base/work.ts";
import { selectBoxes } from "../../geometry/boxes.ts";
import type { Label } from "../../input/values/values.ts";
import { shareOf } from "../../methods/planner.ts";
import { Random } from "../../sampling/random.ts";
import type { Needs } from "../held_boxes.ts";
import type { History } from "../history/history.ts";
import { type PeriodKind, periodOrderOf, spanOf } from "../history/period_order.ts";
import { checkSpace, recordRun } from "../history/resume.ts";
import {
  advance,
  type Arrivals,
  newSeries,
  type Period,
  type Series,
  type SeriesJob,
  type SeriesRow,
  type Span,
} from "../history/series.ts";
import { BoxKeeper } from "../holding.ts";
import { type Job, plannerJobOf } from "../job.ts";
import type { Listing } from "../question.ts";
import { RecordKeeper, type RecordTable } from "../record_keeper.ts";
import type { Settings } from "../settings.ts";
import { tableOf } from "../shared_fields.ts";
import { coded, numbers, type Table } from "../table.ts";
import { Totals } from "../totals.ts";
import { randomOfUnion, type Unions } from "../unions.ts";
import { foundVolume, type VolumeDetail, volumeRows } from "./volume_fields.ts";

/** Refuses what a series cannot do. */
export function checkSeriesOptions(settings: Settings): void {
  const { cumulative, last, history, method, reference } = settings;
  demand(last === undefined || cumulative !== undefined, "--last needs --cumulative");
  if (cumulative === undefined && !history) return;
  const flag = history ? "--state" : "--cumulative";
  const unfit = [
    "every",
    "perClass",
    ...history ? ["windows", "grid", "frame", "perFile", "sorted"] as const : [],
  ] as const;
  for (const option of unfit) {
    demand(
      settings[option] === undefined || settings[option] === false,
      `${flag} takes no ${flagOf(option)}`,
    );
  }
  demand(
    ["auto", "exact", "stream"].includes(method),
    `${flag} takes --method auto, exact or stream`,
  );
  demand(
    !history || reference !== "auto",
    "each run would find another --reference auto; give it as numbers",
  );
}

/** The periods of a group in their order, and by the number of each label, its place among them. */
interface GroupPeriods {
  periods: Period[];
  placeOf: Map<number, number>;
}

export class SeriesListing implements Listing {
  readonly needs: Needs;
  readonly keeper: RecordKeeper | BoxKeeper;
  readonly #job: Job;
  readonly #last?: Span;
  readonly #table?: RecordTable;
  /** Per group that is due. They are found anew for each occasion. */
  #groups?: { forgotten: number; periods: GroupPeriods[] };

  constructor(job: Job) {
    const { cumulative, last } = job.settings;
    this.#job = job;
    this.#last = last === undefined ? undefined : spanOf(last);
    this.needs = { numbersRecords: cumulative !== undefined };
    if (cumulative === undefined) this.keeper = new BoxKeeper(job, "--state", this.needs);
    else this.#table = (this.keeper = new RecordKeeper(job, "--cumulative", this.needs)).table;
  }

  *list(unions: Unions): Generator<Table | Progress> {
    const job = this.#job;
    const { input, settings: { history, cumulative } } = job;
    const rows: (SeriesRow & { union: number; value: Label })[] = [];
    if (history && !unions.isTemplate) checkSpace(history, input);
    for (let union = 0; union < unions.count; union++) {
      const group = unions.groupOf[union];
      const series = history
        ? history.series[group] ??= { ...newSeries(), group: input.groups.values[group] }
        : newSeries();
      const arrivals = this.#arrivalsOf(unions, union, series);
      if (arrivals.periods.length === 0) continue;
      const work = advance(series, arrivals, this.#jobOf(unions, union));
      const own = yield* asStep({ phase: "groups", done: union, total: unions.count }, work);
      for (const [i, row] of own.entries()) {
        rows.push({ ...row, union, value: arrivals.periods[i].value });
      }
    }
    if (history && !unions.isTemplate) recordRun(history, input);

    const totals = new Totals<VolumeDetail>(rows.length);
    for (const [row, { measurement }] of rows.entries()) totals.set(row, foundVolume(measurement));
    const boxes = numbers(Float64Array.from(rows, ({ records }) => records));
    const own = volumeRows(totals, { ...job.settings, boxes, dimensions: input.axes.length });
    const through = cumulative === undefined ? undefined : coded((row) => rows[row].value);
    const added = this.#last ? undefined : numbers(Float64Array.from(rows, ({ added }) => added));
    const unionOf = Int32Array.from(rows, ({ union }) => union);
    const fields = { through, volume: undefined, added, ...own.fields };
    yield tableOf(job, unions, {
      ...own,
      fields,
      unionOf,
      headline: ["through", "volume", "fraction"],
    });
  }

  #jobOf(unions: Unions, union: number): SeriesJob {
    const { settings, input } = this.#job;
    const planned = plannerJobOf(settings, input);
    const boxes = unions.boxes!;
    // The stored boxes of a group count too, and are not known here.
    const share = settings.history
      ? 1 / unions.count
      : shareOf(boxes.sizeOf(union), boxes.boxes.count, planned);
    return {
      ...planned,
      layered: input.axes.length === 1 && boxes.boxes.dimensions === 2,
      method: settings.method as SeriesJob["method"],
      last: this.#last,
      goesOn: settings.history !== undefined,
      share: Math.max(share, boxes.sizeOf(union) / (1 + boxes.boxes.count)),
      random: (purpose) => {
        const own = randomOfUnion(this.#job, unions, union, purpose);
        return new Random(String(own.next()), purpose, settings.history?.runs ?? 0);
      },
    };
  }

  #arrivalsOf(unions: Unions, union: number, series: Series): Arrivals {
    const all = unions.boxes!.boxesOf(union);
    const group = unions.groupOf[union];
    const table = this.#table;
    if (!table) {
      const periods = [{ value: null, key: 0, records: unions.held.readOf(group) }];
      return { periods, boxes: all, ends: [all.count], continues: series.periods.length > 0 };
    }
    const { periods, placeOf } = this.#periodsOf(unions)[group];
    const members = unions.boxes!.membersOf(union);
    const recordNumbers = unions.recordNumbers ?? table.recordOf;
    const places = new Int32Array(all.count);
    // In a window, only the records that overlap it count.
    const counts = unions.windows && new Float64Array(periods.length);
    let areInOrder = true;
    for (let i = 0, label = -1, place = 0, before = -1; i < all.count; i++) {
      const record = recordNumbers[members ? members[i] : i];
      if (table.labelOf[record] !== label) place = placeOf.get(label = table.labelOf[record])!;
      areInOrder &&= i === 0 || place >= places[i - 1];
      places[i] = place;
      if (counts && record !== before) counts[place]++;
      before = record;
    }
    const { order, starts } = bucketsOf(places, periods.length);
    return {
      periods: counts
        ? periods.map((period, place) => ({ ...period, records: counts[place] }))
        : periods,
      boxes: areInOrder ? all : selectBoxes(all, order),
      ends: Array.from(starts.subarray(1)),
      continues: continues(series, periods),
    };
  }

  #periodsOf({ held }: Unions): GroupPeriods[] {
    const { input, settings: { history } } = this.#job;
    const { forgotten } = input.groups;
    if (this.#groups?.forgotten === forgotten) return this.#groups.periods;
    const { values } = input.labels;
    const { kind, keys } = periodOrderOf(values, input);
    if (values.length > 0) this.#checkKind(kind, history);
    const { count, groupOf, labelOf } = this.#table!;
    const records = Array.from({ length: held.unions }, () => new Map<number, number>());
    for (let start = 0, end = 1; start < count; start = end++) {
      const group = input.isGrouped ? groupOf[start] : 0;
      while (
        end < count && labelOf[end] === labelOf[start] &&
        (!input.isGrouped || groupOf[end] === group)
      ) end++;
      records[group]?.set(labelOf[start], (records[group].get(labelOf[start]) ?? 0) + end - start);
    }
    const periods = records.map((own) => periodsIn(own, values, keys));
    this.#groups = { forgotten, periods };
    return periods;
  }

  #checkKind(kind: PeriodKind, history?: History): void {
    if (this.#last && "seconds" in this.#last && (kind === "number" || kind === "other")) {
      throw new InputError(
        "--last has a duration, but the values of --cumulative are no times; give a number of values",
      );
    }
    if (history && (history.periodKind ??= kind) !== kind) {
      throw new InputError(
        "the values of --cumulative are of another kind than those in the state; write them alike",
      );
    }
  }
}

/** `records` counts them by the number of their label. Two spellings of one value are one period. */
function periodsIn(records: Map<number, number>, values: Label[], keys?: number[]): GroupPeriods {
  const labels = [...records.keys()];
  if (keys) labels.sort((first, second) => keys[first] - keys[second]);
  const periods: Period[] = [];
  const placeOf = new Map<number, number>();
  for (const label of labels) {
    const key = keys?.[label];
    if (key === undefined || key !== periods.at(-1)?.key) {
      periods.push({ value: values[label], key, records: 0 });
    }
    periods.at(-1)!.records += records.get(label)!;
    placeOf.set(label, periods.length - 1);
  }
  return { periods, placeOf };
}

/** Whether the first of the new periods is the last stored one. Throws if one lies before that. */
function continues({ periods: stored, pastValues }: Series, periods: Period[]): boolean {
  const last = stored.at(-1);
  if (!last || periods.length === 0) return false;
  const [first] = periods;
  const isSame = last.key === undefined
    ? String(first.value) === String(last.value)
    : first.key === last.key;
  const past = new Set([...pastValues, ...stored.map(({ value }) => value)].map(String));
  const early = last.key === undefined
    ? periods.slice(+isSame).find(({ value }) => past.has(String(value)))
    : periods.find(({ key }) => key! < last.key!);
  if (!early) return isSame;
  const [own, latest] = [early, last].map(({ value }) => quote(String(value)));
  throw new InputError(
    `--cumulative has ${own}, which comes before ${latest}, the last value in the state; leave it out with --where, or begin another state`,
  );
}
