// `--globe` and `--frame`.
import assert from "node:assert/strict";
import {
  compare,
  contributions,
  depth,
  gaps,
  merge,
  samplePoints,
  unionVolume,
  unionVolumes,
} from "../../../src/mod.ts";
import { bruteForce, list, ndjson, randomOf } from "../../support/boxes.ts";
import { csv, json, late, measured, named, testCases } from "../../support/cases.ts";
import { parquetOf } from "../../support/parquet.ts";
import { merge as mergeShards, sampleAll, shardedVolume, strikeAll } from "../../support/shards.ts";
import { assertChiSquare, assertClose } from "../../support/statistics.ts";

const all = Array.fromAsync.bind(Array);
const globe = true;
const map = (...rows) => csv("west,south,east,north", ...rows);

/** By Simpson's rule over the two radii of curvature, in the angle from the nearer pole. */
function areaOf(west, south, east, north) {
  if (south < 0 && north > 0) return areaOf(west, south, east, 0) + areaOf(west, 0, east, north);
  const [a, b] = [6378.137, 6356.752314245179];
  const radians = Math.PI / 180;
  const from = (90 - Math.max(north, -south)) * radians;
  const step = (north - south) * radians / 2000;
  let sum = 0;
  for (let i = 0; i <= 2000; i++) {
    const [cosine, sine] = [Math.sin(from + i * step), Math.cos(from + i * step)];
    const norm = Math.hypot(a * cosine, b * sine);
    const [meridian, parallel] = [(a * b) ** 2 / norm ** 3, a * a * cosine / norm];
    sum += (i % 2000 === 0 ? 1 : 2 + 2 * (i % 2)) * meridian * parallel;
  }
  return sum * step / 3 * (east - west) * radians;
}

Deno.test("areas agree with an integration of the ellipsoid to nine digits, anywhere", async () => {
  const random = randomOf("areas");
  const boxes = [
    [-180, -90, 180, 90],
    ...[1e-3, 1e-6, 1e-9].flatMap((
      size,
    ) => [[0, 90 - size, 1, 90], [0, -90 + size, 1, -90 + 2 * size]]),
    [0, -5e-5, 1e-4, 5e-5],
    ...list(600, (i) => {
      const size = i % 2 ? 1e-4 : 40 * random();
      const [west, south] = [360 * random() - 180, (180 - size) * random() - 90];
      return [west, south, west + size, south + size];
    }),
  ];
  const records = boxes.map(([west, south, east, north], id) => ({ id, west, south, east, north }));
  const results = await all(unionVolumes(records, { globe, groupBy: "id" }));
  boxes.forEach((box, i) => assertClose(results[i].volume, areaOf(...box), 1e-9));
  assert.equal(results[0].unit, "km2");
});

/** Whole degrees. Some cross the equator or an edge, and some count from 0 to 360. */
function scenes(seed, count) {
  const random = randomOf(seed);
  const below = (limit) => Math.floor(limit * random());
  return list(count, () => {
    const [west, south] = [below(540) - 180, below(120) - 90];
    const east = west + 1 + below(120);
    const isWrapped = east > 180 && west <= 180 && below(2) === 0;
    return { west, south, east: isWrapped ? east - 360 : east, north: south + 1 + below(60) };
  });
}

const has = ({ west, south, east, north }, lon, lat) =>
  south <= lat && lat < north && (lon - west + 720) % 360 < ((east - west + 720) % 360 || 360);
const ROWS = list(180, (row) => areaOf(0, row - 90, 1, row - 89));

/** The area of the cells of one degree for which `test` holds. */
const areaWhere = (test) =>
  ROWS.reduce(
    (sum, area, row) =>
      sum + area * list(360, (lon) => lon).filter((lon) => test(lon, row - 90)).length,
    0,
  );
const countAt = (boxes, lon, lat) => boxes.filter((box) => has(box, lon, lat)).length;

