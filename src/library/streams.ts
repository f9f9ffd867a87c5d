import type { Item } from "../input/read/source.ts";
import type { SamplePoint } from "../job/answers.ts";
import { optionsFor } from "../job/job_of.ts";
import type { Options, SampleOptions } from "../job/options.ts";
import { amountOf, SAMPLE } from "../job/questions/points.ts";
import type { Result } from "../job/result.ts";
import { settingsOf } from "../job/settings.ts";
import { withLibraryErrors } from "../options/wording.ts";
import { samplePoints, unionVolumes } from "./volumes.ts";

/**
 * A stage for `pipeThrough` that takes bytes, lines, rows or boxes, and gives the results of
 * `unionVolumes`.
 *
 * @example
 * ```ts
 * import { VolumeStream } from "boxvol";
 * import assert from "node:assert/strict";
 *
 * const body = new Response("xmin,xmax\n0,2\n1,5\n").body!;
 * for await (const { volume } of body.pipeThrough(new VolumeStream())) assert.equal(volume, 5);
 * ```
 */
export class VolumeStream implements TransformStream<unknown, Result> {
  /** Takes `Item`s of one kind. They are checked as they come, so parsed JSON needs no cast. */
  readonly writable: WritableStream<unknown>;
  /** Gives the results. */
  readonly readable: ReadableStream<Result>;

  /** Checks the options at once. */
  constructor(options: Options = {}) {
    withLibraryErrors(() => settingsOf(options));
    const stage = stageOf((items) => unionVolumes(items, options));
    this.writable = stage.writable;
    this.readable = stage.readable;
  }
}

/**
 * A stage for `pipeThrough` that takes bytes, lines, rows or boxes, and gives the points of
 * `samplePoints`.
 *
 * @example
 * ```ts
 * import { SampleStream } from "boxvol";
 * import assert from "node:assert/strict";
 *
 * const boxes = ReadableStream.from([{ min: [0, 0], max: [2, 1] }]);
 * const points = boxes.pipeThrough(new SampleStream({ count: 100 }));
 * assert.equal((await Array.fromAsync(points)).length, 100);
 * ```
 */
export class SampleStream implements TransformStream<unknown, SamplePoint> {
  /** Takes `Item`s of one kind. They are checked as they come, so parsed JSON needs no cast. */
  readonly writable: WritableStream<unknown>;
  /** Gives the points as they are asked for. */
  readonly readable: ReadableStream<SamplePoint>;

  /** Checks the options at once. */
  constructor(options: SampleOptions) {
    withLibraryErrors(() => [settingsOf(optionsFor(SAMPLE, options)), amountOf(options)]);
    const stage = stageOf((items) => samplePoints(items, options));
    this.writable = stage.writable;
    this.readable = stage.readable;
  }
}

/**
 * A plain `TransformStream` cannot hold back what its `flush` gives, and here nearly all output
 * comes at the end.
 */
function stageOf<T>(
  transform: (items: AsyncIterable<Item>) => AsyncGenerator<T, void>,
): TransformStream<unknown, T> {
  const { writable, readable } = new TransformStream<unknown, unknown>();
  const reader = readable.getReader();
  const close = (reason: unknown): Promise<void> => reader.cancel(reason).catch(() => {});
  const outputs = transform({
    [Symbol.asyncIterator]: () => ({ next: () => reader.read() as Promise<IteratorResult<Item>> }),
  });
  return {
    writable,
    readable: new ReadableStream({
      async pull(controller): Promise<void> {
        try {
          const { value, done } = await outputs.next();
          if (done) controller.close();
          else controller.enqueue(value);
        } catch (error) {
          await close(error);
          throw error;
        }
      },
      async cancel(reason): Promise<void> {
        await close(reason);
        await outputs.return();
      },
    }),
  };
}
