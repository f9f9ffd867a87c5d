// A history as bytes: a line of JSON, doubles, and a checksum. docs/history.md has the format.

import { InputError } from "../../base/errors.ts";
import { LINE_FEED } from "../../input/formats/bytes/lines.ts";
import type { History } from "./history.ts";

const VERSION = 1;
const OPENING = '{"boxvol":"state",';
const CHECKSUM_BYTES = 8;
const SPACE = 32;

/** JSON has no infinities, and a density may be either. */
type StoredRun = { end: number; logDensity: number | string };

type StoredSeries = Omit<History["series"][0], "boxes" | "sample"> & {
  ends?: number[];
  runs?: StoredRun[];
};

export function stateBytes({ series, ...history }: History): Uint8Array {
  const arrays = series.flatMap(({ boxes, sample }) =>
    sample ? [sample.logMarks, sample.points] : boxes ? [boxes.coords] : []
  );
  const described = series.map(({ boxes, sample, ...rest }): StoredSeries => ({
    ...rest,
    ends: boxes?.ends,
    runs: sample?.runs.map(({ end, logDensity }) => ({
      end,
      logDensity: Number.isFinite(logDensity) ? logDensity : String(logDensity),
    })),
  }));
  const header = new TextEncoder().encode(
    JSON.stringify({ boxvol: "state", version: VERSION, ...history, series: described }),
  );
  // Spaces before the line break put the doubles on multiples of eight.
  let at = 8 * Math.ceil((header.length + 1) / 8);
  const bytes = new Uint8Array(
    arrays.reduce((end, { byteLength }) => end + byteLength, at) + CHECKSUM_BYTES,
  );
  bytes.fill(SPACE, 0, at - 1).fill(LINE_FEED, at - 1, at).set(header);
  for (const array of arrays) {
    new Float64Array(bytes.buffer, at, array.length).set(array);
    at += array.byteLength;
  }
  new Int32Array(bytes.buffer, at).set(checksumOf(new Int32Array(bytes.buffer, 0, at / 4)));
  return bytes;
}

/** `file` names it in an error. */
export function historyIn(given: Uint8Array, file?: string): History {
  const refusal = (reason: string): InputError => new InputError(reason, { file });
  const decoder = new TextDecoder();
  if (decoder.decode(given.subarray(0, OPENING.length)) !== OPENING) {
    throw refusal("this is no state of boxvol, and is left as it is; name another file");
  }
  const [, version] =
    /"version":(\d+),/.exec(decoder.decode(given.subarray(0, 2 * OPENING.length))) ?? [];
  if (Number(version) > VERSION) {
    throw refusal(`this state has the format version ${version}, not ${VERSION}; update boxvol`);
  }
  // A copy, so that it is aligned and nobody else changes it.
  const { buffer, length } = new Uint8Array(given);
  const words = new Int32Array(buffer, 0, length >> 2);
  const isWhole = length % 8 === 0 &&
    String(checksumOf(words.subarray(0, -2))) === String(words.subarray(-2));
  if (!isWhole) {
    throw refusal(
      "this state is damaged or cut off, and is left as it is; restore a copy, or begin another",
    );
  }

  let at = given.indexOf(LINE_FEED) + 1;
  const { boxvol: _, version: __, ...history } = JSON.parse(decoder.decode(given.subarray(0, at)));
  const dimensions = history.space ? history.space.axes.length + +history.space.isLayered : 0;
  const next = (count: number): Float64Array =>
    new Float64Array(buffer, (at += 8 * count) - 8 * count, count);
  const series = (history.series as StoredSeries[]).map(({ ends, runs, ...rest }) => ({
    ...rest,
    boxes: ends && { ends, coords: next(2 * dimensions * (ends.at(-1) ?? 0)) },
    sample: runs && {
      runs: runs.map(({ end, logDensity }) => ({ end, logDensity: Number(logDensity) })),
      logMarks: next(runs.at(-1)!.end),
      points: next(dimensions * runs.at(-1)!.end),
    },
  }));
  return { ...history, series };
}

/** Each step is a bijection of its sum, so no change within one word goes unseen. */
function checksumOf(words: Int32Array): Int32Array {
  let first = words.length;
  let second = 0;
  for (let i = 0; i < words.length; i++) {
    first = Math.imul((first << 13 | first >>> 19) ^ words[i], 0x9e3779b1);
    second = Math.imul((second << 17 | second >>> 15) + words[i] | 0, 0x85ebca6b);
  }
  return Int32Array.of(first, second);
}
