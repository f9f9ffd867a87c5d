// The only loop over unions: the small ones at once, and the others each alone.

import { bucketsOf, inRunsOfKeys } from "../base/arrays.ts";
import { asStep, type Progress, type Work } from "../base/work.ts";
import type { IntervalStore } from "../geometry/interval_store.ts";
import { SortedIntervals } from "../geometry/sorted_intervals.ts";
import type { Sum } from "../methods/exact/sum.ts";
import { measureGroupsAtOnce } from "../methods/many_groups.ts";
import { shareOf } from "../methods/planner.ts";
import { checkLength } from "../methods/questions.ts";
import type { SlotTotals } from "../threads/cell_task.ts";
import { UNIONS_PER_PAUSE } from "./grouped_boxes.ts";
import type { HeldBoxes } from "./held_boxes.ts";
import { type Job, plannerJobOf } from "./job.ts";
import { addUpParts, type Parts, partsOf } from "./layer_parts.ts";
import type { Aggregate, TrackIntervals, WindowIndex } from "./question.ts";
import { Totals } from "./totals.ts";
import { NO_TRACK, randomOfUnion, type Unions } from "./unions.ts";

export function* totalsOfUnions(job: Job, aggregate: Aggregate, unions: Unions): Work<Totals> {
  const totals = unions.count > 0 && unions.held.finishedWindows?.totals ||
    new Totals(unions.count);
  if (unions.count === 0) return totals;
  const parts = partsOf(job, aggregate, unions);
  if (parts) addUpParts(aggregate, yield* totalsOfParts(job, aggregate, parts), parts, totals);
  else if (unions.boxes) yield* measureBoxes(job, aggregate, unions, totals);
  else if (unions.windows) yield* measureWindowsOnTracks(aggregate, unions, totals);
  else yield* measureTracks(job, aggregate, unions, totals);
  return totals;
}

/** Each part may miss with its share of delta, so the sum has the whole guarantee. */
function* totalsOfParts(job: Job, aggregate: Aggregate, { unions }: Parts): Work<Totals> {
  const totals = new Totals(unions.count);
  const settings = { ...job.settings, delta: job.settings.delta / Math.max(1, unions.count) };
  if (unions.boxes) yield* measureBoxes({ ...job, settings }, aggregate, unions, totals);
  else yield* measureWindowsOnTracks(aggregate, unions, totals);
  return totals;
}

function* measureBoxes(job: Job, aggregate: Aggregate, unions: Unions, totals: Totals): Work<void> {
  const grouped = unions.boxes!;
  const { boxes, groups } = grouped;
  const planned = {
    ...plannerJobOf(job.settings, job.input, unions.isPartial),
    layered: job.input.axes.length === 1 && boxes.dimensions === 2,
  };
  const question = aggregate.recursion?.(unions);
  const isExactAsked = planned.method === "exact";
  const keptAnswer = unions.wholeOf ? undefined : aggregate.keptAnswer?.bind(aggregate);
  const isWanted = (union: number): boolean => !keptAnswer?.(union, unions);
  const small = groups && question && (isExactAsked || planned.method === "auto")
    ? yield* measureGroupsAtOnce(boxes, { groups, question, isWanted, isExactAsked }, planned)
    : undefined;

  for (let union = 0; union < unions.count; union++) {
    if (union % UNIONS_PER_PAUSE === UNIONS_PER_PAUSE - 1) yield progressAt(union, unions);
    if (small && tookTotals(small, union, totals)) continue;
    const size = grouped.sizeOf(union);
    let work = keptAnswer?.(union, unions);
    if (!work && size === 0) continue;
    work ??= aggregate.ofBoxes(grouped.boxesOf(union), {
      union,
      unions,
      job: planned,
      share: shareOf(size, boxes.count, planned),
      random: (purpose = "question") => randomOfUnion(job, unions, union, purpose),
    });
    totals.set(union, yield* unions.count > 1 ? asStep(progressAt(union, unions), work) : work);
  }
}

/** A union whose totals are all 0 was not measured with the others, and needs its own turn. */
function tookTotals({ values, starts }: SlotTotals, union: number, totals: Totals): boolean {
  let isMeasured = false;
  for (let at = starts[union]; at < starts[union + 1]; at++) isMeasured ||= values[at] > 0;
  if (!isMeasured) return false;
  let to = totals.reserve(union, starts[union + 1] - starts[union]);
  for (let at = starts[union]; at < starts[union + 1]; at++) totals.values[to++] = values[at];
  return true;
}