Deno.test("every method, question and shard measures on the globe, in any window", async () => {
  const windows = [undefined, [-30, -40, 100, 50], [150, -60, -120, 20], [100, -9, 300, 80], [
    350,
    -50,
    40,
    9,
  ]];
  for (const [seed, within] of windows.entries()) {
    const boxes = scenes(seed, 14);
    const [west, south, east, north] = within ?? [-180, -90, 180, 90];
    const inside = (test) =>
      areaWhere((x, y) => has({ west, south, east, north }, x, y) && test(x, y));
    const area = inside((x, y) => countAt(boxes, x, y) > 0);
    const options = { globe, within, seed, epsilon: 0.05, delta: 1e-4 };
    for (const method of ["exact", "classes", "stream", "karp-luby"]) {
      const result = await unionVolume(boxes, { ...options, method });
      assertClose(result.volume, area, method === "exact" ? 1e-9 : 0.05);
      assert.equal(result.boxes, boxes.length);
      if (within) assertClose(result.window, inside(() => true), 1e-9);
    }
    const [a, b] = [boxes.slice(0, 7), boxes.slice(7)];
    assertClose((await shardedVolume([a, b], options)).volume, area, 0.05);

    const exactly = { globe, within };
    const [{ onlyA }] = await compare(a, b, exactly);
    assertClose(onlyA, inside((x, y) => countAt(a, x, y) > 0 && !countAt(b, x, y)), 1e-9);
    const [once] = await depth(boxes, exactly);
    assertClose(once.volume, inside((x, y) => countAt(boxes, x, y) === 1), 1e-9);
    const parts = await contributions(boxes, exactly);
    assert.equal(parts.length, boxes.length);
    assertClose(parts.reduce((sum, { volume }) => sum + volume, 0), once.volume, 1e-9);

    const sumOf = (pieces) => pieces.reduce((sum, { min, max }) => sum + areaOf(...min, ...max), 0);
    const covered = await all(merge(boxes, exactly));
    assertClose(sumOf(covered), area, 1e-9);
    assertClose((await unionVolume(ndjson(covered), exactly)).volume, area, 1e-9);
    if (within) {
      assertClose(
        sumOf(await all(gaps(boxes, exactly))),
        inside(() => true) - area,
        1e-9,
      );
    }
  }
});

Deno.test("points on the globe are uniform by area, and in the input's degrees", async () => {
  const bands = [-40, -10, 0, 15, 30, 50, 70, 85, 90];
  const counts = list(bands.length - 1, () => 0);
  const options = { globe, count: 40_000, seed: 1 };
  for await (
    const { point: [lon, lat] } of samplePoints(map("170,-40,190,60", "170,20,190,90"), options)
  ) {
    assert.ok(lon >= 170 && lon < 190);
    counts[bands.findLastIndex((south) => south <= lat)]++;
  }
  assertChiSquare(counts, counts.map((_, i) => areaOf(0, bands[i], 1, bands[i + 1])));
});

Deno.test("pieces on the globe have the longitude first, and keep 0 to 360", async () => {
  const pacific = csv("lat_min,lat_max,lon_min,lon_max", "-0.1,0.1,170,190", "-0.1,0.1,200,210");
  assert.deepEqual(await all(gaps(pacific, { globe })), [{ min: [190, -0.1], max: [200, 0.1] }]);
  assert.equal((await all(merge(pacific, { globe }))).length, 2);
});

Deno.test("shards with and without --globe are never joined", async () => {
  const shards = [map("0,0,1,1"), map("0,0,2,2")];
  const [flat, round] = await Promise.all(
    [{}, { globe }].map((more) => sampleAll(shards, { seed: 1, ...more })),
  );
  await assert.rejects(strikeAll(shards, [flat[0], round[1]]), /differ in globe/);
  await assert.rejects(strikeAll(shards, round), /not the boxes/);
  const strikes = [await strikeAll(shards, flat), await strikeAll(shards, round, { globe })];
  await assert.rejects(mergeShards([strikes[0][0], strikes[1][1]]), /differ in globe/);
  assert.equal((await mergeShards(strikes[1])).unit, "km2");
});

