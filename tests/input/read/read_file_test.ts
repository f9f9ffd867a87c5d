import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { unionVolume, unionVolumes } from "../../../src/mod.ts";
import { list, ndjson } from "../../support/boxes.ts";
import { read } from "../../support/reading.ts";

const ROWS = [[0.5, -2, 1500.25, 4], [3, 1, 8, 7.5], [-1, 6, 2, 9]];
const table = (header, row = (...cells) => cells, separator = ",") =>
  `${[header, ...ROWS.map((cells) => row(...cells).join(separator))].filter(Boolean).join("\n")}\n`;
const records = (record) => ROWS.map((cells) => record(...cells));
const csv = table("xmin,ymin,xmax,ymax");
const boxes = records((a, b, c, d) => ({ min: [a, b], max: [c, d] }));
const lines = ndjson(boxes);
const sized = (a, b, c, d) => [a, b, c - a, d - b];
const intervals = (a, b, c, d) => [a, c, b, d];
const local = (locale) => (...cells) => cells.map((x) => x.toLocaleString(locale));
const quoted = (...cells) => cells.map((cell) => `"${cell}"`);

/** Each holds ROWS. */
const FORMS = {
  "canonical CSV": [table("min_0,min_1,max_0,max_1")],
  "numbered axes out of order": [table("max_1,min_0,min_1,max_0", (a, b, c, d) => [d, a, b, c])],
  "names in any case and spelling": [table("X Min,minY,x-max,MAX.Y")],
  "names with units": [table("xmin (m),ymin [m],xmax (m),ymax [m]")],
  "axes of any name": [table("price_lo,price_hi,t_start,t_end", intervals)],
  "bare start and end": [table("lat_min,lat_max,start,end", intervals)],
  "x0 to y1": [table("x0,y0,x1,y1")],
  "x1 to y2": [table("x1,y1,x2,y2")],
  "sides with y down": [table("left,top,right,bottom")],
  "sides with y up": [table("left,bottom,right,top")],
  "compass points": [table("west,south,east,north")],
  "x, y, w, h": [table("x,y,w,h", sized)],
  "left, top, width, height": [table("left,top,width,height", sized)],
  "mins with sizes": [table("xmin,ymin,width,height", sized)],
  "an image's size beside corners": [
    table("width,height,depth,xmin,ymin,xmax,ymax", (...cells) => [640, 480, 3, ...cells]),
  ],
  "words that only contain an end": [
    table(
      "admin,legend,location,hit,minute,xmin,ymin,xmax,ymax",
      (...cells) => [1, 2, 3, 4, 5, ...cells],
    ),
  ],
  "lists in cells": [table("min,max", (a, b, c, d) => [`"[${a}, ${b}]"`, `"(${c}, ${d})"`])],
  "semicolons": [csv.replaceAll(",", ";")],
  "bars": [csv.replaceAll(",", " | ")],
  "tabs": [csv.replaceAll(",", "\t")],
  "aligned by spaces": [csv.replaceAll(",", "   ").replace(/^/gm, "  ")],
  "a header in a comment": [`# made by a script\n# ${csv.replaceAll(",", " ")}`],
  "R's row names": [table('"xmin" "ymin" "xmax" "ymax"', (...cells) => ['"1"', ...cells], " ")],
  "an index column": [table(",xmin,ymin,xmax,ymax", (...cells) => [7, ...cells])],
  "pandas without names": [table(",0,1,2,3", (...cells) => [7, ...cells]), { layout: "corners" }],
  "quoted line breaks": [
    table("note,xmin,ymin,xmax,ymax", (...cells) => ['"a\r\n1,2,3,4,5\n""b"""', ...cells]),
  ],
  "a quote inside a field": [
    table("note,xmin,ymin,xmax,ymax", (...cells) => ['5" disk', ...cells]),
  ],
  "quoted numbers": [table('"xmin","ymin","xmax","ymax"', quoted)],
  "decimal commas and thousands": [table("xmin;ymin;xmax;ymax", local("de"), ";")],
  "narrow spaces and true minus signs": [table("xmin;ymin;xmax;ymax", local("sv"), ";")],
  "quoted decimal commas": [
    table("xmin,ymin,xmax,ymax", (...cells) => quoted(...local("fr")(...cells))),
  ],
  "quoted thousands": [
    table("xmin,ymin,xmax,ymax", (...cells) => quoted(...local("en")(...cells))),
  ],
  "exponents and plus signs": [
    table(
      "xmin,ymin,xmax,ymax",
      (...cells) => cells.map((x) => (x > 0 ? "+" : "") + x.toExponential().toUpperCase()),
    ),
  ],
  "trailing separators": [csv.replaceAll("\n", ",,\n")],
  "trailing separators in rows alone": [table("xmin,ymin,xmax,ymax", (...cells) => [...cells, ""])],
  "sep= line": [`sep=|\n${csv.replaceAll(",", "|")}`],
  "titles": [`Start and end of 2024, by plot\nSite,12,,\n\n${csv}`],
  "comments, blank rows and empty rows": [
    `# it's "raw\n${csv.replaceAll("\n", '\n\n# a "remark\n,,,\n  \n')}`,
  ],
  "CR": [csv.replaceAll("\n", "\r")],
  "CRLF without a last one": [csv.trim().replaceAll("\n", "\r\n")],
  "files joined by cat": [csv.replace("\n3,", "\n\ufeffxmin,ymin,xmax,ymax\n3,")],
  "UTF-8 mark": [`\ufeff${csv}`],
  "UTF-16": [Buffer.from(`\ufeff${csv}`, "utf16le")],
  "UTF-16, big-endian, unmarked": [Buffer.from(lines, "utf16le").swap16()],
  "gzip": [gzipSync(csv)],
  "gzip in members, padded": [
    Buffer.concat([...[...lines].map((letter) => gzipSync(letter)), Buffer.alloc(9)]),
  ],
  "unnamed corners": [table("")],
  "unnamed intervals": [table("", intervals, " ")],
  "unnamed with decimal commas": [table("", local("de"), "\t")],
  "unnamed corners and sizes": [table("", sized), { layout: "xywh" }],
  "unknown names with a layout": [table("a,b,c,d", intervals), { layout: "intervals" }],
  "columns by name": [table("d,c,max_score,b,a", (a, b, c, d) => [d, c, 1, b, a]), {
    columns: ["A", "b", "c", "d"],
  }],
  "columns by position": [table("", (...cells) => ["a b", ...cells]), { columns: [2, 3, 4, 5] }],
  "columns by position under a header": [
    table("id,a,b,c,d", (...cells) => [1, ...intervals(...cells)]),
    {
      columns: ["2", "3", "4", "5"],
      layout: "intervals",
    },
  ],
  "NDJSON with comments, CRLF and marks": [
    `\ufeff# boxes\n${lines.replaceAll("\n", "\r\n\r\n\ufeff")}`,
  ],
  "lower and upper": [
    ndjson(records((a, b, c, d) => ({ Upper: [c, d], features: [{}], lower: [a, b] }))),
  ],
  "flat arrays": [ndjson(ROWS)],
  "pairs of corners": [ndjson(records((a, b, c, d) => [[a, b], [c, d]]))],
  "pairs of ends": [ndjson(records((a, b, c, d) => [[a, c], [b, d]]))],
  "an unnamed bbox": [ndjson(records((...bbox) => ({ bbox })))],
  "a bbox with names": [
    ndjson(records((xmin, ymin, xmax, ymax) => ({ bbox: { ymax, xmax, ymin, xmin } }))),
  ],
  "nested columns": [ndjson(records((...cells) => ({ hit: { at: cells } }))), {
    columns: ["hit.at"],
  }],
  "an array on one line": [JSON.stringify(boxes)],
  "an array of arrays": [JSON.stringify(ROWS)],
  "an array with a record a line": [`[\n${boxes.map((box) => JSON.stringify(box)).join(",\n")}\n]`],
  "an array that begins on its first record's line": [
    `[${boxes.map((box) => JSON.stringify(box)).join(",\n").replace(/,\n([^\n]*)$/, "\n,$1")}]`,
  ],
  "a long quoted field": [
    table(
      "shape,xmin,ymin,xmax,ymax",
      (...cells) => [`"${"1 2,".repeat(cells[0] === 0.5 ? 70_000 : 1)}"`, ...cells],
    ),
  ],
  "an array in a file named .ndjson": [JSON.stringify(boxes, null, 1), { name: "a.ndjson" }],
  "NDJSON in a file named .json": [lines, { name: "a.JSON" }],
  "records as jq prints them": [boxes.map((box) => JSON.stringify(box, null, 2)).join("\n")],
  "COCO": [
    JSON.stringify({
      images: [{ id: 1, width: 9 }],
      annotations: records((...cells) => ({
        image_id: 1,
        segmentation: [[1, 2]],
        bbox: sized(...cells),
      })),
    }),
  ],
  "GeoJSON": [
    JSON.stringify(
      {
        bbox: [0, 0, 1, 1],
        features: records((...bbox) => ({ bbox, type: "Feature" })),
        type: "FeatureCollection",
      },
      null,
      1,
    ),
  ],
  "several files": [[
    ndjson(boxes.slice(0, 1)),
    "",
    "ymax,xmax,ymin,xmin\n",
    gzipSync("ymax,xmax,ymin,xmin\n7.5,8,1,3"),
    JSON.stringify(boxes.slice(2)),
  ]],
};

