// The general means of stating a reading, and the doubts that need no knowledge of a file's writer.
import assert from "node:assert/strict";
import { BoxUnion, compare, contributions, depth, unionVolume } from "../../../src/mod.ts";
import { list, ndjson } from "../../support/boxes.ts";
import {
  csv,
  feature,
  gff,
  json,
  late,
  measured,
  named,
  testCases,
  tsv,
} from "../../support/cases.ts";
import { read } from "../../support/reading.ts";

const HOUR = 3600;
const DAY = 86400;
const JUNE = { within: ["2025-06-01", "2025-07-01"] };
const span = (start, end) => csv("start,end", `${start},${end}`);
const invoice = {
  words: [
    { text: "Sum", boundingBox: [0.5, 1, 1.5, 1, 1.5, 1.25, 0.5, 1.25] },
    { text: "due", boundingBox: [1, 1, 2.5, 1, 2.5, 1.5, 1, 1.5] },
  ],
};
const WORDS = { records: "words" };
const exons = gff(["2L", "exon", 1, 5, "ID=e1;Parent=t1,t2"], ["2L", "exon", 11, 30, "Parent=t2"]);
const scenes = {
  scenes: { "a.png": { hits: [{ lo: 0, hi: 2 }] }, "b.png": { hits: [{ lo: 1, hi: 4 }] } },
};
const detections = { image_id: 4, found: { bbox: [[1, 1, 2, 2], [2, 2, 4, 4]], kind: ["a", "b"] } };
const words = list(11, (i) => `word,${3 * i},1,2,2`);