const LAT_FIRST = csv("lat_min,lat_max,lon_min,lon_max", "0,30,0,10");
testCases("on the globe,", {
  "unnamed axes are longitude and latitude": ["0,0,10,30", areaOf(0, 0, 10, 30), {
    globe,
    layout: "corners",
  }],
  "a window has the longitude first": [LAT_FIRST, areaOf(0, 0, 5, 20), {
    globe,
    within: [0, 0, 5, 20],
  }, /longitude first/],
  "files may differ in their order": [
    [...named("a.csv", LAT_FIRST), ...named("b.csv", map("5,0,20,30"))],
    areaOf(0, 0, 20, 30),
    { globe },
  ],
  "longitudes to 360 cross the prime meridian": [
    map("350,0,10,1", "-5,0,20,1"),
    areaOf(0, 0, 30, 1),
    { globe },
  ],
  "more than a turn counts once": [map("-180.5,0,180.5,1"), areaOf(0, 0, 360, 1), { globe }],
  "a further axis multiplies": [
    csv("start,end,west,south,east,north", "0,3,0,0,1,1"),
    3 * areaOf(0, 0, 1, 1),
    { globe },
    /took "start"/,
  ],
});

const PAGES = "page,width,height,x0,y0,x1,y1";
const framed = { groupBy: "page", frame: ["width", "height"] };
const coco = (images, annotations) => json({ annotations, images });
const IMAGES = [{ id: 7, width: 10, height: 10 }, { id: 8, width: 4, height: 5 }];
const byImage = { groupBy: "image_id", frame: ["width", "height"] };
const fractionsOf = async (source, options) =>
  (await measured(source, options)).results.map(({ group, fraction }) => [group, fraction]);

Deno.test("each group is clipped to its own frame, by every route", async () => {
  const random = randomOf("frames");
  const below = (limit) => Math.floor(limit * random());
  const records = list(5000, () => {
    const [page, x0, y0] = [below(300), below(30) - 5, below(30) - 5];
    return {
      page,
      width: 5 + page % 17,
      height: 9 + page % 5,
      x0,
      y0,
      x1: x0 + below(9),
      y1: y0 + below(9),
    };
  });
  const pages = [...Map.groupBy(records, ({ page }) => page).values()];
  const expected = pages.map((own) => {
    const [{ page, width, height }] = own;
    const boxes = own.map(({ x0, y0, x1, y1 }) => ({
      min: [Math.max(x0, 0), Math.max(y0, 0)],
      max: [Math.min(x1, width), Math.min(y1, height)],
    }));
    return [page, bruteForce(boxes) / (width * height)];
  });
  const nested = pages.map(([{ page, width, height }], i) => ({
    ...{ page, width, height },
    words: pages[i].map(({ x0, y0, x1, y1 }) => ({ x0, y0, x1, y1 })),
  }));
  const files = { "flat.ndjson": ndjson(records), "nested.ndjson": ndjson(nested) };
  const parquets = await parquetOf(
    Object.keys(files).map((name) => `FROM '$FOLDER/${name}'`),
    files,
  );
  const table = csv(PAGES, ...records.map((record) => Object.values(record)));
  for (const source of [records, table, json({ nested }), ...Object.values(files), ...parquets]) {
    const found = await fractionsOf(source, framed);
    assert.deepEqual(found.map(([page]) => +page), expected.map(([page]) => page));
    found.forEach(([, fraction], i) => assertClose(fraction, expected[i][1]));
  }
});