for (const [form, [input, options]] of Object.entries(FORMS)) {
  Deno.test(`reads ${form}`, async () => {
    for (const sizes of [undefined, [1], [7, 2]]) {
      assert.deepEqual((await read(input, { ...options, sizes })).rows, ROWS);
    }
  });
}

Deno.test("axes are matched by name across files, and families combine", async () => {
  assert.deepEqual(
    (await read(["a_min,a_max,b_min,b_max\n1,2,3,4", "b_min,b_max,a_min,a_max\n3,4,1,2"])).rows,
    [[
      1,
      3,
      2,
      4,
    ], [1, 3, 2, 4]],
  );
  assert.deepEqual((await read("t_start,t_end,x,y,w,h\n5,6,1,2,1,1")).rows, [[1, 2, 5, 2, 3, 6]]);
  assert.deepEqual((await read("x,y,z,width,height,depth\n1,2,3,1,1,1")).rows, [[
    1,
    2,
    3,
    2,
    3,
    4,
  ]]);
});

Deno.test("a lone pair of lists is one box or two, whichever it can be", async () => {
  assert.deepEqual((await read("[[0,0],[2,1]]")).rows, [[0, 0, 2, 1]]);
  assert.deepEqual((await read("[[0,0,2,1],[0,0,1,3]]")).rows, [[0, 0, 2, 1], [0, 0, 1, 3]]);
  assert.deepEqual((await read("[[0,0,2,1],[1,1,3,3]]", { name: "a.json" })).rows, [[0, 0, 2, 1], [
    1,
    1,
    3,
    3,
  ]]);
});

