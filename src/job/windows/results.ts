import { isSolid } from "../../geometry/boxes.ts";
import { HUGE, TINY, volumeIn } from "../../geometry/volumes.ts";
import type { Batch } from "../../input/batch/batch.ts";
import { exactMeasurement } from "../../methods/exact.ts";
import type { Measurement } from "../../methods/measurement.ts";
import type { Job } from "../job.ts";
import { placeOf, unionLabels } from "../piece_records.ts";
import type { Records } from "../records.ts";
import { type Result, resultOf } from "../result.ts";
import { windowVolume } from "./window_boxes.ts";

/** The results of a batch of windows. They become objects as they are read. */
export class WindowResults implements Records<Result> {
  /** Per window. Where it has one of the `measurements`, that counts and not its volume. */
  readonly volumes: Float64Array;
  readonly records: Float64Array;
  readonly measurements = new Map<number, Measurement>();

  /** The `groupOf` of the windows is the union that each is a window on. */
  constructor(readonly windows: Batch, readonly job: Job) {
    this.volumes = new Float64Array(windows.count);
    this.records = new Float64Array(windows.count);
  }

  /**
   * Whether all results are exact, and their volumes and windows ordinary doubles. Writers have a
   * faster way for those.
   */
  get arePlain(): boolean {
    const { windows: { coords, count, dimensions }, job, measurements, volumes } = this;
    if (measurements.size > 0 || job.input.globe || job.settings.discrete) return false;
    for (let window = 0, at = 0; window < count; window++, at += 2 * dimensions) {
      const size = isSolid(coords, at, dimensions) ? volumeIn(0, coords, at, dimensions) : 0;
      const isTooSmall = volumes[window] > 0 && volumes[window] <= TINY;
      if (size <= TINY || size >= HUGE || isTooSmall) return false;
    }
    return true;
  }

  *[Symbol.iterator](): Generator<Result> {
    for (let window = 0; window < this.windows.count; window++) yield this.resultOf(window);
  }

  resultOf(window: number): Result {
    const { windows, job } = this;
    const { input, settings } = job;
    const space = { discrete: settings.discrete ?? false, layered: false };
    return resultOf(
      this.measurements.get(window) ?? exactMeasurement(this.volumes[window], space),
      settings,
      {
        ...unionLabels(windows, window, job),
        place: placeOf(windows, window, job),
        boxes: this.records[window],
        dimensions: windows.dimensions,
        skipped: settings.onError === "skip" ? input.skipped : undefined,
        window: windowVolume(windows, window, input),
        unit: input.space.unit,
      },
    );
  }
}
