import assert from "node:assert/strict";
import { LimitError, OptionError, unionVolume, unionVolumes } from "../../src/mod.ts";
import { family, flat, list } from "../support/boxes.ts";
import { assertClose } from "../support/statistics.ts";

const measure = (name, dimensions, count, options) =>
  unionVolume(flat(family(name, dimensions, count)), { dimensions, seed: 1, ...options });

Deno.test("auto is exact at ordinary sizes, and with an epsilon takes the faster way", async () => {
  const cases = [
    ["random", 10, 8, undefined, "exact"],
    ["small", 1, 200_000, 0.1, "exact"],
    ["small", 2, 200_000, undefined, "exact"],
    ["small", 2, 200_000, 0.05, "classes"],
    ["small", 3, 50_000, undefined, "exact"],
    ["small", 3, 50_000, 0.05, "classes"],
    ["small", 3, 50_000, 1e-4, "exact"],
    ["plates", 3, 1500, undefined, "exact"],
    ["front", 3, 3000, 1e-9, "exact"],
    ["front", 7, 200, undefined, "exact"],
    ["front", 7, 200, 0.05, "classes"],
    ["front", 12, 500, undefined, "classes"],
  ];
  for (const [name, dimensions, count, epsilon, method] of cases) {
    const result = await measure(name, dimensions, count, { epsilon });
    assert.equal(result.method, method, `${name} ${dimensions} ${count} ${epsilon}`);
  }
});

Deno.test("when auto samples, it gives what classes gives", async () => {
  assert.deepEqual(
    await measure("front", 12, 300),
    await measure("front", 12, 300, { method: "classes" }),
  );
});

Deno.test("exact goes on with Chan's recursion or the sweep where pivots stall", async () => {
  for (const [dimensions, count] of [[2, 40_000], [3, 6000]]) {
    // Plates along each axis leave open what each axis's intervals leave open.
    let open = 1;
    const boxes = family("plates", dimensions, count).map(({ min, max }) => ({
      min: min.map((x, axis) => max[axis] === 1 ? 0 : 0.9 * x),
      max: max.map((x, axis) => x === 1 ? 1 : 0.9 * min[axis] + 1e-5),
    }));
    for (let axis = 0; axis < dimensions; axis++) {
      const sides = boxes.filter(({ max }) => max[axis] < 1).map((
        { min, max },
      ) => [min[axis], max[axis]]);
      open *= 1 - (await unionVolume(sides)).volume;
    }
    assertClose((await unionVolume(boxes, { method: "exact" })).volume, 1 - open);
  }
});

Deno.test("exact stays within the memory budget, or says so", async () => {
  const options = { method: "exact", maxMemory: 16 << 20 };
  await assert.rejects(measure("jitter", 32, 32_400, options), LimitError);
});

Deno.test("a run past the limit of samples is refused after a short pilot", async () => {
  let piloted = 0;
  function onProgress({ phase, done }) {
    if (phase === "planning") piloted = done;
    assert.ok(phase !== "sampling" && piloted < 1e6, `${phase} ${done}`);
  }
  const options = { epsilon: 9e-6, perClass: true, onProgress };
  await assert.rejects(measure("front", 8, 3000, options), OptionError);
  assert.ok(piloted > 0);
});

const groupsOf = (groups, name, dimensions, count) =>
  list(groups, (g) => family(name, dimensions, count, g).map((box) => ({ g, ...box }))).flat();

Deno.test("many groups are exact together, each as it is alone; estimates get one note", async () => {
  const notes = [];
  const options = { groupBy: "g", seed: 1, onNote: (note) => notes.push(note) };
  const tiny = { g: "tiny", min: [0, 0, 0], max: [1e-200, 1e-200, 1e-200] };
  const boxes = groupsOf(300, "random", 3, 60);
  const results = await Array.fromAsync(unionVolumes([...boxes, tiny], options));
  assertClose(results.pop().log10Volume, -600);
  for (const { group, volume, exact } of results) {
    assert.ok(exact);
    assertClose(volume, (await unionVolume(boxes.slice(60 * group, 60 * group + 60))).volume);
  }
  assert.deepEqual(notes, []);
  await Array.fromAsync(unionVolumes(groupsOf(9, "front", 12, 300), options));
  assert.deepEqual(notes.map((note) => /mean nothing/.test(note)), [true]);
});

Deno.test("running results measure only the groups that have changed", async () => {
  let measured = 0;
  const onProgress = ({ phase }) => measured += phase === "groups";
  const boxes = groupsOf(40, "random", 3, 20);
  const options = { groupBy: "g", method: "classes", seed: 1, onProgress };
  const final = await Array.fromAsync(unionVolumes(boxes, options));
  const once = measured;
  const running = await Array.fromAsync(unionVolumes(boxes, { ...options, every: 20 }));
  assert.deepEqual(running.slice(-40), final);
  assert.deepEqual(
    running.slice(-80, -40).map(({ volume }) => volume),
    final.map(({ volume }) => volume),
  );
  assert.ok(once >= 40 && measured <= 3 * once);
});
