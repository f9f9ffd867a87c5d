// The fields that do not depend on the question: labels, places, windows and units.

import { demand, quote } from "../base/errors.ts";
import { HUGE, type Scaled, TINY } from "../geometry/volumes.ts";
import type { Batch } from "../input/batch/batch.ts";
import type { Counting } from "../input/mapping/first_box.ts";
import { inOwnTerms } from "../input/values/time_text.ts";
import type { Job } from "./job.ts";
import type { Rows } from "./question.ts";
import { windowFields } from "./result.ts";
import type { Settings } from "./settings.ts";
import {
  ABSENT,
  cellAt,
  coded,
  type Column,
  type Columns,
  columnsIn,
  constant,
  type Fields,
  gathered,
  listOfColumns,
  numbers,
  optional,
  type Table,
} from "./table.ts";
import type { Totals } from "./totals.ts";
import type { Unions } from "./unions.ts";
import { chromosomeOfGroup, windowVolume } from "./windows/window_boxes.ts";

/** An aggregate's rows, with the fields that every record has before and after its own. */
export function tableOf(job: Job, unions: Unions, own: Rows): Table {
  const { input, settings } = job;
  const { fields, unionOf, headline = Object.keys(fields) } = own;
  const rows = unionOf?.length ?? unions.count;
  const byRow = (byUnion: Fields): Fields =>
    !unionOf ? byUnion : Object.fromEntries(
      columnsIn(byUnion).map(([name, column]) => [name, gathered(column, unionOf)]),
    );
  const partial = unions.isPartial ? constant(true) : ABSENT;
  const columns = columnsIn({
    partial: settings.every === undefined ? undefined : partial,
    ...byRow(groupColumns(job, unions.groupOf)),
    ...byRow(unions.windows ? placeColumns(job, unions.windows) : {}),
    ...fields,
    ...shareFields(job, unions, own),
    reference: optional(input.space.reference),
    // It is read when it is written, so a result that waits has the count of the whole input.
    skipped: settings.onError === "skip" ? lateConstant(() => input.skipped) : undefined,
    unit: optional(input.space.unit),
  });
  const isFinal = !unions.windows && !settings.sorted && !unions.isPartial;
  const further = furtherColumns(job, unions.groupOf, unions.windows?.labelOf)
    .map(([name, column]): Columns[0] => [name, unionOf ? gathered(column, unionOf) : column]);
  return { rows, columns, further, headline, windows: unions.windows, isFinal };
}

function lateConstant(valueOf: () => unknown): Column {
  return {
    kind: "constant",
    get value(): unknown {
      return valueOf();
    },
  };
}

/** What an answer that may be an estimate says about that. */
export function accuracyFields(
  { epsilon, delta, seed }: Pick<Settings, "epsilon" | "delta" | "seed">,
  totals: Totals,
  unionOf?: Int32Array,
): Record<"exact" | "epsilon" | "delta" | "samples" | "seed", Column> {
  const ifAny = (valueOf: (samples?: number) => unknown): Column =>
    totals.hasEstimates
      ? coded((union) => valueOf(totals.samplesOf(union)), unionOf)
      : constant(valueOf());
  return {
    exact: ifAny((samples) => samples === undefined),
    epsilon: constant(epsilon),
    delta: constant(delta),
    samples: ifAny((samples) => samples ?? 0),
    seed: constant(seed),
  };
}

export function groupColumns({ input, settings }: Job, groupOf?: Int32Array): Fields {
  if (!groupOf) return {};
  const { files, values } = input.groups;
  const width = input.space.first.groupFields || settings.groupBy.length;
  const group = {
    ...coded((group) => values[group], groupOf),
    width: width > 1 ? width : undefined,
  };
  return {
    file: settings.perFile ? coded((group) => files[group], groupOf) : undefined,
    group: width > 0 || settings.groupBy.length > 0 ? group : undefined,
  };
}

/** Where pieces or windows lie, as the input would write that. Their own labels are names. */
export function placeColumns(job: Job, batch: Batch): Fields {
  const { input, settings, windows } = job;
  const { coords, count, dimensions, groupOf, layerOf, labelOf } = batch;
  const { kinds, taken, added } = countingOf(job, dimensions);
  const corner = (first: number, shift: number): Column =>
    listOfColumns(kinds.map((kind, axis) => {
      const ends = numbers(coords, { offset: first + axis, stride: 2 * dimensions, shift });
      if (kind === "number") return ends;
      // A time that cannot be written is refused before any row is.
      const times = Array.from({ length: count }, (_, row) =>
        inOwnTerms(cellAt(ends, row) as number, kind, settings.timeZone));
      return coded((row) =>
        times[row]
      );
    }));
  const nameOf = windows?.fields?.get("name");
  const isInGroup = groupOf && input.space.first.chromosomeField >= 0;
  return {
    chrom: layerOf
      ? coded((layer) => input.chromosomes.values[layer], layerOf)
      : isInGroup
      ? coded((group) => chromosomeOfGroup(group, input), groupOf)
      : undefined,
    min: corner(0, taken),
    max: corner(dimensions, -added),
    // Both ends count though no option says so.
    oneBased: taken > 0 && !settings.oneBased ? constant(true) : undefined,
    name: labelOf && nameOf && coded(nameOf, labelOf),
  };
}