Deno.test("what was guessed or passed over is noted", async () => {
  assert.match((await read(table(""))).notes.join(), /--layout corners/);
  assert.match((await read(`Survey\n${csv}`)).notes.join(), /line 1: took "Survey" for a title/);
  assert.match((await read("chrom,lo,hi\nchr1,0,5")).notes.join(), /"chrom" is ignored/);
  assert.deepEqual((await read(csv)).notes, []);
});

Deno.test("a box that is only labelled total is a box", async () => {
  assert.deepEqual(
    (await read(table("word,xmin,ymin,xmax,ymax", (...cells) => ["Total", ...cells]))).rows,
    ROWS,
  );
});

const volumes = async (source, options) =>
  (await Array.fromAsync(unionVolumes(source, options))).map((
    { group, volume },
  ) => [group, volume]);

Deno.test("groups keep their values as they stand, in order of first appearance", async () => {
  assert.deepEqual(
    await volumes('id,lo,hi\n007,0,1\n7,0,2\n"007",5,6\n__proto__,0,3\n,0,4\nflat,1,1\n', {
      groupBy: "id",
    }),
    [["007", 2], ["7", 2], ["__proto__", 3], ["", 4], ["flat", 0]],
  );
  const ids = [
    "1",
    '"1"',
    "1.0",
    '"\\u0031"',
    "9007199254740993",
    "9007199254740992",
    "null",
    "true",
  ];
  assert.deepEqual(
    await volumes(ids.map((id, i) => `{"id":${id},"lo":${i},"hi":${i + 1}}\n`).join(""), {
      groupBy: "id",
    }),
    [[1, 2], ["1", 2], ["9007199254740993", 1], ["9007199254740992", 1], [null, 1], [true, 1]],
  );
  assert.deepEqual(await volumes("a,0,1\nb,0,2\n", { groupBy: 1 }), [["a", 1], ["b", 2]]);
  assert.deepEqual(
    await volumes(Buffer.from("id,lo,hi\nZ\xfcrich \x80,0,1\n", "latin1"), { groupBy: "id" }),
    [[
      "Zürich €",
      1,
    ]],
  );
  assert.deepEqual(
    await volumes('{"type":"Feature","bbox":[0,0,2,2],"properties":{"zone":"n"}}\n'.repeat(2), {
      groupBy: "zone",
    }),
    [["n", 4]],
  );
});

