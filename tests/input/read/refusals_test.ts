import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { InputError, LimitError, unionVolume } from "../../../src/mod.ts";
import { cube, list, ndjson } from "../../support/boxes.ts";
import { bgzip, bytesOf, read } from "../../support/reading.ts";

const line = '{"min":[0,0],"max":[1,1]}\n';
const csv = "xmin,ymin,xmax,ymax\n0.5,0,1,1\n";
const gzip = gzipSync(line.repeat(99));

const REFUSALS = {
  "min above max": [
    `${line}{"min":[0,3],"max":[1,1]}`,
    /line 2, field "max\[1\]": the min 3 .* above the max 1/,
  ],
  "a negative size": ["x,y,w,h\n0,0,-1,1", /line 2, field "w": .*negative/],
  "a size that rounds away": ["x,y,w,h\n1e17,0,1,1", /field "w": the size 1 is lost/],
  "a size that overflows": ["x,y,w,h\n1e308,0,1e308,1", /not finite/],
  "an infinite number": [`${line}{"min":[0,0],"max":[1e999,1]}`, /line 2, .*not finite/],
  "a null": [`${line}{"min":[null,0],"max":[1,1]}`, /line 2, field "min\[0\]": null is not/],
  "a boolean": [`${line}{"min":[false,0],"max":[1,1]}`, /false is not a number/],
  "an empty string": [`${line}{"min":["",0],"max":[1,1]}`, /empty/],
  "Python's NaN": [`${line}{"min":[NaN,0],"max":[1,1]}`, /line 2: .*JSON has no NaN/],
  "vectors of two lengths": ['{"min":[0,0],"max":[1]}', /"min" has 2 numbers and "max" 1/],
  "a change of dimension": [
    `${line}\n{"min":[0],"max":[1]}`,
    /line 3: the dimension changes from 2 to 1/,
  ],
  "a change of dimension between files": [[csv, "lo,hi\n0,1"], /dimension changes/],
  "a change of axes": [["a_min,a_max\n0,1", "b_min,b_max\n0,1"], /axes change from "a" to "b"/],
  "a further axis in a later record": [
    `${line}{"min":[0,0],"max":[1,1],"t_start":0,"t_end":1}`,
    /dimension changes/,
  ],
  "a cut-off record": [`${line}{"min":[0,0],"max":[1,1`, /line 2: .*cut off/],
  "two records on a line": [`${line}${line.trim()}${line}`, /line 2: not valid JSON/],
  "a cut-off document": [`[\n${line},${line}`, /cut off/],
  "a bad record in a document": [
    `[\n${line},\n{"min":[0,"x"],"max":[1,1]}]`,
    /line 4, field "min\[1\]": record 2/,
  ],
  "a Feature without bbox or geometry": [
    '{"type":"FeatureCollection","features":[{"type":"Feature","id":1}]}',
    /no coordinates found/,
  ],
  "a cut-off row": [`${csv}0,0,1`, /line 3, field "ymax": .*3 fields, not 4.*cut off/],
  "a row that lost a field": [
    "id,x0,y0,x1,y1,score\n1,0,0,1,1,9\n0,0,1,1,9",
    /line 3: .*5 fields, not 6/,
  ],
  "a row with a field too many": [`${csv}0,0,1,1,5`, /line 3: .*5 fields, not 4/],
  "a quote never closed": [`${csv}0,0,1,"1\n0,0,2,2\n`, /line 3: a quote is never closed/, {
    onError: "skip",
  }],
  "an error after quoted line breaks": ['a,lo,hi\n"1\n2\r\n3",0,1\nb,0,x', /line 5, field "hi"/],
  "an empty cell": [`${csv}0,,1,1`, /line 3, field "ymin": the value is empty/],
  ...Object.fromEntries(
    ["NaN", "n/a", "#DIV/0!", "about 4", "４", "(5)", "5-", "-", "0x10", "1e", "1_0", "."]
      .map((text) => [
        `the cell ${text}`,
        [`${csv}0,${text},99,99`, /line 3, field "ymin": ".*" is not a number/],
      ]),
  ),
  "a row of units": [
    "xmin,ymin,xmax,ymax\nm,m,m,m\n0,0,1,1",
    /line 2, field "xmin": "m" is not a number/,
  ],
  "a Markdown fence": [`\`\`\`\n${csv}\`\`\``, /line 4.*1 field, not 4/],
  "a trailing comma in JSON": [
    `${line}{"min":[0,0],"max":[1,1],}`,
    /line 2: not valid JSON at "}"/,
  ],
  "a spreadsheet's total row": [
    "name,lo,hi\na,1,2\nb,3,5.5\nTotal,4,7.5\n",
    /"Total,4,7.5", is the total/,
  ],
  "a bad first row without a header": ["0,NA,1,1\n0,0,2,1\n", /line 1, field "2"/],
  "thousands or decimals": ["lo;hi\n1,234;2,345", /--decimal/],
  "German thousands or decimals": ["lo;hi\n900;1.234", /--decimal/],
  "a change of decimal mark": ["lo;hi\n0,5;1\n0.5;1", /line 3, field "lo": .*decimal mark/],
  ...Object.fromEntries(["zmin", "max_z", "t_start", "priceMax", "z1", "start"].map((name) => [
    `the lone end ${name}`,
    [`x0,y0,x1,y1,${name}\n0,0,1,1,0`, new RegExp(`line 1: "${name}" is one end of an axis`), {
      onError: "skip",
    }],
  ])),
  "a corner without its size": ["x,y,z,width,height\n0,0,0,1,1", /"z" is one end.*"depth"/],
  "three sides": ["left,top,right\n0,0,1", /"top" is one end.*"bottom"/],
  "an axis given twice": ["xmin,xmax,x1,x2\n0,1,0,1\n0,1,0,2", /same axis twice/],
  "a column given twice": ["xmin,xmax,xmin\n0,1,0", /same axis twice/],
  "the corners of a polygon": ["x1,y1,x2,y2,x3,y3\n0,0,1,1,2,2", /same axis twice/],
  "unknown names": ["p,q,w,h\n1,1,2,2", /no coordinates found.*--columns/],
  "prose": ["Not found\n", /no coordinates found/],
  "two readings": ["0,1,5,6\n1,2,7,9\n", /both.*--layout/, { onError: "skip" }],
  "two readings in NDJSON": ["[0,1,5,6]\n", /both.*--layout/, { onError: "skip" }],
  "corners and sizes without names": ["5,4,2,1\n", /neither.*--layout/],
  "an odd number of numbers": ["1,2,3\n", /--columns/],
  "text among unnamed columns": ["a,0,0,2,1,b\n", /--columns/],
  "a label that only begins like a chromosome": ["chrome.png 0 0 2 2\n", /--columns/],
  "one box or two": ["[[0,0,2,1],[1,1,3,3]]", /--format/],
  "an unknown column": [csv, /--columns asks for "q".*"xmin"/, { columns: ["q", "xmax"] }],
  "an unknown group field": [csv, /--group-by asks for "page"/, { groupBy: "page" }],
  "a record without its group": [`{"g":1,"lo":0,"hi":1}\n{"lo":0,"hi":1}`, /line 2: --group-by/, {
    groupBy: "g",
  }],
  "a point of another dimension": ["1,2,3\n", /--reference has 2 dimensions/, {
    reference: [5, 5],
  }],
  "BED beside a table": [["chr1\t0\t5\n", "lo,hi\n0,1"], /no union with other formats/],
  "a discrete fraction": [csv, /field "xmin": 0.5 is not an integer/, { discrete: true }],
  "a discrete integer beyond 2^53": ["lo,hi\n0,9007199254740993", /2\^53/, { discrete: true }],
  "a cut-off gzip stream": [gzip.subarray(0, -3), /gzip stream is cut off/, { onError: "skip" }],
  "text after a gzip stream": [Buffer.concat([gzip, bytesOf(line)]), /gzip/],
  "text after a gzip stream's padding": [
    Buffer.concat([gzip, bytesOf(`\0${line}`)]),
    /other data follows/,
  ],
  "cut-off UTF-16": [Buffer.from(`\ufeff${csv}1`, "utf16le").subarray(0, -1), /UTF-16/],
  "the cell inf": [`${csv}0,inf,99,99`, /line 3, field "ymin": .*not finite/],
  "a fraction": ["lo,hi\n0,1/2", /"1\/2" is a fraction/],
  "XML": ['<?xml version="1.0"?>\n<annotation/>', /XML/],
  "XML without a declaration": ["<annotation>\n<xmin>1</xmin>\n</annotation>", /XML/, {
    name: "a.csv",
  }],
  ...Object.fromEntries(list(9, (i) => [`bzip2 -${i + 1}`, [`BZh${i + 1}1AY&SY`, /bzip2 -dc/]])),
  "bgzip without its end block": [bgzip("chr1\t0\t5\n", "chr2\t0\t5\n"), /bgzip file is cut off/],
  "a negative BED position": ["chr1\t0\t5\nchr1\t-2\t5\n", /line 2, .*-2 is no position/],
  "a fractional BED position": ["chr1\t0\t5\nchr1\t2\t5.5\n", /line 2, .*5.5 is not an integer/],
  "a negative position in JSON": ['{"chr":1,"start":-1,"end":4}', /no position/],
  "an empty start under a header": ["chrom\tstart\tend\tn\nc\t0\t1\t9\nc\t\t5\t9", /line 3.*empty/],
  "position 0, one-based": ["chr1\t0\t5\n", /begins at 1/, { oneBased: true }],
  "no chromosome": ["chr,start,end\n1,0,5\n1,0,5\n,0,5\n", /line 4, .*chromosome is missing/],
  "blocks beyond the span": ["chr1 0 10 a 0 + 0 0 0 2 2,9 0,5\n", /blocks/, { blocks: true }],
  "a zone on some times": [
    "start,end\n2024-05-01T10:00Z,2024-05-01T11:00Z\n2024-05-02,2024-05-03",
    /line 3.*zone/,
  ],
  "times after numbers": ["start,end\n1,2\n0:00:01,0:00:02", /line 3.*plain number/],
  "29 February 2100": ["start,end\n2100-01-01,2100-02-01\n2100-02-01,2100-02-29", /no such day/],
  "day or month first": ["start,end\n01/02/2024,05/02/2024", /--dates/, { onError: "skip" }],
  "a year of two digits": ["start,end\n1/15/24,1/16/24", /--dates/],
  "another order late": [
    "start,end\n15/1/2024,16/1/2024\n1/17/2024,1/18/2024",
    /line 3.*no such day/,
  ],
  "a zone by name alone": ["start,end\n2024-01-01 10:00 CET,2024-01-01 11:00 CET", /not read/],
  "hours or minutes": ["start,end\n10:30,11:00", /H:MM:SS/],
  "a filter on no column": [csv, /--where asks for "kind"/, { where: "kind=a" }],
  "a filter on no key": [line.repeat(9), /--where asks for "kind"/, { where: "kind!=a" }],
  "a filter on no attribute": ["c\ts\tgene\t1\t5\t.\t+\t.\tID=a\n", /asks for "Nmae"/, {
    where: "Nmae=a",
  }],
  "a path to nowhere": ['{"a":[{"lo":0,"hi":1}]}', /"b", which is nowhere.*"a"/, { records: "b" }],
  "several lists": ['{"a":[{"lo":0,"hi":1}],"b":{"c":[{"lo":0,"hi":1}]}}', /"a", "b.c".*--records/],
  "a later value with another list": [
    `${'{"a":[{"lo":0,"hi":1}]}\n'.repeat(1100)}{"b":[{"lo":0,"hi":1}]}`,
    /line 1101: .*elsewhere than in "a"/,
  ],
  "a YOLO polygon": ["0 .1 .1 .2 .1 .2 .2 .1 .2\n", /polygons/, { format: "yolo" }],
  "five unnamed fields with text": [
    "chr1\t5\t.\tA\tT\n",
    /not 5 in all; these could be coordinates: 2=5;/,
  ],
  "a long SAM header": [
    `@HD\tVN:1.6\n${"@SQ\tSN:chr1\tLN:90\n".repeat(2000)}chr1\t1\t9\t+\ta\n`,
    /no coordinates found/,
  ],
  "a period of months": ["start,duration\n2024-01-01T00:00:00Z,P1M\n", /"P1M" counts months/],
  "an open end without a window": [
    "start,end\n2024-01-01,\n",
    /the end is empty.*--within clips it$/,
  ],
  "an open start": ["start,end\nUnknown,2024-01-02\n", /"Unknown" is not/, {
    within: ["2024-01-01", "2024-02-01"],
  }],
  "a word that is no open end": ["start,end\n2024-01-02,failed\n", /"failed"/, {
    within: ["2024-01-01", "2024-02-01"],
  }],
  "an empty end of plain numbers": ["lo,hi\n1,\n", /empty/, { within: [0, 9] }],
  "an end's date without its time": [
    "start date,start time,end date,end time\n2024-01-02,9:00,2024-01-03,\n",
    /"end time".*empty/,
    { within: ["2024-01-01", "2024-02-01"] },
  ],
  "a clock time without its date": [
    "date,start,end\n2024-01-02,9:00,10:00\n,9:00,10:00\n",
    /line 3, field "date"/,
  ],
  "a timestamp among whole days": [
    `start,end\n${"2024-01-01,2024-01-02\n".repeat(1100)}2024-01-01 10:00,2024-01-02\n`,
    /line 1102.*a whole day/,
    { discrete: true },
  ],
  "a ragged row that is cut off": ["a 0 5 x y\na 7 9 x\na 10 12", /line 3: .*cut off/, {
    columns: [2, 3],
  }],
  "a ragged row without a field in use": ["a 0 5 x\na 7\na 7 9 x\n", /line 2.*2 fields, not 3/, {
    columns: [2, 3],
  }],
  "a rule among the records": ["lo,hi\n0,1\n---,---\n", /line 3/],
  "a list of another length beside the records": [
    '{"b":[[0,1],[2,3]],"c":[1]}',
    /"c" has 1 element and "b" 2/,
    { records: "b", where: "c=1" },
  ],
  "an outline with half a point": ['{"p":[0,0,1,1,2]}', /an x and a y/, {
    columns: ["p"],
    layout: "outline",
  }],
  "cut-off WKT": ['wkt\n"POLYGON ((0 0, 1 1)"', /line 2, field "wkt": the WKT is cut off/],
  "a bad first geometry": [
    'name,geometry\na,oops\nb,"POINT (1 2)"\n',
    /line 2, field "geometry": this is no geometry/,
  ],
  "a bad first record that passes for a header": [
    "a,b\nbad,worse\n0,1\n",
    /for a title.*--accept header/,
    { layout: "corners", strict: true },
  ],
  "a curve": ['wkt\n"CIRCULARSTRING (0 0, 1 1, 2 0)"', /a curve/],
  "five unnamed numbers": ["0 .5 .5 .2 .2\n", /--format yolo/],
  "an infinity on the good side": ["1 2\n-inf 1\n", /line 2.*not finite/, { reference: [3, 3] }],
  "a workbook": [bytesOf("PK\x03\x04rest"), /Excel/],
};