testCases("states", {
  // Outlines
  "four corners": [json(invoice), 0.875, WORDS],
  "four corners read as sizes": [json(invoice), 1.5 * 1.25 * 0.5 * 1.25 + 2.5 * 1.5 * 1.5, {
    ...WORDS,
    layout: "xywh",
  }, /--layout outline/],
  "four corners in a cell": [csv("id,bbox", 'a,"[(1, 1), (4, 1), (4, 3), (1, 3)]"'), 6],
  "four corners as objects": [
    json({ boundingBox: { vertices: [{}, { x: 3 }, { x: 3, y: 2 }, { y: 2 }] } }),
    6,
  ],
  "a late tilted outline": [
    late(json({ bbox: [0, 0, 1, 0, 1, 1, 0, 1] }), json({ bbox: [3, 0, 4, 1, 3, 2, 2, 1] })),
    5,
    {},
    /bounding box/,
  ],
  "tilted corners that keep their reading": [
    json({ bbox: [[1, 5], [3, 6], [2, 8], [0, 7]] }),
    4 * 3 * 6 * 7,
    {},
    /--layout intervals.*--layout outline/,
  ],
  "a polygon": [
    json({ id: 1, polygon: [[0, 0], [4, 1], [1, 3]] }),
    12,
    { layout: "outline" },
    /bounding box/,
  ],
  "numbered points": [csv("x1,y1,x2,y2,x3,y3,x4,y4,word", "0,0,2,0,2,3,0,3,a"), 6, {
    layout: "outline",
  }],
  "points by position": ["0 0 2 0 2 3 0 3 plane 1\n", 6, {
    layout: "outline",
    columns: list(8, (i) => i + 1),
  }],
  "points as SVG has them": [csv("id,points", 'a,"0,0 5,0 5,2 0,2"'), 10, { layout: "outline" }],
  "WKT rectangles": [csv("geom,n", '"POLYGON((0 0,3 0,3 2,0 2,0 0))",1', ",2", "POINT EMPTY,3"), 6],
  "WKT on lines of its own": [
    "LINESTRING (0 0, 2 3)\nSRID=4326;POINT Z (1 1 9)\n",
    6,
    {},
    /bounding box/,
  ],
  "WKT after a missing one": [ndjson([{ wkt: null }, { wkt: "BOX(0 0,2 2)" }]), 4],
  "WKT beside a span": [csv("wkt,start,end", '"POINT (0 0)",0,4'), 4, {}, /"wkt" is ignored/],
  "WKB in hexadecimal": [
    csv("id,geom", `1,010200000002000000${"0".repeat(32)}00000000000000400000000000000840`),
    6,
    {},
    /bounding box/,
  ],
  "a geometry's own bbox": [
    json(
      feature({
        geometry: {
          type: "LineString",
          bbox: [175, 1, -179, 2],
          coordinates: [[175, 1], [-179, 2]],
        },
      }),
    ),
    6,
  ],
  // Ends in either order
  "minus strands": [tsv("r1 ref 20 11", "r2 ref 1 12", "r3 other 5 1"), 25, {
    columns: [2, 3, 4],
    unordered: true,
    oneBased: true,
  }],
  "a box dragged upwards": [csv("x,y,w,h", "0,5,2,-3", "2,2,-1,1"), 6, { unordered: true }],
  "swapped longitudes": [csv("west,south,east,north", "5,0,2,1"), 3, { unordered: true }],
  // Columns
  "named sizes": [csv("k,x,y,width,height", "a,2,2,10,10"), 100, {
    columns: ["x", "y", "width", "height"],
  }],
  "named sizes by position": [csv("k,x,y,width,height", "a,2,2,10,10"), 100, {
    columns: [2, 3, 4, 5],
  }],
  "named intervals": [csv("xmin,xmax,ymin,ymax", "0,2,5,8"), 6, {
    columns: ["xmin", "xmax", "ymin", "ymax"],
  }],
  "the axes in the order given": [
    csv("xmin,xmax,ymin,ymax", "0,2,5,8"),
    2,
    { columns: ["ymin", "xmin", "ymax", "xmax"], within: [5, 0, 6, 9] },
  ],
  "ends that are named the other way round": [csv("start,end", "5,2"), 3, {
    columns: ["end", "start"],
  }],
  "sizes beside unknown names": [
    csv("bb_l,bb_t,bb_width,bb_height", "2,2,3,4"),
    12,
    { columns: ["bb_l", "bb_t", "bb_width", "bb_height"] },
  ],
  "a lone height": [csv("ground,height", "2,10"), 8, { columns: ["ground", "height"] }, /--layout/],
  "a layout over names": [csv("x,y,w,h", "1,1,10,10"), 81, {
    columns: ["x", "y", "w", "h"],
    layout: "corners",
  }],
  "a position and a size": [json({ at: { y: 1, x: 1 }, size: { width: 2, height: 3 } }), 6, {
    columns: ["at", "size"],
  }],
  "COCO's bbox by name": [json({ image_id: 1, bbox: [1, 1, 4, 4] }), 16, { columns: ["bbox"] }],
  "elements of a list": [json({ v: [9, 1, 9, 4] }), 3, { columns: ["v.1", "v[3]"] }],
  "elements of a list in a cell": [csv("v", '"[9, 1, 9, 4]"'), 3, { columns: ["v.1", "v.3"] }],
  "elements that can only count from 1": [json({ v: [0, 0, 2, 3] }), 6, {
    columns: ["v.1", "v.2", "v.3", "v.4"],
  }],
  "a footprint across the antimeridian": [
    json(feature({ bbox: [179, 0, 10, -179, 1, 20] })),
    2,
    { columns: ["bbox.0", "bbox.1", "bbox.3", "bbox.4"] },
  ],
  "a date joined by hand": [csv("a,b,c,d", "2025-01-01,2025-06-01,23:00,1:00"), 2 * HOUR, {
    columns: ["b+c", "b+d"],
  }],
  "a unit by hand": [csv("start,dur", "2025-06-01 10:00,2"), 2 * HOUR, {
    columns: ["start", "dur (h)"],
  }],
  "minutes and seconds by hand": ["1:30 2:00 intro\n", 30, { columns: ["1 (min)", "2 (min)"] }],
  "the second interval of BEDPE": [tsv("chr1 0 9 chr2 0 5", "chr1 0 9 chr3 0 5"), 10, {
    columns: [5, 6],
  }],
  "an alignment whose query is a chromosome": [
    tsv("chr1 900 0 9 + t 99 0 10", "chr2 900 0 9 + t 99 5 20"),
    20,
    { columns: [6, 8, 9] },
  ],
  // Records
  "any key": [json(scenes), [2, 3], { records: "scenes.*.hits", groupBy: "*" }],
  "any key, filtered": [scenes, 3, { records: "scenes.*.hits", where: "scenes.*=b.png" }],
  "any key, pooled": [json(scenes), 4, { records: "scenes.*.hits" }, /laid over each other/],
  "records that are the members": [json({ u: { lo: 0, hi: 1 }, v: { lo: 2, hi: 4 } }), [1, 2], {
    records: "*",
    groupBy: "*",
  }],
  "a parallel list": [json(detections), [4, 16], { records: "found.bbox", groupBy: "kind" }],
  "a parallel list in objects": [[detections], 16, { records: "found.bbox", where: "kind=b" }],
  "an image_id further out": [json({ image_id: 1, annotations: [{ bbox: [1, 1, 3, 3] }] }), 9],
  // Open ends
  "an incident that is still open": [
    csv(
      "start,end",
      "2025-06-30 12:00,",
      "2025-06-02 10:00,2025-06-02 11:00",
      "2025-06-30 18:00,Unknown",
    ),
    13 * HOUR,
    JUNE,
    /clipped 2 open ends/,
  ],
  "a late open end": [
    late(
      json({ start: "2025-06-01", end: "2025-06-02" }),
      json({ start: "2025-06-30", end: null }),
    ),
    2 * DAY,
    JUNE,
    /1 open end/,
  ],
  "an end that is left out": [
    ndjson([{ start: "2025-06-30" }, { start: "2025-06-01", end: "2025-06-02" }]),
    2 * DAY,
    JUNE,
    /1 open end/,
  ],
  "an open shift": [csv("date,start,end", "2025-06-30,22:00,"), 2 * HOUR, JUNE, /1 open end/],
  "all of time": [span("-infinity", "infinity"), 30 * DAY, JUNE, /2 open ends/],
  "infinite sides": [
    csv("lo_0,lo_1,hi_0,hi_1", "-Inf,1,2,+inf"),
    8,
    { within: [0, 0, 5, 5] },
    /2 open ends/,
  ],
  "an infinite side in whole numbers": [[{ lo: 3, hi: Infinity }], 3, {
    within: [0, 5],
    discrete: true,
  }, /1 open end/],
  // Times
  "two shifts": [
    csv("date,start,end", "2025-06-02,08:00:00,16:00:00", "2025-06-03,08:00:00,16:00:00"),
    16 * HOUR,
  ],
  "a night shift in short": [
    csv("day;begin;end", "02.06.2025;21:30;5:30", "03.06.2025;5:00;6:00"),
    8.5 * HOUR,
  ],
  "a spreadsheet's shifts": [
    csv("Date,Start,End", "2025-06-02 00:00:00,9:00 AM,1:15 PM"),
    4.25 * HOUR,
  ],
  "a date as digits": [csv("date,start,end", "20250602,8:00,9:00", "20250603,8:00,9:00"), 2 * HOUR],
  "a date for each end": [
    csv("End time,End date,Start time,Start date", "8:00,2025-06-04,8:00,2025-06-02"),
    2 * DAY,
  ],
  "a start's date alone": [
    csv("start_date,start_time,duration", "2025-06-02,8:00,1:00:00", "2025-06-03,8:00,1:00:00"),
    2 * HOUR,
  ],
  "a date further out": [
    json({
      days: ["02", "03"].map((day) => ({
        date: `2025-06-${day}`,
        shifts: [{ start: "8:00", end: "9:00" }],
      })),
    }),
    2 * HOUR,
    { records: "days.shifts" },
  ],
  "a first row without times": [
    csv("date,start,end", "2025-06-01,,", "2025-06-02,8:00,9:00", "2025-06-03,8:00,9:00"),
    2 * HOUR,
    { onError: "skip" },
    /skipped line 2/,
    /in all/,
  ],
  "the hours of any day": [
    csv("date,start,end", "2025-06-02,8:00:00,9:00:00", "2025-06-03,8:30:00,10:00:00"),
    2 * HOUR,
    { within: ["0:00:00", "24:00:00"] },
  ],
  "two dates beside clock times": [
    csv("born,hired,start,end", "1990-01-01,2020-01-01,8:00:00,9:00:00"),
    HOUR,
    {},
    /stand alone/,
  ],
  "weekdays": [
    csv("day,start,end", "Mon,8:00:00,9:00:00", "Tue,8:00:00,9:00:00"),
    HOUR,
    {},
    /"day" has several/,
  ],
  ...Object.fromEntries(
    Object.entries({
      "duration (min)": 120,
      durationHours: 2 * HOUR,
      days: 2 * DAY,
      duration_min: 120,
    })
      .map(([name, seconds]) => [name, [csv(`start,${name}`, "2025-06-02 10:00,2"), seconds]]),
  ),
  "duration_ms": [csv("start,duration_ms", "2025-06-02 10:00,1500"), 1.5],
  "two units of plain numbers": [csv("start_s,duration_ms", "10,500"), 0.5],
  "one unit of plain numbers": [csv("start_ms,duration_ms", "10,500"), 500],
  "a unit on the duration alone": [csv("start,duration_ms", "10,500"), 500, {}, /one unit/],
  "whole days": [csv("start,end", "2024-02-28,2024-03-01", "2024-03-01,2024-03-02"), 4, {
    discrete: true,
  }],
  "whole days in a window": [span("2025-05-20", "2025-06-03"), 3, {
    discrete: true,
    within: ["2025-06-01", "2025-06-30"],
  }],
  "whole seconds": [span("2025-06-01", "2025-06-01 00:01"), 61, { discrete: true }],
  "a late day above 12": [
    csv("start,end", ...list(900, () => "1/2/2025,2/2/2025"), "3/13/2025,3/14/2025"),
    32 * DAY,
  ],
  "an order that a filtered row shows": [
    csv("k,start,end", "a,13/1/2025,14/1/2025", "b,1/2/2025,2/2/2025"),
    DAY,
    { where: "k=b" },
  ],
  "month first, as told": [span("03/04/25", "05/04/25"), 61 * DAY, { dates: "mdy" }],
  "digits, as told": [ndjson([{ start: 20231231, end: 20240101 }]), DAY, { dates: "ymd" }],
  "a filter on such dates": [csv("on,lo,hi", "1/2/2025,0,1", "20/1/2025,2,4"), 1, {
    where: "on>=2025-02-01",
  }],
  // Rows
  "optional tags": [tsv("q 0 5 a:1", "q 7 9 a:1 b:2 c:3") + "q\t10\t11\n", 8, { columns: [2, 3] }],
  "late optional tags": [late("q\t0\t5", "q\t7\t9\ta:1"), 7, { columns: [2, 3] }],
  "a SAM header": [
    tsv("@HD VN:1.6", "@SQ SN:c LN:99", "c 1 10 + a"),
    10,
    { format: "bed", oneBased: true, where: "chrom!=@HD,@SQ" },
  ],
  "a rule under the header": [" job | start | end\n-----+-------+-----\n a | 0 | 5\n", 5],
  "a Markdown table": [csv("| lo | hi |", "|---:|:---|", "| 1 | 5 |"), 4],
  "rules of joined files": [csv("lo hi", "-- --", "0 1", "lo hi", "-- --", "2 3"), 2],
  "a track line above GFF": [`track name="genes"\n${exons}`, 25],
  // GFF
  "two parents, filtered": [exons, 25, { where: "Parent=t2" }],
  "two parents, ruled out": [exons, 20, { where: "Parent!=t1" }],
  "two parents, grouped": [exons.repeat(50), [5, 25], { groupBy: "Parent" }],
  "a late repeated tag": [
    gff(...list(3000, () => ["1", "exon", 1, 5, 'tag "a"; tag "b";']), [
      "1",
      "exon",
      11,
      12,
      'tag "a"; tag "c";',
    ]),
    2,
    { where: "tag=c" },
  ],
  "a quote in GFF3": [gff(["1", "a", 1, 5, 'Note=3";Name=x;More=4"']), 5, { where: "Name=x" }],
  "an attribute named like a column": [
    gff(["1", "a", 1, 5, "Source=lab"], ["1", "a", 7, 8, "ID=x"]),
    5,
    { where: "Source=lab" },
  ],
  "keys in two cases": [gff(["1", "a", 1, 5, "name=x;Name=y"], ["1", "a", 7, 8, "Name=x"]), 2, {
    where: "Name=x",
  }],
  "narrowPeak": [tsv("chr1 0 5 p 0 . 3.5 1 1 2", "chr1 7 9 q 0 . 1 1 1 2"), 5, {
    where: "signalValue>2",
  }],
  "broadPeak": [named("a.broadPeak", tsv("1 0 5 p 0 . 3 9 1", "1 7 9 q 0 . 1 1 1")), 5, {
    where: "pValue>2",
  }],
});

