import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { list, ndjson, randomOf } from "../support/boxes.ts";
import { inProcess } from "../support/in_process.ts";

const SHARDS = 3;
const random = randomOf("groups");
const whole = (limit) => Math.floor(limit * random());

const KINDS = {
  rectangles: [[], () => ({ x: whole(9), y: whole(9), w: whole(5), h: 1 + whole(5) })],
  counts: [
    ["--discrete", "--within", "2,2,7,7"],
    () => ({ x: whole(9), y: whole(9), w: whole(5), h: whole(5) }),
  ],
  frames: [["--frame", "W"], () => ({ W: 20, start: whole(20), end: 20 + whole(5) })],
  chromosomes: [
    ["--within", "0,30"],
    () => ({ chrom: `chr${whole(4)}`, start: whole(20), end: 20 + whole(20) }),
  ],
  globe: [
    ["--globe"],
    () => ({ west: 170 + whole(9), south: -whole(5), east: -170 - whole(9), north: 3 }),
  ],
};

const split = (texts, args) =>
  Promise.all(
    texts.map(async (text, i) =>
      (await inProcess([
        "shard",
        "split",
        "--group-by=g",
        `--shard=${i + 1}`,
        `--of=${SHARDS}`,
        ...args,
      ], text)).bytes
    ),
  );
const measure = (part, files) =>
  inProcess(["shard", "groups", `--shard=${part}`, "--seed=1"], Buffer.concat(files));

for (const [name, [args, box]] of Object.entries(KINDS)) {
  Deno.test(`groups that are spread over shards give the results of one machine: ${name}`, async () => {
    const texts = [200, 0, 90].map((count) =>
      ndjson(list(count, () => ({ g: [whole(30), "1", null][whole(3)], ...box() })))
    );
    const files = await split(texts, args);
    const parts = await Promise.all(list(SHARDS, (i) => measure(i + 1, files.toReversed())));
    const lines = parts.flatMap(({ out }) =>
      out.split("\n").filter(Boolean).map((line) => line.split("\t"))
    );
    lines.sort((first, second) => first[0] - second[0] || first[1] - second[1]);
    const { records } = await inProcess(["--group-by=g", "--seed=1", ...args], texts.join(""));
    assert.ok(records.length > 20);
    assert.deepEqual(lines.map(([, , result]) => JSON.parse(result)), records);
  });
}

Deno.test("a part past the budget is refused, and no group of it is freed too early", async () => {
  const text = ndjson(list(300, (g) => ({ g, min: [0, 0], max: [1, 1] })));
  const files = await split([text, text, text], []);
  const { status, out, err } = await inProcess(
    ["shard", "groups", "--shard=1", "--max-memory=9K"],
    Buffer.concat(files),
  );
  assert.deepEqual([status, out], [1, ""]);
  assert.match(err, /\(9K\); raise that, as to 1M; or cut the input into more shards/);
});

Deno.test("boxes of a shard that are missing, repeated or of other axes are refused", async () => {
  const line = ndjson([{ g: 1, lo: 0, hi: 1 }]);
  const files = await split([line, line, line], []);
  assert.match((await measure(1, files.slice(1))).err, /shard 1 of 3 are missing/);
  assert.match((await measure(1, [...files, files[2]])).err, /shard 3 of 3 .* twice/);
  const mixed = await split([line, line, ndjson([{ g: 1, min: [0, 0], max: [1, 1] }])], []);
  assert.match((await measure(1, mixed)).err, /differ in their axes/);
});
