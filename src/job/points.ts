import { demand, InputError } from "../base/errors.ts";
import { MAX_SAMPLES } from "../base/limits.ts";
import { checkpoint } from "../base/work.ts";
import type { Points } from "../geometry/boxes.ts";
import { information } from "../input/settings/note.ts";
import type { InputState } from "../input/state/input_state.ts";
import { type Amount, uniformDraws } from "../sampling/uniform_points.ts";
import type { SamplePoint } from "./answers.ts";
import type { HeldBoxes } from "./held_boxes.ts";
import { answersOf, BoxKeeper } from "./holding.ts";
import type { Job } from "./job.ts";
import type { SampleOptions } from "./options.ts";
import type { Records } from "./records.ts";
import { randomOf } from "./unions.ts";

/** Points are handed out in small lists, which the garbage collector frees cheaply. */
const COORDINATES_AT_ONCE = 2048;

export function amountOf({ count, density }: SampleOptions): Amount {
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

/** Independent uniform points, a few at a time, group after group. */
export function sampleJob(job: Job, amount: Amount): AsyncGenerator<Records<SamplePoint>> {
  demand(!job.windows, "sample takes no --windows or --grid");
  return answersOf(job, new BoxKeeper(job, "sample"), (held) => pointsOf(job, held, amount));
}

async function* pointsOf(
  { settings, input }: Job,
  held: HeldBoxes,
  amount: Amount,
): AsyncGenerator<SamplePoint[]> {
  const axes = input.axes.length;
  const each = "count" in amount ? amount.count : undefined;
  const total = each && each * held.dueUnions;
  if (each && !held.finished && held.store.count === 0 && held.flat >= held.read) {
    throw new InputError("the union is empty, so it has no points to draw");
  }

  const unions = held.all;
  let points: SamplePoint[] = [];
  let done = 0;
  for (let union = 0; union < unions.count; union++) {
    const boxes = unions.boxesOf(union);
    if (boxes.count === 0) {
      if (each) input.notes.say(information("a group has only flat boxes, and so no points"));
      continue;
    }
    const random = randomOf(union, input.groups, settings.seed, "sample");
    for (const draw of uniformDraws(boxes, amount, random, input.workers)) {
      for (let i = 0; i < draw.count; i++) {
        if (draw.isKept?.[i] === 0) continue;
        points.push(pointAt(draw.points, i * boxes.dimensions, union, input));
        if (points.length * axes < COORDINATES_AT_ONCE) continue;
        yield points;
        points = [];
      }
      // After a long draw, its points do not wait for more.
      if (draw.count > COORDINATES_AT_ONCE) yield points.splice(0);
      done += draw.kept;
      const breath = checkpoint({ phase: "sampling", done, total }, settings);
      if (breath) await breath;
    }
  }
  yield points;
}

function pointAt(points: Points, at: number, union: number, input: InputState): SamplePoint {
  const { files, values } = input.groups;
  const group = values.at(union);
  const result: SamplePoint = { point: [] };
  for (let axis = 0; axis < input.axes.length; axis++) {
    const value = input.globe?.inDegrees(axis, points[at + axis]) ?? points[at + axis];
    result.point.push(
      input.settings.discrete ? Math.floor(value) + input.space.first.taken : value,
    );
  }
  if (union < files.length) result.file = files[union];
  if (group !== undefined) result.group = group;
  if (!input.isLayered) return result;
  const chromosome = String(input.chromosomes.values[Math.floor(points[at + 1])]);
  result[group === undefined ? "group" : "chrom"] = chromosome;
  return result;
}
