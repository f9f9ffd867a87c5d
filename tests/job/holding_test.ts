// Exact results depend neither on the budget nor on `sorted`.
import assert from "node:assert/strict";
import {
  compare,
  contributions,
  depth,
  gaps,
  merge,
  unionVolume,
  unionVolumes,
} from "../../src/mod.ts";
import { list, ndjson, randomOf } from "../support/boxes.ts";
import { csv, tsv } from "../support/cases.ts";
import { start } from "../support/command.ts";
import { inChunks } from "../support/reading.ts";

const QUESTIONS = { unionVolumes, merge, gaps, depth, contributions };
const answers = async (question, source, options) =>
  Array.fromAsync(await question(source, { seed: 1, ...options }));

/**
 * Groups of random sizes that stand together. Some boxes are flat. Small whole numbers keep every
 * sum exact.
 */
function groupsOf(dimensions, random) {
  const whole = (limit) => Math.floor(limit * random());
  return list(400, (g) =>
    list(1 + whole(g % 50 === 0 ? 60 : 6), () => {
      const min = list(dimensions, () => whole(20));
      return { g: `group ${7919 * g % 400}`, min, max: min.map((low) => low + whole(6)) };
    })).flat();
}

for (const [name, question] of Object.entries(QUESTIONS)) {
  Deno.test(`${name} of groups that stand together depends neither on the budget nor on sorted`, async () => {
    for (const dimensions of [1, 2, 3]) {
      const random = randomOf(`${name} ${dimensions}`);
      const text = ndjson(groupsOf(dimensions, random));
      const options = { groupBy: "g", discrete: dimensions === 2 };
      const expected = await answers(question, text, options);
      for (const sorted of [false, true]) {
        for (const maxMemory of [1 << 30, 5000 + Math.floor(50_000 * random())]) {
          const source = inChunks(text, [1 + Math.floor(9000 * random())]);
          assert.deepEqual(
            await answers(question, source, { ...options, sorted, maxMemory }),
            expected,
          );
        }
      }
    }
  });
}

/** Each covers the union of its positions, which are counted one by one. */
const INTERVAL_KINDS = {
  "whole numbers": (position) => position,
  "beyond 32 bits": (position) => 2 ** 32 - 1000 + position,
  "negative": (position) => position - 1000,
  "fractions": (position) => position / 8,
};

for (const [kind, scaled] of Object.entries(INTERVAL_KINDS)) {
  Deno.test(`intervals past the budget stay exact: ${kind}`, async () => {
    const random = randomOf(kind);
    const covered = new Set();
    const rows = list(30_000, () => {
      const start = 20 * Math.floor(100 * random()) + Math.floor(8 * random());
      const end = start + Math.floor(8 * random() ** 9);
      for (let position = start; position < end; position++) covered.add(position);
      return `${scaled(start)},${scaled(end)}`;
    });
    const [text, half] = [csv("start,end", ...rows), csv("start,end", ...rows.slice(0, 99))];
    const small = { maxMemory: 30_000 };
    const result = await unionVolume(text, { ...small, seed: 1 });
    assert.equal(result.volume, covered.size * (scaled(1) - scaled(0)));
    assert.deepEqual(result, await unionVolume(text, { seed: 1 }));
    for (const question of [merge, gaps, (source, options) => compare(source, half, options)]) {
      assert.deepEqual(await answers(question, text, small), await answers(question, text));
    }
  });
}

Deno.test("chromosomes that stand together are freed under sorted, with the same answers", async () => {
  const text = tsv(
    ...list(
      20_000,
      (i) => `chr${10 + Math.floor(i / 1000)} ${7 * (i * 37 % 1000)} ${7 * (i * 37 % 1000) + 5}`,
    ),
  );
  const small = { sorted: true, maxMemory: 40_000 };
  for (const question of [unionVolumes, merge, gaps]) {
    assert.deepEqual(await answers(question, text, small), await answers(question, text));
  }
  await assert.rejects(answers(merge, text, { maxMemory: 40_000 }), /sort the input by chromosome/);
});

Deno.test("a method that is asked for by name still runs on intervals", async () => {
  const { method, samples } = await unionVolume(csv("lo,hi", "0,2", "1,5", "7,8"), {
    method: "karp-luby",
  });
  assert.deepEqual([method, samples > 0], ["karp-luby", true]);
});

Deno.test("a group that comes back is an error with its line, which is never skipped", async () => {
  const text = csv("g,x0,y0,x1,y1", ...list(3000, (g) => `${g},0,0,1,1`), "5,0,0,2,2");
  for (const options of [{ sorted: true }, { maxMemory: 50_000 }]) {
    const run = answers(unionVolumes, inChunks(text, [1000]), {
      groupBy: "g",
      onError: "skip",
      ...options,
    });
    await assert.rejects(run, /line 3002.*"5".*sort/);
  }
  await assert.rejects(
    unionVolume(tsv("chr1 0 1", "chr2 0 1", "chr1 5 6"), { sorted: true }),
    /line 3\b/,
  );
});

Deno.test("under --sorted, a result comes out while the pipe is still open", async () => {
  const child = start(["--sorted", "--group-by", "g"]);
  const writer = child.stdin.getWriter();
  const reader = child.stdout.pipeThrough(new TextDecoderStream()).getReader();
  await writer.write(
    new TextEncoder().encode(ndjson([{ g: "a", lo: 0, hi: 2 }, { g: "b", lo: 0, hi: 3 }])),
  );
  assert.match((await reader.read()).value, /^{"group":"a","volume":2,/);
  await writer.close();
  assert.match((await reader.read()).value, /^{"group":"b","volume":3,/);
  await Promise.all([reader.cancel(), child.stderr.cancel()]);
  assert.ok((await child.status).success);
});

Deno.test("groups that alone fill the budget are freed, even where a sample of each would fit", async () => {
  const records = list(300, (g) => ({ g, min: [0, 0], max: [1, g + 1] }));
  const options = { groupBy: "g", epsilon: 0.5 };
  for (const maxMemory of [1, 500, 20_000]) {
    const results = await answers(unionVolumes, records, { ...options, maxMemory });
    assert.equal(results.length, 300);
    for (const { group, lower, upper } of results) {
      assert.ok(lower <= group + 1 && group + 1 <= upper);
    }
    await assert.rejects(
      answers(unionVolumes, records, { ...options, maxMemory, every: 1000 }),
      /groups? alone fill `maxMemory`/,
    );
  }
});
