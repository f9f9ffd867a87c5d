import assert from "node:assert/strict";
import {
  BoxUnion,
  BoxvolError,
  InputError,
  OptionError,
  SampleStream,
  unionVolume,
  unionVolumes,
  VolumeStream,
} from "../../src/mod.ts";
import { bruteForce, cube, family, flat, list, ndjson } from "../support/boxes.ts";
import { bytesOf, inChunks } from "../support/reading.ts";
import { assertClose } from "../support/statistics.ts";

const boxes = family("flat", 3, 3000);
const text = ndjson(boxes);
const options = { method: "classes", seed: "s", epsilon: 0.05 };
const rows = [
  ["min_0", "min_1", "min_2", "max_0", "max_1", "max_2", "note"],
  ...boxes.map(({ min, max }) => [...min, ...max, 'a "b",\n;'].map(String)),
];

Deno.test("every kind of source gives the same result", async () => {
  const expected = await unionVolume(boxes, options);
  function* reusing(box = { min: new Float64Array(3), max: new Float64Array(3) }) {
    for (const { min, max } of boxes) yield (box.min.set(min), box.max.set(max), box);
  }
  const keyed = rows.slice(1).map((row) =>
    Object.fromEntries(row.map((cell, i) => [rows[0][i], cell]))
  );
  const pieces = [text.slice(0, 999), text.slice(999, 1003), text.slice(1003)];
  const sources = [
    new Set(boxes),
    reusing(),
    ReadableStream.from(boxes),
    text,
    pieces,
    bytesOf(text),
    inChunks(text, [777, 3]),
    text.split("\n"),
    rows,
    keyed,
    boxes.map(({ min, max }) => [...min, ...max]),
    flat(boxes),
    [flat(boxes.slice(0, 7)), flat(boxes.slice(7))],
  ];
  for (const source of sources) {
    assert.deepEqual(
      await unionVolume(source, { ...options, dimensions: 3, layout: "corners" }),
      expected,
    );
  }
  const union = new BoxUnion({ ...options, dimensions: 3 }).add(flat(boxes.slice(0, 100)));
  for (const box of boxes.slice(100)) union.add(box);
  assert.deepEqual(await union.finish(), expected);
  for (
    const source of [
      new Response(text).body,
      ReadableStream.from(text.split("\n")),
      ReadableStream.from(rows),
    ]
  ) {
    assert.deepEqual(await Array.fromAsync(source.pipeThrough(new VolumeStream(options))), [
      expected,
    ]);
  }
});

Deno.test("unnamed numbers from a program get their layout from the first rows", async () => {
  assert.equal((await unionVolume(new Set([[0, 1, 5, 6], [0, 0, 2, 1]]))).volume, 27);
  await assert.rejects(unionVolume([[0, 1, 5, 6]]), /`layout: "intervals"`/);
});

Deno.test("a fresh seed is reported, and gives the result again", async () => {
  const first = await unionVolume(boxes, { method: "classes" });
  const second = await unionVolume(boxes, { method: "classes" });
  assert.notEqual(first.seed, second.seed);
  assert.deepEqual(await unionVolume(boxes, { method: "classes", seed: first.seed }), first);
});

Deno.test("the classes' parts add up to the result, which they leave unchanged", async () => {
  const { perClass, ...result } = await unionVolume(boxes, { ...options, perClass: true });
  const sum = (field) => perClass.reduce((sum, part) => sum + part[field], 0);
  assert.deepEqual(result, await unionVolume(boxes, options));
  assert.deepEqual([perClass.length, sum("boxes"), sum("drawn")], [
    result.classes,
    1500,
    result.samples,
  ]);
  const apart = await unionVolume([cube(2, 0, 1), cube(2, 10, 12)], { perClass: true, seed: 1 });
  assertClose(apart.perClass[1].kept / apart.perClass[0].kept, 4, 0.25);
});

Deno.test("errors are typed and say where", async () => {
  await assert.rejects(unionVolume([cube(1, 0, 1), cube(1, 0, 1), { min: [NaN], max: [1] }]), {
    name: "InputError",
    place: { line: 3, field: "min[0]" },
  });
  await assert.rejects(unionVolume(Float64Array.of(0, 1, 3, 2), { dimensions: 1 }), {
    name: "InputError",
    message: /line 2/,
  });
  await assert.rejects(unionVolume(Float64Array.of(0, 1, 3), { dimensions: 1 }), InputError);
  await assert.rejects(unionVolume(Float64Array.of(0, 1)), OptionError);
  await assert.rejects(unionVolume(["lo,hi", cube(1, 0, 1)]), InputError);
  await assert.rejects(unionVolume("1 1\n\n2 2\n", { reference: [3, 3] }), /unionVolumes/);
  for (
    const bad of [{ epsilon: 1 }, { delta: NaN }, { method: "fast" }, { maximize: true }, {
      groupBy: "g",
    }, {
      method: "classes",
      epsilon: 1e-7,
    }]
  ) {
    await assert.rejects(unionVolume(boxes, bad), OptionError);
    assert.throws(() => new BoxUnion(bad), OptionError);
  }
});

Deno.test("a BoxUnion outlives a bad box, but not its end", async () => {
  const union = new BoxUnion().add(cube(1, 0, 1));
  assert.throws(() => union.add(cube(1, 5, 4)), InputError);
  assert.equal((await union.add(cube(1, 2, 4)).finish()).volume, 3);
  assert.throws(() => union.add(cube(1, 0, 9)), BoxvolError);
});