for (const [fault, [input, message, options]] of Object.entries(REFUSALS)) {
  Deno.test(`refuses ${fault}`, async () => {
    for (const sizes of [undefined, [1]]) {
      await assert.rejects(read(input, { ...options, sizes }), { name: "InputError", message });
    }
  });
}

Deno.test("quoted input is shortened and its control characters are escaped", async () => {
  const error = await read(`${csv}0,\x1b[2J\u202e${"x".repeat(999)},1,1`, { name: "a\x07.csv" })
    .catch((error) => error);
  assert.ok(error instanceof InputError && error.message.length < 250);
  assert.match(error.message, /^a\\u0007.csv, line 3, field "ymin": "\\u001b\[2J\\u202ex+\.\.\."/);
});

/** `start`, then `piece` without end; fails if more than `maximum` bytes are taken. */
function* endless(start, piece, maximum) {
  yield bytesOf(start);
  for (let taken = 0; taken < maximum; taken += piece.length) yield piece;
  assert.fail("too much was read");
}

const mebibyteOf = (text) => bytesOf(text.repeat(Math.floor((1 << 20) / text.length)));

Deno.test("an endless record is refused at the limit, even when records are to be skipped", async () => {
  const starts = ['{"min":[', `${line}{"note":"`, "", csv, `${csv}0,0,1,"`, "# "];
  for (const start of starts) {
    const piece = mebibyteOf(start.endsWith('1,"') ? "1\n" : "1");
    await assert.rejects(unionVolume(endless(start, piece, 20 << 20), { onError: "skip" }), {
      name: "LimitError",
      message: /16 MiB/,
    });
  }
});