testCases("doubts", {
  "a page's own row": [csv("k,x,y,w,h", ...words, "page,0,0,50,9"), 450, {}, /holds all.*--where/],
  "a late page's row in one group": [
    csv("g,lo,hi") + late("a,1,2", "b,0,3\na,0,5"),
    [5, 3],
    { groupBy: "g" },
    /holds all/,
  ],
  "a page with few words": [csv("k,x,y,w,h", ...words.slice(3), "page,0,0,50,9"), 450],
  "a word beyond the page": [csv("k,x,y,w,h", "page,0,0,20,9", ...words), 196],
  "a region on each chromosome": [
    tsv("chr1 0 99", "chr2 0 9", ...list(9, (i) => `chr1 ${i} 20`)),
    108,
    {},
    /holds all/,
  ],
  "a region on one chromosome": [
    tsv("chr1 0 99", "chr2 0 1", "chr2 2 3", ...list(9, (i) => `chr1 ${i} 20`)),
    101,
  ],
  "late rounding": [
    csv("start,duration") + late("0,0.5", "1700000000000000,0.3"),
    0.75,
    {},
    /rounding/,
  ],
  "rounding in a small group": [csv("g,lo,hi", "a,0,1e9", "b,1e12,1000000000000.25"), [1e9, 0.25], {
    groupBy: "g",
  }, /rounding/],
  "sides that rounding made flat": [
    csv("lo,hi", "1700000000000000001,1700000000000000009"),
    0,
    {},
    /flat/,
    /rounding/,
  ],
  "whole microseconds": [csv("ts,dur", "1700000000000000,3"), 3],
  "milliseconds of today": [span("2025-06-01T10:00:00.125Z", "2025-06-01T10:00:02.5Z"), 2.375],
  "a late second recording": [
    csv("recording,start,end") + late("a,0,5", "b,0,5"),
    5,
    {},
    /on one line; --group-by/,
  ],
  "sequences of cubes": [
    ndjson([1, 2].map((sequence_id) => ({ sequence_id, min: [0, 0, 0], max: [1, 1, 1] }))),
    1,
    {},
    /in one space/,
  ],
  "recordings with lists": [
    ndjson(["a", "b"].map((file) => ({ file, cuts: [{ lo: 0, hi: 1 }] }))),
    1,
    { records: "cuts" },
    /"file" has several/,
  ],
  "the words of sentences": [
    json({ parts: [0, 2].map((lo) => ({ words: [{ lo, hi: lo + 1 }] })) }),
    2,
    { records: "parts.words" },
  ],
  "scenes on the Earth": [csv("file,west,south,east,north", "a,0,0,1,1", "b,0,0,2,1"), 2],
  "key points": [
    "0 .5 .5 .25 .25 .5 .5 2 .5 .25 1 .25 .5 2\n",
    2 * 0.5 * 0.25 * 1 * 0.25 * 0.5 * 2,
    { layout: "xywh" },
    /whole numbers.*--columns/,
  ],
  "heights": [
    csv("lon_min,lat_min,alt_min,lon_max,lat_max,alt_max", "0,0,0,1,2,100"),
    200,
    {},
    /try: --columns lon_min,lat_min,lon_max,lat_max$/,
  ],
  "SAF": [tsv("GeneID Chr Start End Strand", "g 1 5 9 +"), 4, {}, /--one-based/],
  "BioMart": [
    csv("Gene start (bp),Gene end (bp),Chromosome/scaffold name", "5,9,X"),
    4,
    {},
    /--one-based/,
  ],
  "trials": [
    csv("values_0,values_1,params_x", "1,1,0"),
    2,
    { reference: 2 },
    /--columns values_0,values_1/,
  ],
  "trials as times": [
    csv("value,datetime_start,duration,params_x", "1,2025-06-01 10:00,0 days 00:00:03,0"),
    3,
    {},
    /trials/,
  ],
  "a spreadsheet's days": [csv("start_date,end_date", "45810,45812.5"), 2.5, {}, /in days/],
});