Deno.test("COCO's frames are its images, and each image gets a result", async () => {
  const truth = coco(IMAGES, [{ image_id: 8, bbox: [2, 0, 9, 5] }]);
  for (const source of [truth, [JSON.parse(truth)]]) {
    assert.deepEqual(await fractionsOf(source, byImage), [[8, 0.5], [7, 0]]);
  }
  assert.deepEqual(await fractionsOf(coco(IMAGES, []), byImage), [[7, 0], [8, 0]]);
  assert.deepEqual(await all(gaps(truth, byImage)), [
    { group: 8, min: [0, 0], max: [2, 5] },
    { group: 7, min: [0, 0], max: [10, 10] },
  ]);
  const found = json([{ image_id: 7, bbox: [0, 0, 20, 5] }]);
  const comparisons = await compare(truth, found, byImage);
  assert.deepEqual(comparisons.map(({ a, b, window }) => [a, b, window]), [[10, 0, 20], [
    0,
    50,
    100,
  ]]);
});

testCases("a frame", {
  "may be corners that are named like coordinates": [
    csv("page_x0,page_y0,page_x1,page_y1,x0,y0,x1,y1", "1,1,3,3,0,0,2,9"),
    2,
    { frame: ["page_x0", "page_y0", "page_x1", "page_y1"] },
  ],
  "may be times, and clips an open end": [
    csv("from,to,start,end", "2024-03-01,2024-03-02,2024-03-01 23:00,"),
    3600,
    { frame: ["from", "to"] },
    /clipped 1 open end/,
  ],
  "of sizes has so many integer points": [csv("size,lo,hi", "10,5,20"), 5, {
    frame: ["size"],
    discrete: true,
  }],
  "may be spelled in two ways": [csv("size,lo,hi", "10,0,1", "10.0,9,12"), 2, { frame: ["size"] }],
  "may cross the antimeridian": [
    csv("a,b,c,d,west,south,east,north", "179,0,-179,1,-180,0,180,9"),
    areaOf(0, 0, 2, 1),
    { frame: ["a", "b", "c", "d"], globe },
  ],
});

Deno.test("what is not on the globe, or is no frame, is refused with its cause", async () => {
  const refusals = [
    [
      map() + late("0,0,1,1", "0,0,1,90.5"),
      { globe },
      /line 3002, field "north": 90.5 is beyond ±90/,
    ],
    [map("5e5,0,6e5,1"), { globe }, /500000 is beyond ±540, where no longitude is/],
    ["lo,hi\n0,1", { globe }, /no axis for the latitude/],
    [map("0,0,1,1"), { globe, discrete: true }, /takes no `discrete`/],
    [map("0,0,1,1"), { globe, within: [0, 0, 1, 91] }, /91 is no latitude/],
    [map("0,0,1,1"), { globe, within: [0, 9, 1, 1] }, /empty on axis 2/],
    [
      csv(PAGES) + late("a,9,9,0,0,1,1", "a,9,8,0,0,1,1"),
      { ...framed, onError: "skip" },
      /"height".*"a" has both "9" and "8"/,
    ],
    [csv(PAGES, "a,0,9,0,0,1,1"), framed, /"a" is empty on axis 1/],
    [csv(PAGES, "a,,9,0,0,1,1"), framed, /"width".*needs numbers or times/],
    [csv(PAGES, "a,9,9,0,0,1,1"), { frame: ["width"] }, /1 field and the boxes 2 axes/],
    [csv(PAGES, "a,9,9,0,0,1,1"), { frame: ["w", "h"] }, /`frame` asks for "w"/],
    [csv(PAGES), { ...framed, within: [0, 1] }, /both give the window/],
    [coco(IMAGES, [{ image_id: 9, bbox: [0, 0, 1, 1] }]), byImage, /has no id "9"/],
    [
      coco([...IMAGES, { id: 7, width: 1, height: 1 }], []),
      byImage,
      /two "images" have the id "7"/,
    ],
    [
      coco(IMAGES, [{ image_id: 7, bbox: [0, 0, 1, 1] }]),
      { frame: byImage.frame },
      /`groupBy` image_id/,
    ],
  ];
  for (const [source, options, message] of refusals) {
    await assert.rejects(all(unionVolumes(source, options)), { message }, `${message}`);
  }
  const { skipped } = await unionVolume(map("0,0,1,1", "0,-91,1,1"), { globe, onError: "skip" });
  assert.equal(skipped, 1);
});
