import assert from "node:assert/strict";
import { list, randomOf } from "../../../support/boxes.ts";
import { csv, json, measured, named, testCases, tsv } from "../../../support/cases.ts";

const DELIMITERS = ["\t", ";", "|", ",", " "];
const UNUSED = [
  ...["40,60,", "50,", "1,2,3,4,5", "3 4 5", "7 8 9 10 11", "a|b", "1|2|3|4", "k=1;q=2", "1;2;3;4"],
  ...["word", "two words", 'say "so"', '5" nail', "start", "end", "", "[1, 2]", "2024-03-01", "7"],
  ...["#1", "a\tb", "NA", "-", "0,5"],
];

function cellText(cell, delimiter) {
  const needsQuotes = delimiter === " " ? /^$|\s|"/.test(cell) : cell.includes(delimiter);
  return needsQuotes ? `"${cell.replaceAll('"', '""')}"` : cell;
}

/** A few intervals, with the unused cells in the places that `before` and `after` count. */
function tableOf(random, delimiter) {
  const below = (limit) => Math.floor(limit * random());
  const [before, after] = [below(3), below(3)];
  const intervals = list(1 + below(6), () => [2 + below(90), 1 + below(20)])
    .map(([start, length]) => [start, start + length]);
  const covered = new Set(
    intervals.flatMap(([start, end]) => list(end - start, (i) => start + i)),
  );
  const unused = (count) => list(count, () => UNUSED[below(UNUSED.length)]);
  const lineOf = (cells) => cells.map((cell) => cellText(`${cell}`, delimiter)).join(delimiter);
  const rows = intervals.map((ends) => lineOf([...unused(before), ...ends, ...unused(after)]));
  const names = [...["id", "tag"].slice(0, before), "start", "end", ...["a", "b"].slice(0, after)];
  const shuffled = rows.map((row) => [random(), row]).sort().map(([, row]) => row);
  return {
    orders: [rows, shuffled, rows.toReversed()],
    header: lineOf(names),
    positions: [before + 1, before + 2],
    expected: { volume: covered.size, boxes: rows.length },
  };
}

for (const delimiter of DELIMITERS) {
  Deno.test(`neither the order of rows nor unused cells matter between ${json(delimiter)}`, async () => {
    const random = randomOf(`dialect ${delimiter}`);
    let inDoubt = 0;
    const tables = 150;
    for (let run = 0; run < tables; run++) {
      const { orders, header, positions, expected } = tableOf(random, delimiter);
      const ways = [
        [[header], {}],
        [[header], { columns: ["start", "end"] }],
        [[header], { columns: positions }],
        [[], { columns: positions, delimiter }],
        [[], { columns: positions }],
      ];
      for (const [top, options] of ways) {
        for (const rows of orders) {
          const text = csv(...top, ...rows);
          const { results: [{ volume, boxes }], notes } = await measured(text, options).catch((
            error,
          ) => assert.fail(`${error.message}\n${text}`));
          const isInDoubt = notes.some((note) => note.includes("--delimiter"));
          // Without a header, two delimiters may really fit. That must be said.
          assert.ok(!isInDoubt || (top.length === 0 && !options.delimiter), text);
          inDoubt += +isInDoubt;
          if (!isInDoubt) {
            assert.deepEqual({ volume, boxes, notes }, { ...expected, notes: [] }, text);
          }
        }
      }
    }
    assert.ok(inDoubt < 3 * tables / 20, `${inDoubt} were in doubt`);
  });
}

testCases("the dialect of", {
  "a gene table with lists of exons": [
    tsv("a chr1 100 200 40,60,", "b chr1 300 350 50,", "c chr2 10 20 10,"),
    160,
    { columns: [2, 3, 4], strict: true },
  ],
  "a table that two delimiters fit": [
    csv("a,0,10,1;2;3", "b,5,20,4;5;6"),
    20,
    { columns: [2, 3] },
    /two delimiters fit.*--delimiter ';'/,
  ],
  "such a table whose name tells": [
    named("a.tsv", csv("0,1,2,\t0\t10", "3,4,5,\t5\t20")),
    20,
    { columns: [2, 3] },
  ],
  "a stated delimiter": [csv("lo:hi", "0:2", "1:5"), 5, { delimiter: ":" }],
  "a delimiter that numbers have too": [csv("loeup", "0e2", "1e5"), 5, {
    delimiter: "e",
    columns: [1, 2],
  }],
  "a sorted table with its header among the rows": [
    csv("a,0,10", "id,start,end", "x,20,25"),
    15,
    {},
    /line 1 stands above the header/,
  ],
  "BED whose first chromosome has an unusual name": [tsv("GL1 0 10", "chr1 0 10"), 20],
  "a title with a number above spaces": [csv("Results, May 2024", "0 2", "1 5"), 5, {}, /title/],
});
