// Pieces and windows as records: their corners as the input would write them, and their labels.

import type { Batch } from "../input/batch/batch.ts";
import type { Counting } from "../input/mapping/first_box.ts";
import { ownCorners } from "../input/state/coordinate_system.ts";
import type { InputState } from "../input/state/input_state.ts";
import type { Piece, WindowPlace } from "./answers.ts";
import type { Job } from "./job.ts";
import type { Records } from "./records.ts";

/** The pieces of a batch. Its own labels are the names of windows. */
export class PieceList implements Records<Piece> {
  constructor(readonly batch: Batch, readonly job: Job) {}

  *[Symbol.iterator](): Generator<Piece> {
    const { batch, job } = this;
    for (let box = 0; box < batch.count; box++) {
      yield Object.assign(unionLabels(batch, box, job), placeOf(batch, box, job)) as Piece;
    }
  }
}

/** How a job writes corners. Without any box, its windows tell. */
export function countingOf({ input, windows }: Job, dimensions: number): Counting {
  const { first } = input.space;
  return first.kinds.length > 0
    ? first
    : windows?.counting ?? input.clipping!.countingOf(dimensions);
}

/** Whether both ends count though no option says so. */
export function isMarked(job: Job, dimensions: number): boolean {
  return countingOf(job, dimensions).taken > 0 && !job.settings.oneBased;
}

export function unionLabels(
  { groupOf }: Batch,
  box: number,
  { input }: Job,
): Pick<Piece, "file" | "group"> {
  const labels: Pick<Piece, "file" | "group"> = {};
  if (!groupOf || !input.isGrouped) return labels;
  const { files, values } = input.groups;
  if (input.settings.perFile) labels.file = files[groupOf[box]];
  if (values[groupOf[box]] !== undefined) labels.group = values[groupOf[box]];
  return labels;
}

export function chromosomeOfBox(
  { groupOf, layerOf }: Batch,
  box: number,
  { input }: Job,
): string | undefined {
  return layerOf
    ? String(input.chromosomes.values[layerOf[box]])
    : groupOf && chromosomeOfGroup(groupOf[box], input);
}

/** Nothing unless the chromosome is a group field. */
export function chromosomeOfGroup(
  union: number,
  { space, groups }: InputState,
): string | undefined {
  const field = space.first.chromosomeField;
  return field < 0 ? undefined : String([groups.values[union]].flat()[field]);
}

export function placeOf(batch: Batch, box: number, job: Job): WindowPlace {
  const { coords, dimensions, labelOf } = batch;
  const place: WindowPlace = {};
  const chrom = chromosomeOfBox(batch, box, job);
  if (chrom !== undefined) place.chrom = chrom;
  Object.assign(place, ownCorners(coords, 2 * dimensions * box, countingOf(job, dimensions)));
  if (isMarked(job, dimensions)) place.oneBased = true;
  if (labelOf) place.name = job.windows!.names![labelOf[box]];
  return place;
}

/**
 * The numbers of the chromosomes as `sort` has their names in the C locale, which is what bedtools
 * asks for.
 */
export function layerOrder({ chromosomes }: InputState): number[] {
  const names = chromosomes.values.map(String);
  return [...names.keys()].sort((first, second) => names[first] < names[second] ? -1 : 1);
}