Deno.test("a signal stops reading, a silent source, sampling and exact", async () => {
  const forever = function* () {
    for (;;) yield cube(2, 0, 1);
  };
  const runs = [
    [forever(), {}],
    [new ReadableStream(), {}],
    [family("front", 14, 500), { method: "classes", epsilon: 1e-4 }],
    [family("jitter", 6, 200), { perClass: true, epsilon: 1e-4 }],
    [family("front", 6, 200), { method: "karp-luby", epsilon: 1e-4 }],
    [family("front", 12, 500), { method: "exact" }],
  ];
  for (const [source, options] of runs) {
    const controller = new AbortController();
    setTimeout(() => controller.abort(new Error("enough")), 100);
    await assert.rejects(unionVolume(source, { ...options, signal: controller.signal }), /enough/);
  }
});

Deno.test("progress goes through the phases", async () => {
  const seen = [];
  const result = await unionVolume(boxes, {
    ...options,
    onProgress: (progress) => seen.push(progress),
  });
  assert.deepEqual([...new Set(seen.map(({ phase }) => phase))], [
    "reading",
    "planning",
    "sampling",
  ]);
  assert.equal(seen.findLast(({ phase }) => phase === "reading").done, 3000);
  assert.equal(seen.at(-1).total, result.samples);
});

Deno.test("a stage draws points only as they are asked for, and passes errors both ways", async () => {
  let drawn = 0;
  const points = ReadableStream.from(boxes).pipeThrough(
    new SampleStream({ count: 1e10, onProgress: ({ done }) => drawn = done }),
  );
  for await (const { point } of points) if (point.length === 3) break;
  assert.ok(drawn < 1e4);

  const cancelled = Promise.withResolvers();
  const bad = new ReadableStream({
    pull: (controller) => controller.enqueue(cube(1, 1, 0)),
    cancel: cancelled.resolve,
  });
  await assert.rejects(Array.fromAsync(bad.pipeThrough(new VolumeStream())), InputError);
  assert.ok(await cancelled.promise instanceof InputError);
  const broken = new ReadableStream({
    start: (controller) => controller.enqueue(bytesOf(text)),
    pull: (controller) => controller.error(new Error("lost")),
  });
  await assert.rejects(Array.fromAsync(broken.pipeThrough(new VolumeStream())), /lost/);
});

Deno.test("past the memory budget auto goes on as stream, loses nothing and says so", async () => {
  const tiles = list(5000, (i) => ({ g: i % 3, min: [i, 0], max: [i + 3, i % 7] }));
  const notes = [];
  const small = { maxMemory: 20_000, seed: 1, onNote: (note) => notes.push(note) };
  const result = await unionVolume(ndjson(tiles), small);
  assert.deepEqual([result.method, result.boxes, notes.length], ["stream", 5000, 1]);
  assertClose(result.volume, bruteForce(tiles), 0.01);
  const grouped = await Array.fromAsync(unionVolumes(tiles, { ...small, groupBy: "g" }));
  grouped.forEach(({ volume }, g) =>
    assertClose(volume, bruteForce(tiles.filter((tile) => tile.g === g)), 0.01)
  );
  // Where the blocks end must not depend on where the chunks do.
  assert.deepEqual(await unionVolume(inChunks(ndjson(tiles), [100, 3000]), small), result);
  assert.deepEqual(
    await Array.fromAsync(unionVolumes(inChunks(ndjson(tiles), [99]), { ...small, groupBy: "g" })),
    grouped,
  );
  assertClose(
    (await unionVolume(list(5000, (i) => `chr${i % 10}\t${i}\t${i + 9}`), small)).volume,
    45_000,
    0.01,
  );
});

Deno.test("where streaming cannot work, the message says what would", async () => {
  const tiles = (groups) => list(10_000, (i) => ({ g: i % groups, ...cube(2, i, i + 1) }));
  const jobs = [
    [1, { method: "exact" }, /raise that, as to \d+[KM]; or use .*stream/],
    [1, { method: "classes" }, /raise that, as to \d+[KM]; or use .*stream/],
    [1, { epsilon: 0.001 }, /needs \d+M of memory/],
    [20, { groupBy: "g" }, /sort the input .* `sorted`; or .* cluster/],
    [5000, { groupBy: "g" }, /comes back.*raise that, or sort/],
  ];
  for (const [groups, options, message] of jobs) {
    const results = unionVolumes(tiles(groups), { ...options, maxMemory: 20_000 });
    await assert.rejects(Array.fromAsync(results), message);
  }
});

Deno.test("running results are marked, and are of the boxes so far", async () => {
  const tiles = list(250, (i) => cube(1, i, i + 1));
  for (const method of ["auto", "classes", "stream"]) {
    const results = await Array.fromAsync(
      unionVolumes(ndjson(tiles), { every: 100, method, seed: 1 }),
    );
    assert.deepEqual(results.map(({ partial, boxes }) => [partial, boxes]), [[true, 100], [
      true,
      200,
    ], [
      undefined,
      250,
    ]]);
    for (const { volume, boxes } of results) assertClose(volume, boxes, 0.01);
  }
  const long = await Array.fromAsync(
    unionVolumes(new Float64Array(300_000).map((_, i) => (i + 1) >> 1), {
      dimensions: 1,
      every: 50_000,
      seed: 1,
    }),
  );
  assert.deepEqual(long.map(({ method }) => method), ["exact", "exact", "exact", "exact"]);
  const squares = new Float64Array(600_000).map((_, i) => [i >> 2, 0, 1 + (i >> 2), 1][i % 4]);
  const plane = await Array.fromAsync(
    unionVolumes(squares, { dimensions: 2, every: 50_000, seed: 1 }),
  );
  assert.deepEqual(plane.slice(1).map(({ method }) => method), ["stream", "stream", "stream"]);
  for (const { volume, boxes } of [...long, ...plane]) assertClose(volume, boxes, 0.01);
});
