// What a file declares about its geometries wins over any guess.
import assert from "node:assert/strict";
import { compare, gaps, merge, unionVolume } from "../../../src/mod.ts";
import { ndjson } from "../../support/boxes.ts";
import { collection, csv, feature, json, late, measured, testCases } from "../../support/cases.ts";
import { wkbOf } from "../../support/geometries.ts";
import { parquetOf } from "../../support/parquet.ts";
import { assertClose } from "../../support/statistics.ts";

const ring = (x0, y0, x1, y1) => [[x0, y0], [x1, y0], [x1, y1], [x0, y1], [x0, y0]];
const RECTANGLE = { type: "Polygon", coordinates: [ring(1, 2, 7, 5)] };
const TRIANGLE = { type: "Polygon", coordinates: [[[1, 2], [7, 2], [1, 5], [1, 2]]] };
const inSystem = (name) =>
  json({
    ...collection(feature({ geometry: RECTANGLE })),
    crs: { type: "name", properties: { name } },
  });
const ewkt = (srid) => `"SRID=${srid};POLYGON ((1 2, 7 2, 7 5, 1 5, 1 2))"`;

function geoParquet(geometry, column, others = "") {
  const hex = wkbOf(geometry).toHex();
  const geo = { primary_column: "shape", columns: { shape: { encoding: "WKB", ...column } } };
  return [`SELECT from_hex('${hex}') AS shape${others}`, `KV_METADATA {geo: '${json(geo)}'}`];
}

const BBOX = ", {xmin: 1.0, ymin: 2.0, xmax: 7.0, ymax: 5.0} AS bbox";
const covering = {
  bbox: Object.fromEntries(["xmin", "ymin", "xmax", "ymax"].map((end) => [end, ["bbox", end]])),
};
const UTM = { type: "ProjectedCRS", name: "UTM 32N", id: { authority: "EPSG", code: 25832 } };
const [stray, covered, coveredTriangle, projected, curved, curvedWithBox] = await parquetOf([
  geoParquet(RECTANGLE, {}, ', 0 AS "left", 0 AS top, 99 AS "right", 99 AS bottom'),
  geoParquet(RECTANGLE, { covering }, BBOX),
  geoParquet(TRIANGLE, { covering }, BBOX),
  geoParquet(RECTANGLE, { crs: UTM }),
  geoParquet(RECTANGLE, { edges: "spherical" }),
  geoParquet(RECTANGLE, { edges: "spherical", covering }, BBOX),
]);

testCases("a file's geometry:", {
  "it wins over four sides": [stray, 18],
  "a rectangle under a covering has no doubt": [covered, 18],
  "a triangle under a covering has one": [coveredTriangle, 18, {}, /bounding box/],
  "a rectangle of GeoJSON has none": [json(feature({ geometry: RECTANGLE })), 18],
  "a late triangle has one": [
    late(json(feature({ geometry: RECTANGLE })), json(feature({ geometry: TRIANGLE }))),
    18,
    {},
    /bounding box/,
  ],
  "edges on the sphere": [curved, 18, {}, /sphere/],
  "edges on the sphere, with the file's own box": [curvedWithBox, 18],
  "parts on both sides of the antimeridian": [
    json(
      feature({
        geometry: {
          type: "MultiPolygon",
          coordinates: [[ring(177, 0, 180, 2)], [ring(-180, 0, -178, 2)]],
        },
      }),
    ),
    720,
    {},
    /counts as its bounding box/,
    /antimeridian/,
  ],
});

Deno.test("a system that is not in degrees is refused on the globe, by name", async () => {
  for (const source of [projected, inSystem("EPSG:25832"), csv("geom", ewkt(25832))]) {
    await assert.rejects(unionVolume(source, { globe: true }), /25832|UTM 32N/);
    const { volume, unit } = await unionVolume(source, { strict: true });
    assert.deepEqual([volume, unit], [18, undefined]);
  }
});

Deno.test("every name of a system in degrees gives one area", async () => {
  const { volume } = await unionVolume(csv("west,south,east,north", "1,2,7,5"), { globe: true });
  const names = ["urn:ogc:def:crs:OGC:1.3:CRS84", "urn:ogc:def:crs:EPSG::4326", "EPSG:4258"];
  for (const source of [...names.map(inSystem), csv("geom", ewkt(4326)), covered]) {
    assert.equal((await unionVolume(source, { globe: true, strict: true })).volume, volume);
  }
});