Deno.test("results say their unit where the axes tell it", async () => {
  const units = [
    [span("2025-06-01", "2025-06-02"), "s"],
    [span("0:00:01", "0:00:02"), "s"],
    [csv("start (s),end (s)", "0,1"), "s"],
    [span("2025-06-01", "2025-06-02"), "day", { discrete: true }],
    ["chr1 0 5\n", "bp"],
    ["chr1 0 5\n", "bp", { groupBy: "chrom" }],
    [csv("lat_min,lat_max,lon_min,lon_max", "0,1,0,1"), "deg2"],
    [json(feature({ bbox: [0, 0, 1, 1] })), "deg2"],
    [csv("west,south,east,north") + late("0,0,1,1", "500000,4000000,500100,4000100"), undefined],
    [span(0, 1), undefined],
    [csv("xmin,xmax,start,end", "0,1,2025-06-01,2025-06-02"), undefined],
  ];
  for (const [source, unit, options] of units) {
    assert.equal((await measured(source, options)).results[0].unit, unit, source.slice(0, 60));
    assert.equal((await depth(source, options))[0].unit, unit);
  }
});

Deno.test("strict refuses a doubt however late it comes, and lets information pass", async () => {
  const strict = { strict: true, onError: "skip" };
  const doubtful = [
    ["0,0,2,1\n", /only with {"accept":\["layout"\]}$/],
    [csv("x,y,w,h,angle") + late("0,0,1,1,0", "0,0,1,1,9"), /only with {"accept":\["rotation"\]}$/],
    [csv("start,duration") + late("0,0.5", "1700000000000000,0.3"), /"rounding"\]}$/],
    [csv("lo,hi", "1,1"), /"flat"\]}$/],
  ];
  for (const [source, message] of doubtful) {
    await assert.rejects(unionVolume(source, strict), { name: "InputError", message });
  }
  const informed = await measured(
    csv("Title", "k,x,y,w,h", ...words, "page,0,0,50,9", "b,NA,0,1,1"),
    strict,
  );
  assert.deepEqual([informed.volumes, informed.notes.length], [[450], 4]);
  const square = feature({
    geometry: { type: "Polygon", coordinates: [[[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]] },
  });
  assert.equal((await unionVolume([square], strict)).volume, 1);

  const union = new BoxUnion({ strict: true });
  assert.throws(() => union.add([0, 0, 2, 1]), /`layout: "corners"`/);
  await assert.rejects(union.finish(), /`layout: "corners"`/);
});