Deno.test("a gzip bomb of one endless line is refused", async () => {
  const bomb = endless(gzipSync('{"min":['), gzipSync(mebibyteOf("1")), 200_000);
  await assert.rejects(unionVolume(bomb), { name: "LimitError", message: /16 MiB/ });
});

Deno.test("an endless document is refused at its limit, and one longer than a record is read", async () => {
  const piece = mebibyteOf(`${line.trim()},`);
  await assert.rejects(unionVolume(endless("[", piece, 260 << 20)), {
    name: "LimitError",
    message: /256 MiB/,
  });
  const images = list(17, () => mebibyteOf("1,"));
  assert.equal(
    (await unionVolume([bytesOf('{"images":['), ...images, bytesOf(`1],"annotations":[${line}]}`)]))
      .volume,
    1,
  );
});

Deno.test("1,024 dimensions and 64 levels are read, and one more is refused", async () => {
  const nested = (levels) =>
    `${line}{"min":[0,0],"max":[1,1],"a":${"[".repeat(levels - 1)}${"]".repeat(levels - 1)}}\n`;
  const header = (d) => `${list(d, (k) => `min_${k},max_${k}`)}\n${list(d, () => "0,1")}\n`;
  for (const source of [ndjson([cube(1024, 0, 1), cube(1024, 0, 1)]), header(1024), nested(64)]) {
    assert.equal((await unionVolume(source)).volume, 1);
  }
  for (
    const source of [
      ndjson([cube(1025, 0, 1)]),
      header(1025),
      "1,".repeat(4e6),
      `${list(1025, () => "0,1")}`,
      nested(65),
      nested(1e6),
      "[".repeat(1e6),
    ]
  ) {
    await assert.rejects(unionVolume(source, { onError: "skip" }), LimitError);
  }
});

Deno.test("skipping is offered only where few records are bad, and those are damaged", async () => {
  const good = "0,1\n".repeat(500);
  const offers = (input, options) =>
    read(input, options).then(assert.fail, ({ message }) => /--on-error skip/.test(message));
  assert.ok(await offers(`lo,hi\n${good}NA,1\n${good}`));
  assert.ok(await offers(`lo,hi\nNA,1\n${good}`));
  for (
    const input of [
      `lo,hi\n${good}${"NA,1\n".repeat(500)}`,
      `lo,hi\n${"0,1\nNA,1\n".repeat(50)}`,
      `lo,hi\n${good}01/02/2024,05/02/2024\n`,
      `lo,hi\n${good}2024-01-02,2024-01-03\n`,
      `lo,hi\n${good}0,4s\n`,
      `lo,hi\n${good}0`,
      `west,south,east,north\n${"0,0,1,1\n".repeat(99)}350,0,10,1\n`,
      `${good}5,2\n`,
    ]
  ) assert.ok(!await offers(input), input.slice(-30));
  await assert.rejects(read("1 4\n2 3\n4 1\n"), /line 3.*points need --reference/);
});