/** The values of the summed fields, under their own names. `taken` are the names of other fields. */
export function summedColumns({ input }: Job, layerOf: Int32Array, taken: Fields): Fields {
  const entries = input.space.first.extraTitles.map((title, field) => {
    // A window's name is its value of that field.
    demand(
      !Object.hasOwn(taken, title) || !taken[title] || title === "name",
      `--sum-over ${
        quote(title)
      } has the name of a field of the results; give the field's position`,
    );
    return [title, coded((layer) => input.layers.valuesOf(layer)[field], layerOf)];
  });
  return Object.fromEntries(entries);
}

/** The fields that only `--fields` and `--require` can ask for: those of groups and of windows. */
export function furtherColumns(job: Job, groupOf?: Int32Array, labelOf?: Int32Array): Columns {
  const { input: { groups, space }, settings, windows } = job;
  const titles = space.first.axes.length > 0
    ? space.first.groupTitles
    : settings.groupBy.flatMap((list) => String(list).split(","));
  const ofGroups = titles.map((title, field): Columns[0] => [
    title,
    coded((group) => [groups.values[group]].flat()[field], groupOf),
  ]);
  const ofWindows = Array.from(
    windows?.fields ?? [],
    ([title, valueOf]): Columns[0] => [title, coded(valueOf, labelOf)],
  );
  return [...groupOf ? ofGroups : [], ...ofWindows];
}

/** How a job writes corners. Without any box, its windows tell. */
function countingOf({ input, windows }: Job, dimensions: number): Counting {
  const { first } = input.space;
  if (first.kinds.length > 0) return first;
  return windows?.counting ?? input.clipping?.countingOf(dimensions) ?? first;
}

/** The volumes of the unions' windows. */
export interface WindowSizes {
  /** NaN where no double holds one. */
  values: Float64Array;
  scaledOf(union: number): Scaled;
}

/** Nothing without windows. */
export function windowSizes({ input }: Job, unions: Unions): WindowSizes | undefined {
  const { count, windows, held } = unions;
  if (!windows && !(input.clipping && (count === 0 || input.clipping.has(0)))) return undefined;
  const layers = input.layers.isSummed && !unions.isPartial ? input.layers.count : held.layers;
  const copiesOf = (union: number): number => unions.layersOf?.(union).length ?? 1;
  function scaledOf(union: number): Scaled {
    if (!windows) return input.windowVolumeOf(union, layers) ?? { value: NaN, exponent: 0 };
    const { value, exponent } = windowVolume(windows, union, input);
    return { value: value * copiesOf(union), exponent };
  }
  const values = new Float64Array(count);
  for (let union = 0; union < count; union++) {
    const plain = windows && !input.globe ? plainVolume(windows, union) * copiesOf(union) : 0;
    values[union] = plain || (windowFields(NO_VOLUME, scaledOf(union)).window ?? NaN);
  }
  return { values, scaledOf };
}

const NO_VOLUME: Scaled = { value: 0, exponent: 0 };

/** 0 unless the box is solid and its volume an ordinary double. */
function plainVolume({ coords, dimensions }: Batch, box: number): number {
  let volume = 1;
  for (let at = 2 * dimensions * box, end = at + dimensions; at < end; at++) {
    volume *= coords[at + dimensions] - coords[at];
    if (!(volume > TINY && volume < HUGE)) return 0;
  }
  return volume;
}

function shareFields(job: Job, unions: Unions, { unionOf, covered, scaledCovered }: Rows): Fields {
  const sizes = windowSizes(job, unions);
  if (!sizes) return {};
  const window = unionOf ? gathered(numbers(sizes.values), unionOf) : numbers(sizes.values);
  if (!covered) return { window };
  const fractions = new Float64Array(covered.length);
  for (let row = 0; row < covered.length; row++) {
    const union = unionOf ? unionOf[row] : row;
    const scaled = scaledCovered?.(row);
    fractions[row] = !scaled && sizes.values[union] > 0
      ? Math.min(1, covered[row] / sizes.values[union])
      : windowFields(scaled ?? { value: covered[row], exponent: 0 }, sizes.scaledOf(union))
        .fraction ?? NaN;
  }
  return { window, fraction: numbers(fractions) };
}
