// The doubt about several images or containers in one union, however late and by whatever route.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { list, ndjson } from "../../support/boxes.ts";
import { csv, json, measured, testCases } from "../../support/cases.ts";
import { parquetOf } from "../../support/parquet.ts";
import { read } from "../../support/reading.ts";

const cube = { min: [0, 0, 0], max: [2, 2, 2] };
const square = { x: 0, y: 0, w: 2, h: 2 };

Deno.test("a group is pooled if and only if it has two images", async () => {
  const routes = {
    ndjson,
    table: (rows) => csv(Object.keys(rows[0]), ...rows.map((row) => Object.values(row))),
    nested: (rows) => ndjson(rows.map(({ image, ...box }) => ({ image, boxes: [box, box] }))),
  };
  const files = fc.tuple(fc.integer({ min: 1, max: 400 }), fc.option(fc.nat(1999)), fc.boolean());
  await fc.assert(
    fc.asyncProperty(files, async ([groups, odd, sorted]) => {
      const rows = list(2000, (i) => {
        const kind = sorted ? Math.floor(i * groups / 2000) : i % groups;
        return { kind, image: i === odd ? "odd.jpg" : `${kind}.jpg`, ...square };
      });
      for (const [route, textOf] of Object.entries(routes)) {
        const records = route === "nested" ? "boxes" : undefined;
        const options = { groupBy: "kind", sorted, records };
        const { notes } = await measured(textOf(rows), options);
        const pooled = notes.filter((note) =>
          /"image" has several values within a group/.test(note)
        );
        // With lists, each line of a group may be a picture of its own, which is a doubt anyway.
        if (records) assert.equal(notes.length, 1);
        else assert.equal(pooled.length, odd === null ? 0 : 1, route);
      }
    }),
    { seed: 1, numRuns: 12 },
  );
});

Deno.test("watching the images of groups keeps records on the scanner's path", async () => {
  const rows = list(3000, (i) => ({ id: i >> 2, file: `${i >> 2}.jpg`, ...square }));
  const { parsed, notes } = await read(ndjson(rows), { groupBy: "id" });
  assert.deepEqual(notes, []);
  assert.ok(parsed < 10, `${parsed} were parsed`);
});

const [late] = await parquetOf([
  "SELECT i % 3 kind, (i = 2900)::INT page, 0 x, 0 y, 2 w, 2 h FROM range(3000) t(i)",
]);
const pallets = json({
  pallets: [{ layers: [{ items: [cube] }] }, { layers: [{ items: [cube] }] }],
});

testCases("pooling:", {
  "a late page in Parquet": [late, [4, 4, 4], { groupBy: "kind", accept: ["pooled"] }],
  "pallets around layers": [
    pallets,
    8,
    { records: "pallets.layers.items" },
    /"pallets" has several/,
  ],
  "pallets as groups": [pallets, [8, 8], { records: "pallets.layers.items", groupBy: "pallets" }],
  "a container's field": [
    ndjson([1, 2].map((container_id) => ({ container_id, ...cube }))),
    8,
    {},
    /container_id/,
  ],
  "tracks in a frame": [csv("frame,track_id,x,y,w,h", "1,1,0,0,1,1", "1,2,1,0,1,1"), 2, {
    groupBy: "frame",
  }],
  "a histogram's bins": [csv("bin,lo,hi", "1,0,2", "2,2,4"), 4],
});

Deno.test("a late page in a group of Parquet is seen", async () => {
  assert.match((await measured(late, { groupBy: "kind" })).notes.join(), /"page" has several/);
});
