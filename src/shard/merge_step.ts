import { InputError } from "../base/errors.ts";
import { singleVolume } from "../job/questions/volume_fields.ts";
import { ABSENT, constant, type Table } from "../job/table.ts";
import { emptyMeasurement, type Measurement } from "../methods/measurement.ts";
import { volumeAtDensity } from "../methods/stream.ts";
import { type SampleHeader, type ShardFile, type StrikeHeader, wholeSet } from "./shard_files.ts";
import { digestOfSamples } from "./strike_step.ts";

/**
 * Step 3: counts the points that no later shard covers. Samples among the shard files are only
 * checked.
 */
export async function mergeShards(input: AsyncIterable<ShardFile>): Promise<Table> {
  const files: ShardFile[] = [];
  for await (const file of input) {
    files.push(file.header.boxvol === "strike" ? file : { ...file, bytes: new Uint8Array(0) });
  }
  const strikes = wholeSet<StrikeHeader>(files, "strike");
  const headers = strikes.map(({ header }) => header);
  const { run, logDensity, samplesDigest } = headers[0];
  const givenDigest = files.length > strikes.length &&
    await digestOfSamples(wholeSet<SampleHeader>(files, "sample"));
  if (headers.some((header) => header.samplesDigest !== (givenDigest || samplesDigest))) {
    throw new InputError(
      "the strikes were not all made from the same samples; run shard strike again for every shard",
    );
  }
  const sum = (field: "points" | "boxes" | "drawn" | "skipped"): number =>
    headers.reduce((total, header) => total + (header[field] ?? 0), 0);
  // A point counts unless some strike has its bit set.
  const struck = new Uint8Array(strikes.at(-1)!.bytes.length);
  for (const { bytes } of strikes) for (let i = 0; i < bytes.length; i++) struck[i] |= bytes[i];
  let count = sum("points");
  for (let bits of struck) for (; bits !== 0; bits &= bits - 1) count--;

  const measurement: Measurement = logDensity === null
    ? emptyMeasurement(run.discrete)
    : { method: "stream", volume: volumeAtDensity({ count, logDensity }), samples: sum("drawn") };
  // With chromosomes, the window lies on each one that any shard names.
  const { window } = headers.find(({ boxes }) => boxes > 0) ?? headers[0];
  const layers = new Set(headers.flatMap((header) => header.window?.layers ?? [])).size;
  const units = new Set(headers.filter(({ boxes }) => boxes > 0).map(({ unit }) => unit));
  return singleVolume(measurement, {
    ...run,
    classes: ABSENT,
    unit: units.size === 1 ? [...units][0] : undefined,
    window: window && { value: window.value * Math.max(1, layers), exponent: window.exponent },
    boxes: constant(sum("boxes")),
    dimensions: headers.reduce((maximum, { axes }) => Math.max(maximum, axes.length), 0),
    skipped: headers.some(({ skipped }) => skipped !== null) ? sum("skipped") : undefined,
  });
}