Deno.test("a record in several groups counts once in each, in every question", async () => {
  const options = { groupBy: "Parent" };
  const { results } = await measured(exons, { ...options, every: 1 });
  assert.deepEqual(results.map(({ group, boxes }) => group + boxes), [
    "t11",
    "t21",
    "t11",
    "t22",
    "t11",
    "t22",
  ]);
  const overlaps = await compare(exons, gff(["2L", "exon", 1, 12, "Parent=t2"]), options);
  assert.deepEqual(overlaps.map(({ a, b, intersection }) => [a, b, intersection]), [[5, 0, 0], [
    25,
    12,
    7,
  ]]);
  assert.deepEqual(
    (await contributions(exons, options)).map(({ group, index, volume }) => [group, index, volume]),
    [["t1", 1, 5], ["t2", 1, 5], ["t2", 2, 20]],
  );
});

Deno.test("no message offers a layout or a format that the records do not bear out", async () => {
  for (
    const rows of [
      "5,4,2,1\n",
      "1,2,3\n",
      "1,1,10,20,30,40,1,1,0.5\n",
      "0,0,1,1\n5,4,2,1\n",
      "3 4 5 6 7\n",
      "a 9 1\n",
    ]
  ) {
    for (const columns of [undefined, [2, 3]]) {
      const { message = "" } = await read(rows, { columns }).catch((error) => error);
      assert.doesNotMatch(message, /; try|--format/);
    }
  }
});
