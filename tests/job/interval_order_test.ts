// Sorted intervals are merged as they come, and plain BED lines have a scanner of their own.
// Neither may change an answer.
import assert from "node:assert/strict";
import { list, randomOf } from "../support/boxes.ts";
import { inProcess } from "../support/in_process.ts";

const NAMES = ["chr1", "chr10", "chr2", "chromo7", "chromos8", "NC_000001.11"];

function intervalsOf(random, count, offset) {
  const below = (limit) => Math.floor(limit * random());
  return NAMES.toSorted().flatMap((chrom) =>
    list(count, () => offset + below(40 * count)).sort((a, b) => a - b)
      .map((start) => [chrom, start, start + below(4) * below(40)])
  );
}

function mergedByHand(intervals) {
  const pieces = [];
  for (const [chrom, start, end] of intervals.filter(([, start, end]) => start < end)) {
    const last = pieces.at(-1);
    if (last?.[0] === chrom && start <= last[2]) last[2] = Math.max(last[2], end);
    else pieces.push([chrom, start, end]);
  }
  return pieces;
}

const bed = (rows, rest = () => "") =>
  rows.map((row, i) => `${row.join("\t")}${rest(i)}\n`).join("");

Deno.test("sorted, nearly sorted and shuffled intervals give the same answers", async () => {
  for (const [seed, offset] of [0, 99_999_000, 2 ** 31 - 9000, 2 ** 32, 10 ** 15].entries()) {
    const random = randomOf(seed);
    const sorted = intervalsOf(random, 400 + 900 * seed, offset);
    const pieces = mergedByHand(sorted);
    const total = pieces.reduce((sum, [, start, end]) => sum + end - start, 0);
    const moved = (distance) =>
      sorted.map((row, i) => [i + distance * random(), row]).sort((a, b) => a[0] - b[0]).map((
        [, row],
      ) => row);
    const runs = [
      [bed(sorted), "--sorted"],
      [bed(sorted)],
      [bed(sorted, (i) => `\tname ${i}\t0\t+`)],
      [bed(sorted, (i) => i % 50 === 49 ? "\r" : "")],
      [bed(moved(3))],
      [bed(moved(1e9))],
    ];
    for (const [text, ...flags] of runs) {
      const [{ volume, boxes }] = (await inProcess(flags, text)).records;
      assert.deepEqual([volume, boxes], [total, sorted.length]);
      const { out } = await inProcess(["merge", "--output", "bed", ...flags], text);
      assert.deepEqual(out.split("\n").sort(), bed(pieces).split("\n").sort());
    }
  }
});

Deno.test("a bad line among plain BED lines is refused with its number", async () => {
  const good = bed(list(3000, (i) => ["chr1", 10 * i, 10 * i + 5]));
  for (
    const line of ["chr1\t9\t5", "chr1\t5", "chr1\t5\t9x", "chr1\t\t9", "chr1\t-5\t9", "\t5\t9"]
  ) {
    const { status, err } = await inProcess([], `${good}${line}\n${good}`);
    assert.equal(status, 1, line);
    assert.match(err, /line 3001/);
  }
});
