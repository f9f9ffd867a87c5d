import { perform } from "../base/work.ts";
import type { Track } from "../geometry/interval_store.ts";
import type { Scaled } from "../geometry/volumes.ts";
import type { Sum } from "../methods/exact/sum.ts";
import { addDepths } from "../methods/exact/track_totals.ts";
import { measureDepths } from "../methods/questions.ts";
import { defaultOf } from "../options/definitions.ts";
import type { Depth, WindowPlace } from "./answers.ts";
import { answersOf, BoxKeeper } from "./holding.ts";
import { checkMethod, Inquiry, type UnionTotals } from "./inquiry.ts";
import type { Job } from "./job.ts";
import { placeOf } from "./piece_records.ts";
import type { Records } from "./records.ts";
import { clippedWindows } from "./windows/clipping.ts";
import { randomOfWindow, windowVolume } from "./windows/window_boxes.ts";

/** Records are made as they are asked for. */
export function depthJob(
  job: Job,
  maxDepth: number = defaultOf("maxDepth"),
): AsyncGenerator<Records<Depth>> {
  checkMethod(job, "depth");
  if (job.windows) return windowDepths(job, maxDepth);
  const intervals = job.settings.method === "classes" ? undefined : "depth";
  /** Of the chromosomes that were freed. */
  const finished: Sum[] = [];
  return answersOf(job, new BoxKeeper(job, "depth", { intervals }), async function* (held) {
    const { intervals, isGrouped } = held;
    const add = (track: Track, sums: Sum[]): void =>
      addDepths(intervals!.sorted(track), maxDepth, sums);
    if (held.finished && !isGrouped) {
      return intervals!.tracksOf(0).slice(0, held.finished.layers).forEach((track) =>
        add(track, finished)
      );
    }
    const inquiry = new Inquiry(job, held.all);
    const totals = intervals
      ? await perform(
        inquiry.askOfIntervals(intervals, () => isGrouped ? [] : finished, add),
        job.settings,
      )
      : await askDepths(inquiry, maxDepth);
    inquiry.checkRounding((union) =>
      totals.numbersOf(union).reduce((sum, volume) => sum + volume, 0)
    );
    yield (function* (): Generator<Depth> {
      for (let union = 0; union < inquiry.unions.count; union++) {
        const answer = {
          volumes: totals.numbersOf(union),
          samples: totals.samplesOf(union),
          union,
        };
        yield* depthRecords(inquiry, answer);
      }
    })();
  });
}

function askDepths(inquiry: Inquiry, maxDepth: number): Promise<UnionTotals> {
  return inquiry.ask(
    { kind: "depth", bound: maxDepth },
    (_, boxes, job, part) => measureDepths(boxes, maxDepth, job, part),
  );
}

function windowDepths(job: Job, maxDepth: number): AsyncGenerator<Records<Depth>> {
  const keeper = new BoxKeeper(job, "depth");

  return answersOf(job, keeper, async function* (held) {
    for (const clipped of clippedWindows(job, held, { depth: maxDepth, isMeasured: true })) {
      const { windows, covers } = clipped;
      const inquiry = new Inquiry(
        job,
        clipped.unions,
        (window) => randomOfWindow(job, windows, window),
      );
      const totals = await askDepths(inquiry, maxDepth);
      yield (function* (): Generator<Depth> {
        for (let window = 0; window < windows.count; window++) {
          yield* depthRecords(inquiry, {
            volumes: deepened(totals.numbersOf(window), covers[window], maxDepth),
            samples: totals.samplesOf(window),
            union: windows.groupOf![window],
            place: placeOf(windows, window, job),
            window: windowVolume(windows, window, job.input),
          });
        }
      })();
    }
  });
}

/** Of the boxes that hold a whole window, only one was measured. The others add to every depth. */
function deepened(volumes: Float64Array, covers: number, maxDepth: number): Float64Array {
  if (covers <= 1) return volumes;
  const all = new Float64Array(Math.min(maxDepth, volumes.length + covers - 1));
  volumes.forEach((volume, i) => all[Math.min(i + covers, maxDepth) - 1] += volume);
  return all;
}

interface DepthAnswer {
  /** From depth 1 on. */
  volumes: Float64Array;
  samples?: number;
  union: number;
  place?: WindowPlace;
  window?: Scaled;
}

function* depthRecords(
  inquiry: Inquiry,
  { volumes, samples, union, place, window }: DepthAnswer,
): Generator<Depth> {
  let deepest = Math.max(1, volumes.length);
  while (deepest > 1 && volumes[deepest - 1] === 0) deepest--;
  const atLeast = new Array<number>(deepest);
  for (let i = deepest - 1, sum = 0; i >= 0; i--) atLeast[i] = sum += volumes.at(i) ?? 0;
  for (let i = 0; i < deepest; i++) {
    const record = inquiry.begin<Depth>(union);
    if (place) Object.assign(record, place);
    record.depth = i + 1;
    record.volume = volumes.at(i) ?? 0;
    record.atLeast = atLeast[i];
    record.exact = samples === undefined;
    inquiry.addAccuracy(record, samples);
    yield inquiry.end(record, union, record.volume, window);
  }
}
