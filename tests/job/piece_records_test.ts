// Corners are written as the input would write them, at the edges of what can be written too.
import assert from "node:assert/strict";
import {
  BoxvolError,
  gaps,
  merge,
  samplePoints,
  unionVolume,
  unionVolumes,
} from "../../src/mod.ts";
import { list } from "../support/boxes.ts";
import { csv, gff, json, late, tsv } from "../support/cases.ts";
import { inChunks } from "../support/reading.ts";

const all = (generator) => Array.fromAsync(generator);

Deno.test("a fraction of a second that rounds up carries into the second", async () => {
  for (let hundredths = 1; hundredths < 100; hundredths++) {
    const row = `0:00:58.${String(hundredths).padStart(2, "0")},${(200 - hundredths) / 100}`;
    const [{ max }] = await all(merge(csv("start,duration (s)", row)));
    assert.match(max[0], /^00:01:00(\.0+\d?)?$|^00:00:59\.9{12}/, row);
  }
});

Deno.test("a time that cannot be written is refused, or written so that it reads back", async () => {
  const hour = csv("start,end", "2025-02-03T08:00:00Z,2025-02-03T09:00:00Z");
  await assert.rejects(all(gaps(hour, { within: [0, 1e18] })), BoxvolError);
  for (
    const [source, options, expected] of [
      [csv("start,duration (h)", "9999-12-31T23:00:00Z,2"), { accept: ["placeholder"] }, 7200],
      [csv("centre_t,size_t", "0:00:01,0:00:04"), { columns: [1, 2], layout: "cxcywh" }, 4],
    ]
  ) {
    const pieces = await all(merge(source, options)).catch((error) => error);
    if (!(pieces instanceof BoxvolError)) {
      assert.equal((await unionVolume(pieces)).volume, expected);
    }
  }
});

Deno.test("under oneBased, a single position can be sampled and be a window", async () => {
  const options = { oneBased: true, discrete: true };
  assert.deepEqual(await all(samplePoints(csv("start,end", "7,7"), { ...options, count: 1 })), [{
    point: [7],
  }]);
  const { volume, window } = await unionVolume(csv("start,end", "2,9"), {
    oneBased: true,
    within: [9, 9],
  });
  assert.deepEqual([volume, window], [1, 1]);
});

Deno.test("a window's ends count alike with and without a box, and never by the order of files", async () => {
  const exon = gff(["1", "exon", 1, 9, "ID=a"]);
  const within = [1, 10];
  assert.equal((await unionVolume(exon, { within })).window, 10);
  assert.equal((await unionVolume(exon, { within, where: "type=gene" })).window, 10);
  const files = [new File([exon], "a.gff"), new File([tsv("1 0 5")], "b.bed")];
  for (const order of [files, files.toReversed()]) {
    await assert.rejects(unionVolume(order, { within }), /could mean either/);
  }
});

Deno.test("running results in a window on chromosomes do not depend on the chunks", async () => {
  const text = tsv(...list(1500, (i) => `chr${1 + Math.floor(i / 200)} ${i} ${i + 5}`));
  const run = (source) => all(unionVolumes(source, { every: 100, within: [0, 2000], seed: 1 }));
  const whole = await run(text);
  assert.deepEqual(whole.slice(0, 3).map(({ window }) => window), [2000, 2000, 4000]);
  assert.deepEqual(await run(inChunks(text, [61])), whole);
});

Deno.test("frames that conflict are refused under two group fields, and a late bad one has its line", async () => {
  const images = [{ id: 1, width: 9, height: 9 }, { id: 1, width: 5, height: 5 }];
  const annotations = [{ image_id: 1, category_id: 2, bbox: [0, 0, 1, 1] }];
  const frame = ["width", "height"];
  const coco = json({ images, annotations });
  await assert.rejects(
    all(unionVolumes(coco, { groupBy: ["image_id", "category_id"], frame })),
    /frame/,
  );
  const table = csv("page,width,height,x0,y0,x1,y1") + late("a,9,9,0,0,1,1", "b,0,9,0,0,1,1");
  await assert.rejects(all(unionVolumes(table, { groupBy: "page", frame })), /line 3002/);
});
