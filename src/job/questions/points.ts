import { demand, InputError } from "../../base/errors.ts";
import { MAX_DIMENSIONS, MAX_SAMPLES } from "../../base/limits.ts";
import type { Progress } from "../../base/work.ts";
import type { Points } from "../../geometry/boxes.ts";
import { information } from "../../input/settings/note.ts";
import { type Amount, uniformDraws } from "../../sampling/uniform_points.ts";
import type { Job } from "../job.ts";
import type { SampleOptions } from "../options.ts";
import type { Listing, Question } from "../question.ts";
import { furtherColumns, groupColumns, summedColumns } from "../shared_fields.ts";
import { coded, columnsIn, type Fields, listOfColumns, numbers, type Table } from "../table.ts";
import { randomOfUnion, type Unions } from "../unions.ts";

/** Points are handed out in tables of about this many coordinates, which stay in the cache. */
const COORDINATES_AT_ONCE = 2048;

/** Independent uniform points, a few at a time, group after group. */
export const SAMPLE: Question = {
  name: "sample",
  takes: ["input", "space", "groups", "limits", "count", "density", "seed", "output", "results"],
  begin(job): Listing {
    const amount = amountOf(job.settings);
    return { needs: {}, list: (unions) => pointTables(job, unions, amount) };
  },
};

export function amountOf({ count, density }: Pick<SampleOptions, "count" | "density">): Amount {
  demand(
    (count === undefined) !== (density === undefined),
    "sample needs either --count N or --density P",
  );
  if (count === undefined) {
    demand(density! > 0 && density! < Infinity, "--density must be a positive number");
    return { density: density! };
  }
  demand(
    Number.isInteger(count) && count >= 0 && count <= MAX_SAMPLES,
    "--count must be a whole number up to 10^11",
  );
  return { count };
}

function* pointTables(job: Job, unions: Unions, amount: Amount): Generator<Table | Progress> {
  const { input } = job;
  const { held } = unions;
  const each = "count" in amount ? amount.count : undefined;
  const total = each && each * held.dueUnions;
  if (
    each && !unions.isTemplate && !held.finished && held.store.count === 0 && held.flat >= held.read
  ) {
    throw new InputError("the union is empty, so it has no points to draw");
  }

  const points = new PointTable(job);
  let done = 0;
  for (let union = 0; union < unions.count; union++) {
    const boxes = unions.boxes!.boxesOf(union);
    if (boxes.count === 0) {
      if (each) input.notes.say(information("a group has only flat boxes, and so no points"));
      continue;
    }
    const random = randomOfUnion(job, unions, union, "sample");
    for (const draw of uniformDraws(boxes, amount, random, input.workers)) {
      for (let i = 0; i < draw.count; i++) {
        if (draw.isKept?.[i] !== 0) points.add(draw.points, i * boxes.dimensions, union);
        if (points.isFull) yield points.take();
      }
      // After a long draw, its points do not wait for more.
      if (draw.count > COORDINATES_AT_ONCE) yield points.take();
      done += draw.kept;
      yield { phase: "sampling", done, total };
    }
  }
  yield points.take();
}

/** Gathers points in the input's own terms. */
class PointTable {
  readonly #job: Job;
  readonly #axes: number;
  readonly #coords = new Float64Array(COORDINATES_AT_ONCE + MAX_DIMENSIONS);
  readonly #groupOf = new Int32Array(COORDINATES_AT_ONCE);
  readonly #layerOf = new Int32Array(COORDINATES_AT_ONCE);
  #rows = 0;

  constructor(job: Job) {
    this.#job = job;
    this.#axes = job.input.axes.length;
  }

  get isFull(): boolean {
    return this.#rows * this.#axes >= COORDINATES_AT_ONCE;
  }

  add(points: Points, at: number, group: number): void {
    const { globe, settings, space, isLayered } = this.#job.input;
    const row = this.#rows++;
    for (let axis = 0; axis < this.#axes; axis++) {
      const value = globe?.inDegrees(axis, points[at + axis]) ?? points[at + axis];
      this.#coords[this.#axes * row + axis] = settings.discrete
        ? Math.floor(value) + space.first.taken
        : value;
    }
    this.#groupOf[row] = group;
    if (isLayered) this.#layerOf[row] = points[at + this.#axes];
  }

  take(): Table {
    const { input } = this.#job;
    const rows = this.#rows;
    this.#rows = 0;
    const axes = input.axes.map((_, offset) =>
      numbers(this.#coords, { offset, stride: this.#axes })
    );
    const fields: Fields = {
      point: listOfColumns(axes),
      ...groupColumns(this.#job, this.#groupOf.subarray(0, rows)),
    };
    // Without groups, a point's chromosome is called its group.
    const chromosome = coded(
      (layer) => input.chromosomes.values[input.layers.chromosomeOf(layer)],
      this.#layerOf,
    );
    if (input.space.first.hasChromosomeLayers) {
      fields[fields.group ? "chrom" : "group"] = chromosome;
    }
    const columns = columnsIn({ ...fields, ...summedColumns(this.#job, this.#layerOf, fields) });
    return { rows, columns, further: furtherColumns(this.#job, this.#groupOf), headline: [] };
  }
}
