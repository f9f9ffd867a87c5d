// `depth --at`, `--min-depth` and `--by-depth` against counting cell by cell.
import assert from "node:assert/strict";
import { depth, gaps, merge, OptionError } from "../../src/mod.ts";
import { list, randomOf } from "../support/boxes.ts";
import { inProcess } from "../support/in_process.ts";
import { assertClose, overSeeds } from "../support/statistics.ts";

const SIDE = 7;
const all = (records) => Array.fromAsync(records);

function boxesOf(random, count, dimensions, longest) {
  return list(count, () => {
    const min = list(dimensions, () => Math.floor(SIDE * random()));
    return {
      f: Math.floor(2 * random()),
      min,
      max: min.map((x) => Math.min(SIDE, x + 1 + Math.floor(longest * random()))),
    };
  });
}

function cellsOf({ min, max }) {
  return min.reduce(
    (cells, low, axis) => cells.flatMap((cell) => list(max[axis] - low, (i) => [...cell, low + i])),
    [[]],
  );
}

const holds = ({ min, max }, cell) => cell.every((x, axis) => x >= min[axis] && x < max[axis]);
const depthAt = (boxes, cell) => boxes.filter((box) => holds(box, cell)).length;

function* cases() {
  for (let seed = 0; seed < 32; seed++) {
    const random = randomOf(seed);
    const dimensions = 1 + seed % 4;
    const boxes = boxesOf(random, [3, 12, 70][seed % 3], dimensions, seed % 2 ? 3 : 12);
    const whole = { min: list(dimensions, () => 0), max: list(dimensions, () => SIDE) };
    const windows = [whole, ...boxesOf(random, 4, dimensions, 3)].map(({ min, max }, name) => ({
      min,
      max,
      name,
    }));
    yield { boxes, whole, windows };
  }
}

Deno.test("the mean and the thresholds are those of counting each cell", async () => {
  for (const { boxes, whole, windows } of cases()) {
    const at = [3, 1, 2, 500];
    for (const sumOver of [undefined, "f"]) {
      const layers = sumOver ? [...Map.groupBy(boxes, ({ f }) => f).values()] : [boxes];
      const found = [
        ...await depth(boxes, { at, sumOver }),
        ...await depth(boxes, { at, sumOver, windows }),
      ];
      for (const [i, window] of [whole, ...windows].entries()) {
        const depths = layers.flatMap((own) => cellsOf(window).map((cell) => depthAt(own, cell)));
        const size = i === 0 ? depths.filter(Boolean).length : depths.length;
        assertClose(found[i].meanDepth, depths.reduce((sum, depth) => sum + depth) / size);
        for (const least of at) {
          const volume = depths.filter((depth) => depth >= least).length;
          assert.equal(found[i][`atLeast${least}`], volume);
          assert.equal(found[i][`fraction${least}`], i === 0 ? undefined : volume / size);
        }
      }
    }
  }
});

Deno.test("pieces by depth are disjoint, and are the cells of that depth", async () => {
  for (const { boxes, whole, windows } of cases()) {
    for (const minDepth of [1, 2, 5, 1000]) {
      const ways = [
        [merge, {}, (depth) => depth >= minDepth],
        [merge, { byDepth: true }, (depth) => depth >= minDepth],
        [gaps, {}, (depth) => depth < minDepth],
      ];
      for (const [find, options, isWanted] of ways) {
        const named = await all(find(boxes, { ...options, minDepth, windows }));
        const plain = await all(
          find(boxes, { ...options, minDepth, within: [...whole.min, ...whole.max] }),
        );
        for (
          const [window, pieces] of [
            [whole, plain],
            ...windows.map((own) => [own, named.filter(({ name }) => name === own.name)]),
          ]
        ) {
          const text = (cell, depth) => `${cell} ${options.byDepth && depth}`;
          assert.deepEqual(
            pieces.flatMap((piece) => cellsOf(piece).map((cell) => text(cell, piece.depth))).sort(),
            cellsOf(window).filter((cell) => isWanted(depthAt(boxes, cell))).map((cell) =>
              text(cell, depthAt(boxes, cell))
            ).sort(),
          );
        }
      }
    }
  }
});

Deno.test("the pieces of many rectangles add up to what depth gives, also on the globe", async () => {
  const random = randomOf("many");
  const boxes = list(40_000, () => {
    const min = [170 + 20 * random(), 20 * random() - 10];
    return { min, max: min.map((x) => x + 0.2 * random()) };
  });
  const volumes = [];
  for await (const { min, max, depth } of merge(boxes, { byDepth: true })) {
    volumes[depth - 1] = (volumes[depth - 1] ?? 0) + (max[0] - min[0]) * (max[1] - min[1]);
  }
  for (const [i, { volume }] of (await depth(boxes)).entries()) {
    assertClose(volumes[i], volume, 1e-9);
  }
  // A box across the equator and the antimeridian is held in four parts, and counts once.
  const [lone] = await depth([{ min: [175, -5], max: [185, 5] }], { at: [1, 2], globe: true });
  assert.deepEqual([lone.meanDepth, lone.atLeast2], [1, 0]);
  const some = boxes.slice(0, 3000);
  const [{ atLeast2 }] = await depth(some, { at: 2, globe: true });
  const [{ atLeast1 }] = await depth(await all(merge(some, { minDepth: 2, globe: true })), {
    at: 1,
    globe: true,
  });
  assertClose(atLeast1, atLeast2, 1e-9);
});

Deno.test("estimates of the thresholds keep the promise of depth", async () => {
  const boxes = boxesOf(randomOf("promise"), 30, 3, 4);
  const [truth] = await depth(boxes, { at: [1, 2, 3] });
  const options = { at: [1, 2, 3], method: "classes", epsilon: 0.1, delta: 0.1 };
  const results = (await overSeeds(100, (seed) => depth(boxes, { ...options, seed }))).flat();
  const misses = results.filter((result) =>
    [1, 2, 3].some((k) =>
      Math.abs(result[`atLeast${k}`] - truth[`atLeast${k}`]) > 0.1 * truth.atLeast1
    )
  );
  assert.ok(results.every(({ exact }) => !exact) && misses.length <= 10);
});

Deno.test("sorted chromosomes are freed, also under windows in another order", async () => {
  const random = randomOf("sorted");
  const reads = list(60_000, (i) => {
    const start = Math.floor(50_000 * random());
    return `chr${Math.floor(i / 2000)}\t${start}\t${start + 90}\n`;
  }).join("");
  const files = {
    t: list(300, (i) => `chr${(37 * i) % 33}\t${100 * i}\t${100 * i + 700}\n`).join(""),
  };
  const commands = [["depth", "--at", "2,9"], ["depth", "--at", "2,9", "--windows", "t"], [
    "--windows",
    "t",
  ], ["depth", "--windows", "t"]];
  for (const command of commands) {
    const run = (...more) => inProcess([...command, "--seed", "1", ...more], reads, files);
    const { out, err } = await run("--sorted", "--max-memory", "200K");
    assert.equal(out, (await run()).out, err);
    assert.equal((await run("--max-memory", "200K")).status, 1);
  }
});

Deno.test("a depth that is no positive whole number is refused", async () => {
  for (const bad of [0, 1.5, -1]) {
    await assert.rejects(depth([], { at: [2, bad] }), OptionError);
    await assert.rejects(all(merge([], { minDepth: bad })), OptionError);
  }
});