Deno.test("groups that look alike stay apart, with a note", async () => {
  for (const labels of [["a b", "a\u00a0b"], [" a", "a"], ["é", "e\u0301"]]) {
    const { groups, notes } = await read(ndjson(labels.map((g) => ({ g, lo: 0, hi: 1 }))), {
      groupBy: "g",
    });
    assert.deepEqual(groups, labels);
    assert.match(notes.join(), /differ only in white space/);
  }
});

Deno.test("many unsorted groups each get their own boxes", async () => {
  // Labels of 1 to 12 bytes, on both sides of the length that is stored in place.
  const label = (i) => `${"g".repeat(i % 9)}${i}`;
  const text = `g,lo,hi\n${
    list(30_000, (i) => `${label(i % 10_000)},${i},${i + 1 + i % 10_000 % 7}\n`).join("")
  }`;
  assert.deepEqual(
    await volumes(text, { groupBy: "g" }),
    list(10_000, (i) => [label(i), 3 * (1 + i % 7)]),
  );
});

Deno.test("BED is half-open, and chromosomes never overlap", async () => {
  const bed =
    'browser position chr1:1-9\ntrack name="a b"\n# c\nchr1\t0\t10\tx y\t0\t+\nchr2\t5\t20\ntrack name=c\nchr1\t5\t12\nchr1\t7\t7\n';
  for (
    const source of [
      bed,
      bed.replaceAll("\t", " "),
      bed.slice(bed.indexOf("chr1\t")),
      "chrom\tstart\tend\n1\t0\t12\n2\t5\t20\n",
    ]
  ) {
    const { volume, dimensions } = await unionVolume(source);
    assert.deepEqual([volume, dimensions], [27, 1]);
  }
  assert.equal(
    (await unionVolume("1\t0\t12\n2\t5\t20\n", { format: "bed", discrete: true })).count,
    "27",
  );
  assert.deepEqual(await volumes(bed, { groupBy: "chrom" }), [["chr1", 12], ["chr2", 15]]);
  for (const method of ["classes", "karp-luby", "stream"]) {
    assert.ok(Math.abs((await unionVolume(bed, { method, seed: 1 })).volume - 27) < 0.27);
  }
});

Deno.test("a quote in BED's free text never joins lines", async () => {
  assert.equal(
    (await unionVolume('chr1\t0\t1\t"a\nchr1\t2\t3\tb"\n"chr1"\t2\t4.0e0\t"x" y\n')).volume,
    3,
  );
});

