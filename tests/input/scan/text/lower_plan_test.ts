// What the scanner is compiled to do must never differ from the parser: the same boxes, notes and
// errors.
import * as fc from "fast-check";
import assert from "node:assert/strict";
import { BoxvolError } from "../../../../src/mod.ts";
import { Scanner } from "../../../../src/input/scan/text/scanner.ts";
import { list, randomOf } from "../../../support/boxes.ts";
import { feature, gff, json } from "../../../support/cases.ts";
import { geometries, wktOf } from "../../../support/geometries.ts";
import { read } from "../../../support/reading.ts";

const shapes = await fc.sample(geometries, { seed: 1, numRuns: 300 });
const MARCH = { within: ["2024-03-01", "2024-04-01"] };

/** A header, a line for a source of small numbers, and options. */
const FORMS = {
  "dates with slashes": [
    "start,end",
    (n) => `2024/03/0${1 + n(9)} 1${n(9)}:00,2024/4/${1 + n(30)}`,
  ],
  "dates in an order": [
    "start,end",
    (n) => `${1 + n(9)}/3/2024,${13 + n(9)}.04.2024 ${1 + n(11)}:30 PM`,
  ],
  "months by name": [
    "",
    (n) => json({ start: `${1 + n(9)} Mar 2024`, end: `Apr ${1 + n(9)}, 2024` }),
  ],
  "zones": [
    "start,end",
    (n) => `2024030${1 + n(9)}T100000Z,2024-04-01 10:0${n(9)}:00 +0${n(3)}00 CET`,
  ],
  "periods": [
    "start,duration",
    (n) => `2024-03-0${1 + n(9)},${[`PT${n(99)}M`, `${n(3)} days 01:00:00`, n(9)][n(3)]}`,
  ],
  "units": ["start,duration (min)", (n) => `2024-03-0${1 + n(9)},${[n(99), `${n(9)}:30`][n(2)]}`],
  "whole days": ["start,end", (n) => `2024-03-0${1 + n(9)},2024-03-1${n(9)}`, { discrete: true }],
  "dates as digits": ["start,end", (n) => `2024030${1 + n(9)},2024031${n(9)}`, { dates: "ymd" }],
  "shifts": ["date,start,end", (n) => `2024-03-0${1 + n(9)},${n(24)}:00,${n(24)}:30:00`],
  "open shifts": [
    "start date,start time,end date,end time",
    (n) => `2024-03-0${1 + n(9)},${n(24)}:00,${n(3) ? `2024-03-1${n(9)},${n(24)}:00` : ","}`,
    MARCH,
  ],
  "open ends": [
    "start,end",
    (n) => `2024-03-0${1 + n(9)},${["2024-03-20", "", "Unknown", "inf"][n(4)]}`,
    MARCH,
  ],
  "open ends in JSON": [
    "",
    (n) => json({ start: `2024-03-0${1 + n(9)}`, end: ["2024-03-20", null, undefined][n(3)] }),
    MARCH,
  ],
  "infinite sides": [
    "x0,y0,x1,y1",
    (n) => [0, 0, 9, 9].map((x) => n(3) ? x + n(9) : x ? "Infinity" : "-inf").join(),
    { within: [0, 0, 20, 20] },
  ],
  "ends in either order": ["", (n) => `s${n(3)}\t${1 + n(99)}\t${1 + n(99)}`, {
    columns: [1, 2, 3],
    unordered: true,
    oneBased: true,
  }],
  "ragged rows": ["", (n) => `q ${n(9)} ${9 + n(9)}${" t:1".repeat(n(3))}`, { columns: [2, 3] }],
  "four corners": [
    "",
    (n, x = n(9), y = n(9)) => json({ bbox: [x, y, 9, y, 9, 9, x, n(40) ? 9 : 8.5] }),
  ],
  "corners in pairs": ["", (n, x = n(9)) => json({ box: [[x, 0], [9, 0], [9, 2], [x, 2]] })],
  "vertices": ["", (n) => json({ v: list(1 + n(4), () => ({ x: n(3) || undefined, y: n(9) })) }), {
    columns: ["v"],
    layout: "outline",
  }],
  "corners in columns": ["x1,y1,x2,y2,x3,y3", (n) => list(6, () => n(9)).join(), {
    layout: "outline",
  }],
  "corners in a cell": ["id,bbox", (n, x = n(9)) => `1,"[${x}, 0, 9, 0, 9, 2, ${x}, 2]"`],
  "lists in cells": [
    "id,bbox",
    (n) => `1,"${["[#]", "(#)"][n(2)].replace("#", [n(9), n(9), 9.5, 9].join(", "))}"`,
    { layout: "corners" },
  ],
  "vectors in cells": ["min,max", (n) => `[${n(9)} ${n(9)}],[ 9.  ${9 + n(9)}]`],
  "WKT": [
    "wkt,n",
    (n) =>
      `"${
        wktOf(
          shapes.filter(({ type, coordinates }) => /Poly/.test(type) && coordinates[0])[n(40)],
          n(2),
        )
      }",1`,
  ],
  "geometries": [
    "",
    (n) =>
      json(
        feature({ geometry: n(9) ? shapes.filter((shape) => shape.coordinates)[n(200)] : null }),
      ),
  ],
  "several values": [
    "",
    (n) =>
      gff([
        1,
        "exon",
        1,
        1 + n(9),
        [`ID=e;Parent=t${n(3)},t${n(3)}`, `Parent "t${n(3)}"; Parent "t2";`][n(2)],
      ]).trim(),
    { where: "Parent=t1" },
  ],
};

async function outcome(text, options, isScanned) {
  const { compile } = Scanner.prototype;
  if (!isScanned) Scanner.prototype.compile = () => {};
  try {
    const { rows, notes, reading } = await read(text, { ...options, onError: "skip" });
    return { rows, notes, skipped: reading.skipped };
  } catch (error) {
    assert.ok(error instanceof BoxvolError, error);
    return error.message;
  } finally {
    Scanner.prototype.compile = compile;
  }
}

for (const [name, [header, line, options]] of Object.entries(FORMS)) {
  const random = randomOf(name);
  const below = (limit) => Math.floor(limit * random());
  const textOf = (lines) => `${[header, ...lines].filter(Boolean).join("\n")}\n`;

  Deno.test(`the scanner reads ${name}`, async () => {
    const { parsed, rows } = await read(textOf(list(3000, () => line(below))), options);
    assert.ok(rows.length > 900 && parsed < 60, `${parsed} were parsed`);
  });

  Deno.test(`the scanner and the parser agree on ${name}, valid or mutated`, async () => {
    const alphabet = ["", ...' ,.:-+/()[]{}"eE09xTZ;=%'];
    const mutated = (text, at = below(text.length + 1)) =>
      text.slice(0, at) + alphabet[below(alphabet.length)] + text.slice(at + below(2));
    let skipped = 0;
    for (let run = 0; run < 60; run++) {
      const text = textOf(
        list(40, (i) => i > 11 && below(3) === 0 ? mutated(line(below)) : line(below)),
      );
      const expected = await outcome(text, options, false);
      assert.deepEqual(await outcome(text, options, true), expected, text);
      skipped += expected.skipped ?? 0;
    }
    assert.ok(skipped > 10, `${skipped} were skipped`);
  });
}
