// A doubt comes from the file's own evidence, and the same file without that evidence has none.
import assert from "node:assert/strict";
import { InputError } from "boxvol";
import { list, ndjson } from "../../support/boxes.ts";
import { csv, json, measured, testCases, tsv } from "../../support/cases.ts";

const detections = (...boxes) =>
  json({
    image: { width: 100, height: 80 },
    predictions: boxes.map(([x, y, width, height]) => ({ x, y, width, height })),
  });
const segments = (step) =>
  tsv("chrom start end", ...list(6, (i) => `7 ${10 * i + step} ${10 * i + 10}`));
const runs = (start) =>
  csv("start,end", "2025-02-03T08:00:00Z,2025-02-03T09:00:00Z", `${start},2025-02-03T08:30:00Z`);
const DAY = ["2025-02-03T00:00:00Z", "2025-02-04T00:00:00Z"];
const FRAMED = { groupBy: "scan", frame: ["W", "H"] };
const words = (...pages) =>
  ndjson(pages.map((page) => ({ meta: { source_page_no: page }, x0: 0, y0: 0, x1: 3, y1: 2 })));

testCases("evidence:", {
  "depth before height": [csv("x,y,z,w,d,h", "0,0,0,2,3,5"), 30, {}, /--columns/],
  "height before depth": [csv("x,y,z,w,h,d", "0,0,0,2,3,5"), 30],

  "boxes fit their image only as centres": [detections([80, 60, 40, 40], [10, 10, 20, 20]), 2000, {
    records: "predictions",
  }, /cxcywh/],
  "boxes fit their image as corners": [detections([50, 30, 40, 40], [10, 10, 20, 20]), 2000, {
    records: "predictions",
  }],

  "shares in a frame of pixels": [
    csv("scan,W,H,x0,y0,x1,y1", "a,640,480,0,0,0.5,1"),
    0.5,
    FRAMED,
    /--within/,
  ],
  "percentages in a frame of pixels": [
    csv("scan,W,H,x0,y0,x1,y1", "a,6400,4800,0,0,50.5,100"),
    5050,
    FRAMED,
    /--within/,
  ],
  "pixels in a frame of pixels": [
    csv("scan,W,H,x0,y0,x1,y1", "a,640,480,0,0,320,480"),
    153_600,
    FRAMED,
  ],

  "variables beside objectives": [csv("x1,x2,f1,f2", "0,0,1,1"), 4, { reference: 2 }, /--columns/],
  "objectives alone": [csv("f1,f2", "1,1"), 1, { reference: 2 }],

  "segments one apart": [segments(1), 54, {}, /--one-based/],
  "segments that touch": [segments(0), 60],

  "the epoch as a start": [
    runs("1970-01-01T00:00:00Z"),
    Date.parse("2025-02-03T09:00Z") / 1000,
    {},
    /--where|--within/,
  ],
  "the epoch, clipped by a window": [runs("1970-01-01T00:00:00Z"), 9 * 3600, { within: DAY }],
  "an ordinary start": [runs("2025-02-03T07:00:00Z"), 7200],

  "several pages in a nested field": [words(1, 2), 6, {}, /source_page_no.*--group-by/],
  "one page in a nested field": [words(1, 1), 6],
});

testCases("spellings:", {
  "durations with units": [
    csv(
      "start,duration",
      ...["45s", "2m 5s", "1h30m", "250ms", "2d"].map((text, i) =>
        `2025-0${i + 1}-01T00:00:00,${text}`
      ),
    ),
    45 + 125 + 5400 + 0.25 + 172_800,
  ],
  "regions are one-based": [tsv("chrX:1,001-2,000 a", "chrX:2001-2001 b", "chrY:5-6 c"), 1003],
  "suffixes of RFC 9557": [
    csv(
      "start,end",
      "2025-01-01T00:00:00Z[u-ca=hebrew],2025-01-01T02:00:00+01:00[!Europe/Oslo][u-ca=roc]",
    ),
    3600,
  ],
  "an outline and its group in one object": [
    [1, 2].map((page) => ({ meta: { page, points: [[0, 0], [3, 0], [3, page], [0, page]] } })),
    [3, 6],
    { layout: "outline", groupBy: "meta.page" },
  ],
});

Deno.test("a table whose only column is its group is refused", () =>
  assert.rejects(measured(csv("g", "a"), { groupBy: "g", layout: "outline" }), InputError));