Deno.test("points span boxes to the reference", async () => {
  const reference = [3, 3];
  for (
    const source of [
      "f1,f2\n1,2\n2,1\n",
      ",f1,name,f2\n0,1,a,2\n1,2,b,1\n",
      "1;2\n2;1",
      "[1,2]\n[2,1]",
      "[[1,2],[2,1]]",
      '{"a":1,"b":2}\n{"b":1,"a":2}',
      '{"id":4,"point":[1,2]}\n{"id":5,"point":[2,1]}',
    ]
  ) {
    assert.equal((await unionVolume(source, { reference })).volume, 3, source);
  }
  assert.equal((await unionVolume("1\n2\n", { reference: [5] })).volume, 4);
  assert.equal(
    (await unionVolume("1,2\n2,1\n", { reference: [-1, -1], maximize: true })).volume,
    8,
  );
  assert.deepEqual(await volumes("#\n1 2\n2 1\n\n\n0 0\n# next\n2 2\n#\n", { reference }), [
    [1, 3],
    [2, 9],
    [3, 1],
  ]);
});

Deno.test("points that do not dominate the reference add nothing and are noted", async () => {
  const notes = [];
  const onNote = (note) => notes.push(note);
  assert.equal((await unionVolume("1,2\n0,9\n3,0\n", { reference: [3, 3], onNote })).volume, 2);
  assert.equal((await unionVolume("5,5\n", { reference: [3, 3], onNote })).volume, 0);
  assert.match(notes[0], /2 of 3 points do not dominate/);
  assert.match(notes[1], /--maximize/);
});

Deno.test("skipping counts bad records and shows the first few", async () => {
  const { rows, notes, reading } = await read(`${csv}${"1,NA,2,2\n5,5,1,1\n1,2\n".repeat(3)}`, {
    onError: "skip",
  });
  assert.deepEqual([rows, reading.skipped, notes.length], [ROWS, 9, 5]);
  assert.match(notes[0], /^skipped line 5, field "ymin": "NA" is not a number$/);
  const result = await unionVolume(`{"min":[0,0],"max":[1\n${lines}[]\n{"min":[0],"max":[1]}\n`, {
    onError: "skip",
  });
  assert.deepEqual([result.boxes, result.skipped], [3, 3]);
  assert.equal(
    (await unionVolume(JSON.stringify([null, ...boxes, {}]), { onError: "skip", format: "json" }))
      .skipped,
    2,
  );
});

Deno.test("empty input and a header alone give 0 and a note", async () => {
  for (
    const source of [
      "",
      "\n \n",
      "xmin,ymin,xmax,ymax",
      "min,max\n",
      "[]",
      '{"features":[]}',
      "track name=a\n",
      gzipSync(""),
    ]
  ) {
    const notes = [];
    const { volume, boxes, log10Volume } = await unionVolume(source, {
      onNote: (note) => notes.push(note),
    });
    assert.deepEqual([volume, boxes, log10Volume, notes], [0, 0, null, [
      "the input holds no boxes",
    ]]);
  }
});

Deno.test("a stray byte in one field leaves the labels of its line as they are", async () => {
  const bytes = (...parts) => Buffer.from(parts.join(""), "latin1");
  const label = "é1 \ufffd 頁";
  const inUtf8 = Buffer.from(label).toString("latin1");
  const names = list(3000, (i) => (i % 1000 === 0 ? "Ga\xebl \x84Stra\xdf\x93" : "Bob"));
  const files = [
    bytes("name,page,lo,hi\n", ...names.map((name, i) => `${name},${inUtf8},${i},${i + 1}\n`)),
    bytes(
      ...names.map((name, i) => `{"name":"${name}","page":"${inUtf8}","lo":${i},"hi":${i + 1}}\n`),
    ),
  ];
  for (const file of files) {
    const by = async (groupBy) =>
      (await Array.fromAsync(unionVolumes(file, { groupBy }))).map((r) => [r.group, r.volume]);
    assert.deepEqual(await by("page"), [[label, 3000]]);
    assert.deepEqual(await by("name"), [["Gaël „Straß“", 3], ["Bob", 2997]]);
  }
});
