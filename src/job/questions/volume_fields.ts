// The fields of a volume's result.

import { exponentOf, timesPowerOfTwo } from "../../geometry/floats.ts";
import type { Scaled } from "../../geometry/volumes.ts";
import type { Unit } from "../../input/mapping/mapping.ts";
import { exactMeasurement } from "../../methods/exact.ts";
import { Sum } from "../../methods/exact/sum.ts";
import type { Measurement } from "../../methods/measurement.ts";
import type { Rows } from "../question.ts";
import { MIN_NORMAL, shownVolume, windowFields } from "../result.ts";
import type { Settings } from "../settings.ts";
import { accuracyFields } from "../shared_fields.ts";
import {
  coded,
  type Column,
  columnsIn,
  constant,
  numbers,
  optional,
  type Table,
} from "../table.ts";
import { type Found, sumOfNumbers, Totals } from "../totals.ts";

/** What a plain double does not say about a union's volume. Exact ordinary volumes have none. */
export interface VolumeDetail extends Measurement {
  /** Of a formula: its terms and its variables. */
  formula?: { terms: number; variables: number };
}

export function foundVolume(measurement: VolumeDetail): Found<VolumeDetail> {
  const { method, volume: { value, exponent }, samples, count, tallies, formula } = measurement;
  const isPlain = method === "exact" && exponent === 0 && !tallies && !formula &&
    (count === undefined || Number.isSafeInteger(value));
  return {
    numbers: [timesPowerOfTwo(value, exponent)],
    samples: method === "exact" ? undefined : samples,
    detail: isPlain ? undefined : measurement,
  };
}

/** The sum is exact if all its parts are. */
export function sumOfVolumes(parts: Found<VolumeDetail>[], discrete: boolean): Found<VolumeDetail> {
  const plain = sumOfNumbers(parts);
  const fits = plain.numbers[0] <= (discrete ? Number.MAX_SAFE_INTEGER : Number.MAX_VALUE);
  if (fits && parts.every(({ detail }) => !detail)) return plain;
  const all = parts.map(({ numbers, detail }) =>
    detail ?? exactMeasurement(numbers[0], { discrete })
  );
  const exponent = all.reduce(
    (greatest, { volume }) => Math.max(greatest, volume.exponent + exponentOf(volume.value || 1)),
    -Infinity,
  );
  const sum = new Sum();
  for (const { volume } of all) sum.add(timesPowerOfTwo(volume.value, volume.exponent - exponent));
  const { method = "exact" } = all.find(({ method }) => method !== "exact") ?? {};
  const count = discrete && method === "exact"
    ? all.reduce((sum, { count }) => sum + count!, 0n)
    : undefined;
  return foundVolume({
    method,
    volume: { value: sum.value, exponent },
    samples: plain.samples ?? 0,
    count,
  });
}

export interface VolumeFacts extends Pick<Settings, "epsilon" | "delta" | "seed" | "discrete"> {
  boxes: Column;
  dimensions: number;
  classes?: Column;
  /** The column `perClass`. */
  classList?: Column;
  /** The volumes are probabilities, or numbers of models. */
  isOfFormula?: boolean;
}

export function volumeRows(totals: Totals<VolumeDetail>, facts: VolumeFacts): Rows {
  const { epsilon, discrete, dimensions } = facts;
  const { details } = totals;
  const covered = totals.column(0);
  const ceilingOf = (detail?: VolumeDetail): number => {
    if (!facts.isOfFormula) return Infinity;
    return discrete ? 2 ** (detail?.formula?.variables ?? dimensions) : 1;
  };

  const volumes = covered.slice();
  const logarithms = new Float64Array(totals.count);
  // Where all are exact, the three are one column, and a writer spells each number once.
  const [lowers, uppers] = [0, 1].map(() => totals.hasEstimates ? covered.slice() : volumes);
  const ceiling = ceilingOf();
  for (let union = 0; union < totals.count; union++) {
    const value = covered[union];
    const detail = details.size > 0 ? details.get(union) : undefined;
    logarithms[union] = value > 0 ? Math.log10(value) : NaN;
    if (!detail && (value === 0 || (value >= MIN_NORMAL && value <= ceiling))) continue;
    const measurement = detail ?? exactMeasurement(value, { discrete: false });
    const shown = shownVolume(measurement, epsilon, ceilingOf(detail));
    volumes[union] = shown.volume ?? NaN;
    lowers[union] = shown.lower ?? NaN;
    uppers[union] = shown.upper ?? NaN;
    logarithms[union] = shown.log10Volume ?? NaN;
  }

  const byDetail = (valueOf: (detail?: VolumeDetail) => unknown): Column =>
    details.size > 0 ? coded((union) => valueOf(details.get(union))) : constant(valueOf());
  const countOf = (union: number): string | undefined =>
    (details.has(union) ? details.get(union)!.count : BigInt(covered[union]))?.toString();
  const volume = numbers(volumes);
  const { exact, samples, seed, ...asked } = accuracyFields(facts, totals);
  const fields = {
    volume,
    lower: totals.hasEstimates ? numbers(lowers) : volume,
    upper: totals.hasEstimates ? numbers(uppers) : volume,
    exact,
    ...asked,
    method: byDetail((detail) => detail?.method ?? "exact"),
    boxes: facts.boxes,
    dimensions: byDetail((detail) => detail?.formula?.variables ?? dimensions),
    classes: facts.classes,
    samples,
    seed,
    log10Volume: numbers(logarithms),
    count: discrete ? coded(countOf) : undefined,
    skipped: undefined,
    reference: undefined,
    window: undefined,
    fraction: undefined,
    unit: undefined,
    perClass: facts.classList,
  };
  const scaledCovered = details.size > 0 ? (row: number) => details.get(row)?.volume : undefined;
  return { fields, covered, scaledCovered, headline: ["volume", "fraction"] };
}

/** The result of one union that was measured outside a job's own unions. */
export function singleVolume(
  measurement: Measurement,
  facts: VolumeFacts & { window?: Scaled; skipped?: number; unit?: Unit },
): Table {
  const totals = new Totals<VolumeDetail>(1);
  totals.set(0, foundVolume(measurement));
  const { window, fraction } = windowFields(measurement.volume, facts.window);
  const columns = columnsIn({
    ...volumeRows(totals, facts).fields,
    skipped: optional(facts.skipped),
    window: optional(window),
    fraction: optional(fraction),
    unit: optional(facts.unit),
  });
  return { rows: 1, columns, headline: [], isFinal: true };
}
