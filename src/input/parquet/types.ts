// What Parquet's types stand for. Without this, a time would be a count of microseconds.
import type { ParquetParsers, SchemaElement } from "hyparquet";
import { Timestamp } from "../meaning/times.ts";

const PER_SECOND = { MILLIS: 1000n, MICROS: 1_000_000n, NANOS: 1_000_000_000n };
const SECONDS_A_DAY = 86_400;

function kindOf({ logical_type, converted_type }: SchemaElement): string {
  return logical_type?.type ?? converted_type ?? "";
}

export function isGeometry(leaf: SchemaElement): boolean {
  return /^GEO(METRY|GRAPHY)$/.test(kindOf(leaf));
}

export function isClock(leaf: SchemaElement): boolean {
  return /^TIME(_|$)/.test(kindOf(leaf));
}

/** Whether it holds values that are neither numbers, times nor texts. */
export function isOpaque(leaf: SchemaElement): boolean {
  return isGeometry(leaf) || /^(INTERVAL|BSON)$/.test(kindOf(leaf));
}

/**
 * hyparquet knows decimals and dates only by their older annotation, which writers may leave out.
 */
export function annotate(leaf: SchemaElement): void {
  const type = leaf.logical_type;
  if (type?.type === "DATE") leaf.converted_type = "DATE";
  if (type?.type !== "DECIMAL") return;
  leaf.converted_type = "DECIMAL";
  leaf.scale = type.scale;
}

/** Whole seconds, rounded down, and the fraction that is left. */
function inSeconds(count: bigint, perSecond: bigint): [number, number] {
  const rest = (count % perSecond + perSecond) % perSecond;
  return [Number((count - rest) / perSecond), Number(rest) / Number(perSecond)];
}

/** For the timestamps and dates of a column with these leaves. */
export function parsersFor(leaves: SchemaElement[]): Partial<ParquetParsers> {
  const isLocal = leaves.some(({ logical_type: type }) => {
    return type?.type === "TIMESTAMP" && !type.isAdjustedToUTC;
  });
  const parser = (perSecond: bigint) => (count: bigint): Timestamp => {
    const [whole, fraction] = inSeconds(count, perSecond);
    return new Timestamp(whole, fraction, isLocal ? "local" : "zoned");
  };
  return {
    timestampFromMilliseconds: parser(PER_SECOND.MILLIS),
    timestampFromMicroseconds: parser(PER_SECOND.MICROS),
    timestampFromNanoseconds: parser(PER_SECOND.NANOS),
    dateFromDays: (days) => new Timestamp(SECONDS_A_DAY * days, 0, "date"),
  };
}

/** Times of day as H:MM:SS, the way that a table would hold them. */
export function clockTexts(counts: ArrayLike<unknown>, leaf: SchemaElement): (string | null)[] {
  const olderUnit = leaf.converted_type === "TIME_MILLIS" ? "MILLIS" : "MICROS";
  const unit = leaf.logical_type?.type === "TIME" ? leaf.logical_type.unit : olderUnit;
  const twoDigits = (value: number): string => String(Math.floor(value)).padStart(2, "0");
  return Array.from(counts, (count) => {
    if (count === null || count === undefined) return null;
    const [whole, fraction] = inSeconds(BigInt(count as bigint), PER_SECOND[unit]);
    const clock = [whole / 3600, whole / 60 % 60, whole % 60].map(twoDigits).join(":");
    return clock + Timestamp.decimalsOf(fraction);
  });
}
