// Between a history and the boxes or the sample that a `BoxUnion` holds.

import { identity } from "../../base/arrays.ts";
import { demand } from "../../base/errors.ts";
import type { Work } from "../../base/work.ts";
import { BoxStore } from "../../geometry/box_store.ts";
import { layerOfBox, withoutLayers } from "../../geometry/layers.ts";
import { storedSampleOf } from "../../methods/history/period_sample.ts";
import { volumeAtDensity } from "../../methods/stream.ts";
import { Random } from "../../sampling/random.ts";
import { type Job, plannerJobOf } from "../job.ts";
import { mergedBatches } from "../merged_batches.ts";
import type { VolumeKeeper } from "../questions/volume_keeper.ts";
import type { History } from "./history.ts";
import { recordRun, resume, sharedOptionsOf } from "./resume.ts";
import { advance, newSeries, type Series } from "./series.ts";

/** Fills an empty history. The union can go on afterwards. */
export function* historyOfUnion(history: History, job: Job, keeper: VolumeKeeper): Work<History> {
  const { settings, input } = job;
  history.options = sharedOptionsOf(settings);
  if (input.axes.length > 0) history.series = [yield* seriesOfUnion(history.runs, job, keeper)];
  recordRun(history, input);
  return history;
}

function* seriesOfUnion(
  runs: number,
  { settings, input }: Job,
  keeper: VolumeKeeper,
): Work<Series> {
  const { held, streaming } = keeper;
  const periods = [{ value: null, key: 0, records: held.read }];
  if (streaming.isOn) {
    const sketch = (yield* keeper.sketch())!;
    const volume = sketch.count > 0 ? volumeAtDensity(sketch) : { value: 0, exponent: 0 };
    return {
      ...newSeries(),
      periods,
      volume,
      sample: storedSampleOf(sketch, held.store.dimensions),
    };
  }
  const store = held.intervals ? new BoxStore(1, input) : held.store;
  for (const batch of held.intervals ? mergedBatches(held.intervals, [0]) : []) {
    store.add(batch, 0, batch.count, Infinity);
  }
  const series = newSeries();
  yield* advance(series, { periods, boxes: store.boxes, ends: [store.count], continues: false }, {
    ...plannerJobOf(settings, input),
    method: settings.method === "exact" ? "exact" : "auto",
    goesOn: true,
    share: 1,
    random: (purpose) => new Random(settings.seed, purpose, runs),
  });
  return series;
}

/** For a union that has no box yet. */
export function* restoreUnion(history: History, job: Job, keeper: VolumeKeeper): Work<void> {
  resume(history, job);
  demand(!job.input.isGrouped, "a BoxUnion gives one result, and this state has groups");
  const [series] = history.series;
  if (!series || !history.space) return;
  const { held, streaming } = keeper;
  streaming.runs = history.runs;
  if (series.sample) {
    demand(
      ["auto", "stream"].includes(job.settings.method),
      "the state holds a sample; drop --method",
    );
    held.intervals = undefined;
    streaming.restore(series.sample);
  } else {
    const { dimensions } = held.store;
    const boxes = { coords: series.boxes!.coords, count: series.boxes!.ends[0], dimensions };
    const all = identity(boxes.count);
    const batch = job.input.isLayered
      ? { ...withoutLayers(boxes, all), layerOf: all.map((box) => layerOfBox(boxes, box)) }
      : boxes;
    yield* keeper.add(batch, 0, batch.count);
  }
  held.layers = job.input.layers.count;
  held.read = series.periods[0].records;
}