function* measureTracks(
  job: Job,
  aggregate: Aggregate,
  unions: Unions,
  totals: Totals,
): Work<void> {
  const { intervals, finishedSums } = unions.held;
  const track = new StoredTrack(intervals!);
  const maxTotal = job.settings.discrete ? Number.MAX_SAFE_INTEGER : Number.MAX_VALUE;
  for (let union = 0; union < unions.count; union++) {
    if (union % UNIONS_PER_PAUSE === 0) yield progressAt(union, unions);
    const known = aggregate.runningLength?.(union, unions);
    if (known !== undefined && known <= maxTotal) {
      totals.set(union, { numbers: [known] });
      continue;
    }
    const sums = job.input.isGrouped ? [] : finishedSums.map((sum) => sum.copy());
    for (const { number } of intervals!.tracksOf(union)) aggregate.ofTrack!(track.of(number), sums);
    const numbers = sums.map(({ value }) => value);
    const total = numbers.reduce((sum, length) => sum + length, 0);
    if (!aggregate.beyondDoubles) checkLength(total);
    const isBeyond = aggregate.beyondDoubles && !(total <= maxTotal);
    totals.set(union, isBeyond ? yield* aggregate.beyondDoubles!(union, unions) : { numbers });
  }
}

/** Under `sorted`, the chromosomes of one union are measured as they end, and then freed. */
export function measureFinishedTracks(
  { input, windows: source }: Job,
  aggregate: Aggregate,
  held: HeldBoxes,
): void {
  const track = new StoredTrack(held.intervals!);
  const layers = input.layersInOrder.slice(held.firstLayer, held.finished!.layers);
  if (!source) {
    return layers.forEach((layer) => aggregate.ofTrack!(track.of(layer), held.finishedSums));
  }
  const [{ coords, count, layerOf }] = source.windowsOf(0, () => new Map());
  const { totals, byChromosome: { order, starts } } = held.finishedWindows ??= {
    totals: new Totals(count),
    byChromosome: bucketsOf(layerOf?.subarray(0, count) ?? new Int32Array(0), input.layers.count),
  };
  for (const layer of layers.filter((layer) => starts[layer] < starts[layer + 1])) {
    const members = order.subarray(starts[layer], starts[layer + 1]);
    measureEach(indexFor(aggregate, track.of(layer)), coords, members, totals);
  }
}

function indexFor(aggregate: Aggregate, track: TrackIntervals): WindowIndex {
  return aggregate.indexOf?.(track) ?? clippingIndex(track, aggregate);
}

/** Track by track, so that each is sorted once. */
function* measureWindowsOnTracks(aggregate: Aggregate, unions: Unions, totals: Totals): Work<void> {
  const { count, held } = unions;
  const trackOf = unions.trackOf!;
  const track = new StoredTrack(held.intervals!);
  const order = inRunsOfKeys(trackOf);
  for (let start = 0, pauseAt = 0; start < count;) {
    if (start >= pauseAt) {
      pauseAt = start + UNIONS_PER_PAUSE;
      yield progressAt(start, unions);
    }
    const number = trackOf[order[start]];
    const members = order.subarray(start, endOfRun(trackOf, order, start));
    start += members.length;
    if (number === NO_TRACK) continue;
    const index = indexFor(aggregate, track.of(number));
    measureEach(index, unions.windows!.coords, members, totals);
  }
  if (totals.values.includes(Infinity) || totals.values.includes(NaN)) checkLength(Infinity);
}

/** Where the key changes, among `keys` in this `order`. */
function endOfRun(keys: Int32Array, order: Int32Array, start: number): number {
  let end = start + 1;
  while (end < order.length && keys[order[end]] === keys[order[start]]) end++;
  return end;
}

/** The engine compiles a long loop sooner outside a generator. */
function measureEach(
  index: WindowIndex,
  coords: Float64Array,
  members: Int32Array,
  totals: Totals,
): void {
  for (let i = 0; i < members.length; i++) {
    index.measure(coords[2 * members[i]], coords[2 * members[i] + 1], totals, members[i]);
  }
}

/** Gives the aggregate the intervals of each window, clipped to it. */
function clippingIndex(whole: TrackIntervals, aggregate: Aggregate): WindowIndex {
  const sets: SortedIntervals[] = [];
  const clipped: SortedIntervals[] = [];
  return {
    measure(low, high, totals, union): void {
      const sorted = (set: number = 0): SortedIntervals =>
        (clipped[set] ??= new SortedIntervals()).loadClipped(
          sets[set] ??= whole.sorted(set).copy(),
          low,
          high,
        );
      const sums: Sum[] = [];
      aggregate.ofTrack!({ sorted, merged: (set) => sorted(set).merge() }, sums);
      totals.set(union, { numbers: sums.map(({ value }) => value) });
    },
  };
}

/** One track after the other, without an object for each. */
class StoredTrack implements TrackIntervals {
  number = NO_TRACK;
  readonly #store: IntervalStore;

  constructor(store: IntervalStore) {
    this.#store = store;
  }

  of(number: number): this {
    this.number = number;
    return this;
  }

  sorted(set?: number): SortedIntervals {
    return this.#store.sorted(this, set);
  }

  merged(set?: number): SortedIntervals {
    return this.#store.merged(this, set);
  }
}

function progressAt(done: number, { count: total }: Unions): Progress {
  return { phase: total > 1 ? "groups" : "exact", done, total };
}
