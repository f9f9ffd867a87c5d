// What files mean. Each case has its volumes, and the notes that it earns: none unless it says so.
import assert from "node:assert/strict";
import { BoxUnion, samplePoints, unionVolume, unionVolumes } from "../../../src/mod.ts";
import { list, ndjson } from "../../support/boxes.ts";
import {
  collection,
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
import { boxvol } from "../../support/command.ts";
import { bgzip, bytesOf, read } from "../../support/reading.ts";

const genes = gff(
  ["1", "gene", 1, 90, 'gene_id "a"; note "x;y";'],
  ["1", "exon", 1, 10, 'gene_id "a"; tag "t1"; tag "t2";'],
  ["X", "exon", 1, 10, 'gene_id "a";'],
  ["1", "exon", 6, 20, 'note "gene_id z;"; gene_id "b";'],
);
const bed12 = "chr2\t10\t90\tt 1\t0\t-\t10\t90\t0\t3\t5,5,10,\t0,20,70,";
const pages = {
  title: "t",
  pages: [
    {
      id: "p",
      words: [{ id: 1, box: { l: 0, t: 0, r: 4, b: 2 } }, {
        id: 2,
        box: { l: 2, t: 0, r: 6, b: 2 },
      }],
    },
    { id: "empty", words: [] },
    { id: "q", words: [{ id: 3, box: { l: 0, t: 0, r: 1, b: 3 } }] },
  ],
};

const CASES = {
  // Numbers
  "nanoseconds": [
    csv("start,end", "1700000000000000001,1700000000000001000"),
    1024,
    {},
    /rounding/,
  ],
  "nanoseconds and a duration": [
    '{"start":1700000000000000001,"duration":512}',
    512,
    {},
    /rounding/,
  ],
  "a long side beyond 2^53": [csv("start,end", "1e18,2e18"), 1e18],

  // Tables
  "quotes in a TSV's words": [tsv("lo hi word", '0 1 "a', "3 4 b", '6 7 c"', '9 10 "'), 4],
  "two quotes in a TSV's first column": [tsv("word lo hi", '"a 0 1', 'b" 2 4'), 3],
  "quotes in two fields of a row": [tsv("a lo hi b", '"x 0 1 y"'), 1],
  "a late lone quote": [
    tsv("lo hi w") + late("0\t1\ta", '2\t3\t"b') + late("0\t1\ta", '4\t5\tc"'),
    3,
  ],
  "a TSV's field of two lines": ['w\tlo\thi\n"a\nb"\t0\t1\nc\t2\t3\n', 2],
  "records inside a CSV's quotes": [
    csv("lo,hi,w", '0,1,"a', "2,3,b", '4,5,c"'),
    1,
    {},
    /holds lines/,
  ],
  "labels with #": [csv("c,lo,hi", "#a1,0,1", "# a remark", "#b2,2,3"), 2],
  "labels with # and no header": [csv("#a,0,1", "#b,2,4"), [1, 2], { groupBy: 1 }],
  "a record commented out": [csv("c,lo,hi", "a,0,1", "# b,2,3"), 1, {}, /for a comment/],
  "only comments": ["#a\n#b\n", 0, {}, /no boxes: took 2 lines for comments/],
  "all filtered": [csv("k,lo,hi", "a,0,1"), 0, { where: "k=b" }, /filtered out 1 record/],
  "a header of two lines": [csv('lo,"a\nb",hi', "0,x,2"), 2],
  "pandas' header, joined by cat": [csv("0,1,2") + late("1.5,1.5,1.5", "0,1,2"), 0.125, {
    reference: 2,
  }, /pandas/],
  "--header no": [csv("0,1,2", "2.5,2.5,2.5"), 6, { reference: 3, header: "no" }],
  "--header yes": [csv("10,20", "1,2"), 1, { header: true }],
  "0,1 above decimals": [csv("0,1", "2.5,3"), 1.5, {}, /--header yes/],
  "free pairs": [
    csv("xmin,xmax,min_score,max_score", "0,2,0,3"),
    6,
    {},
    /"min_score"\/"max_score" for an axis/,
  ],
  "columns in a dictionary": [json({ start: [0, 4], end: [1, 6] }), 2, {}, /columns of many/],
  "points as corners": [json({ min: { x: 0, y: 0 }, max: { y: 3, x: 2 } }), 6],
  "flattened names": [csv("bbox.x,bbox.y,bbox.width,bbox.height", "5,5,2,3"), 6],
  "two units": [csv("start (s),end (ms)", "0,5"), 5, {}, /one unit/],
  // Filters and groups
  "either, and": [csv("k,s,lo,hi", "a,1,0,1", "b,2,2,4", "c,3,5,9", "b,0,,"), 3, {
    where: ["k=a,b", "s>0"],
  }],
  "not": [csv("k,lo,hi", "a,0,1", "b,2,4"), 2, { where: "k!=a" }],
  "equal numbers": [csv("k,lo,hi", "5.0,0,1", "05,2,4", "5,5,9"), 5, { where: "k=5" }],
  "truth as Python writes it": [csv("ok,lo,hi", "True,0,1", "False,2,4"), 1, { where: "ok=true" }],
  "a late value that is no number": [
    csv("s,lo,hi") + late("1,0,1", "NA,2,4"),
    1,
    { where: "s>0" },
    /no number/,
  ],
  "a key that turns up late": [late('{"lo":0,"hi":1}', '{"k":1,"lo":2,"hi":4}'), 2, {
    where: "k=1",
  }],
  "a bound in time": [csv("start,end", "2024-01-01,2024-01-02", "2024-02-01,2024-02-03"), 172800, {
    where: "start>=2024-02-01",
  }],
  "a field with a comma": [csv('"a,b",a,b,lo,hi', "x,1,1,0,1", "x,2,2,2,3"), 2, { groupBy: "a,b" }],
  // Genomes
  "chromosomes in a .tsv": [named("a.tsv", tsv("chrom start end", "a 0 7", "b 0 7")), 14],
  "BED in a .csv": [named("a.csv", csv("chr1,0,7", "chr2,0,7")), 14],
  "another table in a .bed": [named("a.bed", tsv("id chr start end", "x 1 0 7", "y 2 0 7")), 14],
  "GRanges": [csv("seqnames,start,end,width", "1,1,10,10", "2,1,10,10"), 18, {}, /--one-based/],
  "GRanges, told": [csv("seqnames,start,end,width", "1,1,10,10", "2,1,10,10"), 20, {
    oneBased: true,
  }],
  "a transcript's span": [
    tsv("name chrom txStart txEnd cdsStart cdsEnd exonStarts", "n chr1 0 9 2 4 0,5,"),
    9,
  ],
  "thousands in positions": [tsv("chr start end", "1 5 2,000"), 1995],
  "German thousands in positions": [tsv("chr start end", "1 1.000 2.000"), 1000],
  "a chosen pair": [tsv("chrom start end a b", "c1 0 9 2 4", "c2 0 9 2 4"), 4, {
    columns: ["a", "b"],
  }],
  "a chromosome under another name": [
    csv("ref,start,end", "chr1,0,5", "chr2,0,5"),
    5,
    {},
    /"ref" is ignored/,
  ],
  "two spellings of a chromosome": ["chr1 0 5\n1 0 5\n", 10, {}, /two chromosomes/],
  "one-based points": ["chr1 5 5\nchr1 9 9\n", 0, {}, /flat.*--one-based/],
  "BED with numbers after it": ["chr1 0 10 500\nchr1\t20 30\t4\n", 20],
  "BED by strand": ["chr1\t0\t5\ta b\t0\t+\nchr2\t0\t5\tc\t0\t+\nchr1\t0\t3\td\t0\t-\n", [10, 3], {
    groupBy: "strand",
  }],
  "whole bgzip": [bgzip("chr1\t0\t5\n", "chr2\t0\t5\n", ""), 10],
  "BEDPE": [tsv("chr1 0 10 chr2 5 20 pair 0 + -"), 10, {}, /fields 4 to 6 hold a second interval/],
  "two BED records a line": [tsv("chr1 0 10 a chr1 5 20 b"), 10, {}, /fields 5 to 7/],
  "BED named after chromosomes": [tsv("chr1 0 10 chr1 0 +"), 10],
  "an interval list": [tsv("chr1 1 10 + exon1", "chr2 4 9 - ."), 14, {}, /Picard.*--one-based/],
  "an interval list, one-based": [tsv("chr1 1 10 + a", "chr2 4 9 - ."), 16, { oneBased: true }],
  "BED with a strand for a name": [tsv("chr1 1 10 + 7", "chr2 4 9 - 3"), 14],
  "BED with a strand for a name, from 0": [tsv("chr1 1 10 + a", "chr2 0 9 - b"), 18],
  "late BED12": [late("chr1\t0\t5", bed12), 85, {}, /--blocks/],
  "blocks": [csv(bed12, bed12), 20, { blocks: true }],
  "GTF": [genes, 100],
  "GTF by gene": [genes, [20, 15], { where: "type=exon", groupBy: "gene_id" }],
  "GTF by a repeated tag": [genes.repeat(3), 10, { where: "tag=t1,t2" }],
  "GFF3 with sequences": [
    `##gff-version 3\n${gff(["c", "a", 1, 4, "Name=a%2Cb"])}##FASTA\n>c\nACGT\n`,
    4,
    { where: "Name=a,b" },
  ],
  // Pictures
  "centres": [csv("centre_x,centre_y,w,h", "2,2,4,4", "4,2,2,2"), 18],
  "centres by layout": [csv("2,2,4,4", "4,2,2,2"), 18, { layout: "cxcywh" }],
  "YOLO": ["3 .5 .5 .5 .5\n1 .25 .5 .5 .5 .9\n", [0.25, 0.25], {
    format: "yolo",
    groupBy: "class",
  }],
  "YOLO in several files": [
    [new File(["0 .5 .5 1 1"], "a"), new File(["0 .5 .5 1 1"], "b")],
    1,
    { format: "yolo" },
    /--per-file/,
  ],
  "a late rotation": [
    csv("x,y,w,h,angle") + late("0,0,1,2,0.0", "0,0,1,2,30"),
    2,
    {},
    /"angle" is not always 0/,
  ],
  "a late second page": [
    late(
      json({ page: 1, x0: 0, y0: 0, x1: 2, y1: 1 }),
      json({ page: 2, x0: 0, y0: 0, x1: 2, y1: 1 }),
    ),
    2,
    {},
    /"page" has several/,
  ],
  "one page, kept by a filter": [csv("page,x0,y0,x1,y1", "1,0,0,2,1", "2,0,0,5,5"), 2, {
    where: "page=1",
  }],
  "a late bbox_mode": [
    late(json({ bbox: [1, 1, 2, 2], bbox_mode: 1 }), json({ bbox: [5, 5, 6, 6], bbox_mode: 0 })),
    5,
  ],
  "a span beside a bbox": [
    json({ image_id: 1, bbox: [0, 0, 2, 3], t_start: 0, t_end: 9 }),
    6,
    {},
    /for no axis/,
  ],
  "y from both edges": [csv("x0,x1,top,bottom,y0,y1", "0,2,0.1,0.4,9.6,9.9"), 0.6],
  "the one list": [json(pages), 13, {}, /records from "pages.words"/, /several lists "words"/],
  "by page": [json(pages, null, 1), [12, 3], { records: "pages.words", groupBy: "pages.id" }],
  "by a page's place": [ndjson([pages]), 3, { records: "pages.words", where: "pages=3" }],
  "a page a line": [ndjson(pages.pages), 12, { records: "words", where: "id<3" }],
  "a document as an object": [pages, [12, 3], { records: ".pages[].words", groupBy: "pages" }],
  "boxes inside a box": [
    json({ x0: 0, y0: 0, x1: 9, y1: 9, words: pages.pages[0].words }),
    81,
    {},
    /--records/,
  ],
  "a list of lists of numbers": [json({ boxes: [[0, 0, 2, 1], [4, 0, 6, 1]] }), 4, {
    layout: "corners",
  }, /"boxes"/],
  // Maps
  "zoom levels": [json(collection(feature({ minzoom: 1, maxzoom: 9, bbox: [0, 0, 3, 1] }))), 3],
  "a late crossing": [
    late(json(feature({ bbox: [0, 0, 1, 1] })), json(feature({ bbox: [170, 0, -175, 2] }))),
    31,
  ],
  "a crossing in a table": [csv("west,east,south,north", "170,-175,0,2"), 30],
  "a crossing that may be a slip": [
    csv("lon_min,lon_max,lat_min,lat_max", "170,-175,0,2"),
    30,
    {},
    /antimeridian/,
  ],
  "geometries": [
    json(collection(
      feature({}),
      feature({
        geometry: {
          type: "GeometryCollection",
          geometries: [
            { type: "Point", coordinates: [0, 0, 7] },
            { type: "MultiLineString", coordinates: [[[1, 1], [3, 2]]] },
          ],
        },
      }),
    )),
    6,
    {},
    /no geometry/,
    /counts as its bounding box/,
  ],
  "a late collection": [
    late(
      json(feature({ bbox: [0, 0, 1, 1] })),
      json({ ...collection(feature({ bbox: [2, 2, 3, 4] })), bbox: [0, 0, 9, 9] }),
    ),
    3,
  ],
  "a property first": [
    ndjson(list(4, (i) => feature({ id: i, bbox: [i, 0, i + 1, 1], properties: { id: i % 2 } }))),
    [2, 2],
    { groupBy: "id" },
  ],
  "a sequence of long texts": [
    list(2, (i) => `\x1e${json(feature({ bbox: [i, 0, i + 1, 1] }), null, 1)}\n`).join(""),
    2,
  ],
  "flat on one axis": [
    json(feature({ bbox: [0, 0, 5, 1, 1, 5] })),
    0,
    {},
    /footprint/,
    /flat on axis 3/,
  ],
  // Times
  "zones": [
    csv(
      "from,to",
      "2024-06-30 23:00+0200,2024-06-30T21:30:00Z",
      "2024-06-30T21:15:00 UTC,2024-06-30T17:00-05",
    ),
    3600,
  ],
  "a leap day": [csv("begin;end", "2024-02-28;2024-03-01"), 172800],
  "subtitles": [tsv("start end", "0:00:01,250 00:00:02,000", "100:00:00 100:00:01"), 1.75],
  "a duration": [csv("start_time,duration", "2024-01-01T00:00Z,0:01:00"), 60],
  "a duration without a unit": [
    csv("start,duration", "2024-01-01T00:00Z,30"),
    30,
    {},
    /as seconds/,
  ],
  "dates from a program": [[{ start: new Date(-1500), end: new Date(1e3) }], 2.5],
  "dates as numbers": [csv("date_start,date_end", "20231231,20240101"), 8870, {}, /--dates ymd/],
  // Fronts
  "directions": [csv("gain,cost", "3,4", "1,1"), 6, {
    reference: [0, 5],
    directions: ["max", "min"],
  }],
  "failed runs": [csv("Inf,Inf", "1,1", "1,inf"), 1, { reference: 2 }, /2 of 3 points/],
  "comments of optimisers": ["% a\n1 1\n// b\n0 0\n", [1, 4], { reference: 2 }],
  "sets in a .tsv": [named("a.tsv", "1\t1\n\n0\t0\n"), [1, 4], { reference: 2 }],
  "a late blank line": [csv("a,b") + late("1,1", "\n0,1"), 2, { reference: 2 }, /--format sets/],
  "text left out": [csv("name,a,b", "x,1,1"), 1, { reference: [2, 2] }, /"name" is text/],
  "a counter among the objectives": [
    csv("run,a,b", "1,1,1"),
    1,
    { reference: 2 },
    /objectives are "run"/,
  ],
};

testCases("the meaning of", CASES);

const all = (source, options) => Array.fromAsync(unionVolumes(source, options));

Deno.test("a record of several boxes counts once, also for running results", async () => {
  const results = await all(csv(bed12, bed12, bed12), { blocks: true, every: 2 });
  assert.deepEqual(results.map(({ boxes, volume }) => [boxes, volume]), [[2, 20], [3, 20]]);
});

Deno.test("each file gets its results, an empty one too, against one automatic reference", async () => {
  const files = ["0 10\n\n5 5\n", "", "10 0\ninf 0\n"].map((text, i) =>
    new File([text], `${i}.dat`)
  );
  const results = await all(files, { perFile: true, reference: "auto" });
  assert.deepEqual(
    results.map(({ file, group, volume }) => [file, group, volume]),
    [["0.dat", 1, 11], ["0.dat", 2, 36], ["1.dat", undefined, 0], ["2.dat", 1, 11]],
  );
  assert.deepEqual(results[2].reference, [11, 11]);
  const union = new BoxUnion({ reference: "auto", maximize: true }).add([0, 10]).add([10, 0]);
  assert.deepEqual([(await union.finish()).volume], [21]);
  assert.equal((await all([new File([], "a")], { perFile: true }))[0].file, "a");
});

Deno.test("a point of a group on chromosomes says both", async () => {
  const options = { count: 40, where: "type=exon", groupBy: "gene_id", seed: 1 };
  const points = await Array.fromAsync(samplePoints(genes, options));
  assert.deepEqual(
    new Set(points.map(({ group, chrom }) => group + chrom)),
    new Set(["a1", "aX", "b1"]),
  );
});

Deno.test("repeated options add up, or say which one counts", async () => {
  const table = csv("a,b,lo,hi", "x,1,0,1", "x,2,0,2", "y,1,0,3");
  const { records } = await boxvol([
    "--group-by",
    "a",
    "--group-by",
    "b",
    "--where",
    "a=x",
    "--where",
    "lo=0",
  ], table);
  assert.deepEqual(records.map(({ group, volume }) => [group, volume]), [[["x", "1"], 1], [[
    "x",
    "2",
  ], 2]]);
  assert.match(
    (await boxvol(["--columns", "b,hi", "--columns", "lo,hi"], table)).err,
    /only "lo,hi" counts/,
  );
});

Deno.test("a program's sources follow the rules of files", async () => {
  const volume = async (source, options) => (await unionVolume(source, options)).volume;
  assert.equal(await volume([["c", "lo", "hi"], ["#f00", "0", "1"], ["# 1", 2, 4]]), 3);
  assert.equal(await volume([["chr1", "0", "5"], ["chr2", "0", "5"]]), 10);
  assert.equal(await volume([{ lo: "1.000", hi: "1.002" }], { decimal: "comma" }), 2);
  assert.equal(await volume([bytesOf("lo,hi\n0,").buffer, new DataView(bytesOf("3\n").buffer)]), 3);
  for (const Type of [Float32Array, Int32Array, Uint16Array]) {
    const numbers = Type.of(0, 0, 2, 2, 1, 1, 3, 3);
    assert.equal(await volume(numbers, { dimensions: 2 }), 7);
    assert.equal(await volume([numbers], { dimensions: 2 }), 7);
    await assert.rejects(volume(numbers), /dimensions/);
  }
  const rows = [["a", 1, 2], ["b", 3, 5], ["Total", 4, 7]].map(([name, lo, hi]) => ({
    name,
    lo,
    hi,
  }));
  for (const source of [rows, new Set(rows), ndjson(rows)]) {
    await assert.rejects(volume(source), /is the total/);
  }
});

Deno.test("the common forms are read by the scanner, not the parser", async () => {
  const forms = [
    ["start,end", (i) => `2024-03-${10 + i % 9}T10:00:00.${i}+01:00,2025-01-01 00:00Z`],
    ["", (i) => json({ start: `0:00:${10 + i % 50}`, duration: i })],
    ["cx,cy,w,h,image", (i) => `${i},1,2,3,${i >> 3}`],
    [
      "",
      (i) => gff([i % 3, i % 2 ? "exon" : "gene", 1, i + 1, `ID=${i};Parent=g${i % 7}`]).trim(),
      { where: "type=exon", groupBy: "Parent" },
    ],
    [
      "",
      (i) =>
        json(
          feature({
            bbox: [0, 0, i, 1],
            properties: { n: `${i}` },
            geometry: { type: "Point", coordinates: list(i % 5, () => 1) },
          }),
        ),
    ],
    ["", (i) => json({ chrom: i % 5, start: i, end: i + 2 })],
    ["", (i) => json({ s: i % 9 ? i / 10 : null, k: `${i % 2}a`, lo: i % 9 ? 0 : null, hi: 1 }), {
      where: ["s>=50", "k=1a"],
    }],
    ["a,b,lo,hi", (i) => `${i % 7},"x, ${i % 3}",0,1`, { groupBy: "a,b" }],
    ["", (i) => `chr${1 + i % 3}\t${i}\t${i + 9}\tname ${i}\t0\t+`],
    ["", (i) => json({ words: list(9, (k) => ({ lo: i, hi: i + k })) }), { records: "words" }],
  ];
  for (const [header, line, options] of forms) {
    const { parsed, rows } = await read(csv(header, ...list(3000, line)), options);
    assert.ok(rows.length > 900 && parsed < 15, `${parsed} of ${line(1)}`);
  }
});

const lasting = (duration) => csv("start,duration", `2024-03-01 10:00,${duration}`);

testCases("spellings and units:", {
  "microseconds": [csv("start_us,duration", "0,1.5µs", "10,1.5μs", "20,1.5us"), 4.5],
  "many nanoseconds": [lasting("3000000000ns"), 3],
  "days before a clock": [lasting("1.02:03:04"), 93_784],
  "a date with dots and spaces": [csv("start,end", "13. 05. 2024 6:00,13. 05. 2024 7:30"), 5400],
  "a clock beside milliseconds": [csv("start_ms,length") + late("0,00:01:30", "1000,90s"), 91_000, {
    columns: ["start_ms", "length"],
  }],
  "a clock beside a start that is no date": [
    csv("start,duration", "1700000000000,90s"),
    90,
    {},
    /\(ms\)/,
  ],
  "names after regions": [csv("chr1:101-200:A1", "chr2:1-50(B 2)"), 150],
  "an object in a cell": [csv("id,bbox", `a,"{'x': 1, 'y': 1, 'width': 4, 'height': 5}"`), 20],
  "words of a header in records": [
    csv("id,a,b,from,to", "1,0,2,low,high", "2,5,6,start,end"),
    3,
    { columns: [2, 3] },
  ],
  "ranges one apart": [csv("lo,hi", "0,255", "256,511", "512,767"), 765, {}, /--discrete includes/],
  "two ranges one apart": [csv("lo,hi", "0,2", "3,5"), 4],
  "a segment table": [
    tsv("ID chrom loc.start loc.end seg.mean", "s 1 101 200 0.1"),
    99,
    {},
    /one-based/,
  ],
});

Deno.test("subtitles, calendars and TextGrids are refused by name", async () => {
  const files = {
    SRT: "1\r\n00:00:01,000 --> 00:00:03,000\r\nGood day\r\n",
    WebVTT: "WEBVTT\n\n00:01.000 --> 00:03.000\nGood day\n",
    iCalendar: "BEGIN:VCALENDAR\nEND:VCALENDAR\n",
    Praat: 'File type = "ooTextFile"\nObject class = "TextGrid"\n',
  };
  for (const [name, text] of Object.entries(files)) {
    await assert.rejects(measured(text), new RegExp(name));
  }
});
