// Regions of a genome as samtools and browsers write them: chr1:101-200, with both ends included.

const POSITION = String.raw`\d{1,3}(?:,\d{3})+|\d+`;
/** A strand or a name may follow. A chromosome's own name may hold a colon. */
const REGION = new RegExp(
  String.raw`^([\w.*:-]+):(${POSITION})-(${POSITION})(?:[:\s].*|\(.*\)(?:\s.*)?)?$`,
);
/** With a name after it, a region is still shorter. */
const MAX_LENGTH = 1000;

export interface Region {
  chrom: string;
  start: number;
  end: number;
}

export function regionIn(value: unknown): Region | undefined {
  const match = typeof value === "string" && value.length <= MAX_LENGTH && REGION.exec(value);
  if (!match) return undefined;
  const [start, end] = [match[2], match[3]].map((text) => Number(text.replaceAll(",", "")));
  // A time with its offset, as in 10:00:00-05, has the same marks.
  return /\d:\d\d$|T\d\d$/.test(match[1]) ? undefined : { chrom: match[1], start, end };
}