Deno.test("two reference systems in one run are refused, however late the second comes", async () => {
  await assert.rejects(
    compare(inSystem("EPSG:25832"), inSystem("EPSG:2154")),
    /25832.*2154|2154.*25832/,
  );
  await assert.rejects(unionVolume(`geom\n${late(ewkt(25832), ewkt(2154))}`), /2154/);
  await assert.rejects(unionVolume([new Blob([projected]), new Blob([covered])]), /25832|UTM 32N/);
  const [same] = await compare(inSystem("EPSG:4326"), inSystem("urn:ogc:def:crs:OGC:1.3:CRS84"));
  assert.equal(same.jaccard, 1);
});

Deno.test("latitude and longitude count by their names under columns too", async () => {
  const { volume } = await unionVolume(csv("west,south,east,north", "5,50,8,52"), { globe: true });
  const nested = ndjson([{ sw: { lat: 50, lng: 5 }, ne: { lat: 52, lng: 8 } }]);
  for (
    const [source, columns] of [
      [nested, "sw.lat,sw.lng,ne.lat,ne.lng"],
      [csv("a_lat_min,a_lon_min,a_lat_max,a_lon_max", "50,5,52,8"), "1,2,3,4"],
    ]
  ) {
    assertClose(
      (await unionVolume(source, { globe: true, columns: columns.split(",") })).volume,
      volume,
    );
  }
});

Deno.test("a record's own latitude shows that its box has the latitude first", async () => {
  const { notes } = await measured([{ lat: 48.2, lon: 16.4, bbox: [48, 16, 49, 17] }], {
    globe: true,
    layout: "corners",
  });
  assert.match(notes.join(), /latitude.*--columns/);
});

Deno.test("on the globe, gaps lie in the narrowest bounding box", async () => {
  const boxes = csv("west,south,east,north", "172,0,175,5", "-178,0,-170,5");
  const pieces = await Array.fromAsync(gaps(boxes, { globe: true }));
  const area = await unionVolume(pieces, { globe: true });
  assertClose(
    area.volume,
    (await unionVolume(csv("west,south,east,north", "0,0,7,5"), { globe: true })).volume,
    1e-9,
  );
});

Deno.test("a window on the globe may be left with no box", async () => {
  const options = { globe: true, within: [-3, 0, 4, 9] };
  for (const source of ["", csv("west,south,east,north", "340,0,357,9")]) {
    assert.deepEqual(await Array.fromAsync(merge(source, options)), []);
    assert.equal((await unionVolume(source, options)).fraction, 0);
  }
});

Deno.test("systems are the same by their horizontal code, or else by their whole definition", async () => {
  const custom = (unit) => `PROJCS["unknown",GEOGCS["g"],UNIT["${unit}",1]]`;
  const together = (...names) => unionVolume(names.map((name) => new File([inSystem(name)], "a")));
  const alike = [
    ["EPSG:7415", "EPSG:28992", "EPSG:28992+5709", 'PROJCS["RD",AUTHORITY["EPSG","28992"]]'],
    ["EPSG:9707", "urn:ogc:def:crs,crs:EPSG::4326,crs:EPSG::5773", "OGC:CRS84"],
    [custom("foot"), `COMPD_CS["both",${custom("foot")},VERT_CS["h"]]`],
  ];
  for (const names of alike) assert.equal((await together(...names)).volume, 18);
  await assert.rejects(together(custom("foot"), custom("metre")), /another of the same name/);
  await assert.rejects(unionVolume(inSystem("EPSG:7415"), { globe: true }), /EPSG:7415/);
  assert.equal((await unionVolume(inSystem("EPSG:10414"), { globe: true })).unit, "km2");
  const [first] = await Array.fromAsync(merge(inSystem(custom("foot")), { output: "geojson" }));
  assert.equal(JSON.parse(`${first}]}`).crs.properties.name, custom("foot"));
});

Deno.test("GeoJSON of the globe has longitudes within 180, and is cut there", async () => {
  const source = csv("west,south,east,north", "170,0,200,10", "300,20,310,30");
  const lines = await Array.fromAsync(merge(source, { globe: true, output: "geojson" }));
  const longitudes = JSON.parse(lines.join("")).features
    .map((
      { geometry },
    ) => [...new Set(geometry.coordinates.flat(3).filter((_, i) => i % 2 === 0))]);
  assert.deepEqual(longitudes, [[170, 180, -180, -160], [-60, -50]]);
});
