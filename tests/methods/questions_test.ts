// Windows, comparisons, depths and contributions, against brute force.
import assert from "node:assert/strict";
import { compare, contributions, depth, unionVolume, unionVolumes } from "../../src/mod.ts";
import { bruteForce, cube, FAMILIES, family, list, ndjson, randomOf } from "../support/boxes.ts";
import { assertRefusal, boxvol, inFolder } from "../support/command.ts";
import {
  assertOverlap,
  assertVolumes,
  trueContributions,
  trueDepths,
  trueOverlap,
} from "../support/questions.ts";
import { inChunks } from "../support/reading.ts";
import { chansVolume } from "../support/reference.ts";
import { shardedVolume } from "../support/shards.ts";
import { assertClose, overSeeds } from "../support/statistics.ts";

const sum = (values) => values.reduce((total, value) => total + value, 0);
const MAX_SHOWN = [200, 50, 22, 12, 8, 6];

function* nastySets(name, rounds) {
  const random = randomOf(name);
  const names = Object.keys(FAMILIES);
  for (let seed = 0; seed < rounds; seed++) {
    const dimensions = 1 + seed % 6;
    const kind = names[Math.floor(random() * names.length)];
    const some = (side) =>
      family(kind, dimensions, 1 + Math.floor(MAX_SHOWN[seed % 6] * random() / 2), seed + side);
    yield [some("a"), some(seed % 5 ? "b" : "a")];
  }
}

Deno.test("compare, depth and contributions agree with brute force in 1 to 6 dimensions", async () => {
  let round = 0;
  for (const [a, b] of nastySets("questions", 600)) {
    const all = [...a, ...b];
    const maxDepth = round++ % 4 ? 100 : 2;
    const [comparison] = await compare(a, b);
    assert.ok(comparison.exact);
    assertOverlap(comparison, trueOverlap(a, b));
    const depths = await depth(all, { maxDepth });
    assertVolumes(depths, trueDepths(all, maxDepth));
    assertClose(depths[0].atLeast, comparison.union);
    assertVolumes(await contributions(all), trueContributions(all));
  }
});

Deno.test("they agree with other unions where the boxes are many, on any number of threads", async () => {
  const random = randomOf("many");
  for (const dimensions of [1, 2, 3]) {
    const side = (2 / 40_000) ** (1 / dimensions);
    const boxes = list(40_000, () => {
      const min = list(dimensions, random);
      return { min, max: min.map((low) => low + side * (0.5 + random())) };
    });
    const a = boxes.slice(0, 15_000);
    const b = boxes.slice(15_000);
    const union = chansVolume(boxes);
    const [comparison] = await compare(a, b);
    assertOverlap(comparison, { a: chansVolume(a), b: chansVolume(b), union });
    assert.deepEqual(await compare(a, b, { threads: 3, seed: comparison.seed }), [comparison]);
    const depths = await depth(boxes);
    assertClose(depths[0].atLeast, union);
    assertClose(
      sum(depths.map((record) => record.depth * record.volume)),
      sum(boxes.map((box) => bruteForce([box]))),
    );
    const parts = await contributions(boxes, { threads: 2 });
    assertClose(sum(parts.map(({ volume }) => volume)), depths[0].volume);
    const maximum = parts.reduce((best, part) => part.volume > best.volume ? part : best);
    assertClose(maximum.volume, union - chansVolume(boxes.toSpliced(maximum.index - 1, 1)), 1e-7);
  }
});

Deno.test("a sliver beside huge boxes keeps its precision", async () => {
  const thin = 2 ** -52;
  for (const dimensions of [1, 2, 3, 5]) {
    const along = (from, to) => ({
      min: [from, ...list(dimensions - 1, () => 0)],
      max: [to, ...list(dimensions - 1, () => 1)],
    });
    const [touching] = await compare([along(-1e30, 1 + thin)], [along(1, 1e30)]);
    assert.equal(touching.intersection, thin);
    const pair = [along(-1e30, 1 + thin), along(-1e30, 1)];
    assertOverlap((await compare([pair[0]], [pair[1]]))[0], { onlyA: thin, onlyB: 0 });
    assertVolumes(await contributions(pair), [thin, 0]);
    assertVolumes(await depth(pair), [thin, 1e30]);
  }
});

Deno.test("groups are matched by value, and each is answered alone", async () => {
  for (const dimensions of [1, 2, 4]) {
    const sets = (side) => list(30, (g) => family("random", dimensions, g % 7, side + g));
    const [a, b] = [sets("a"), sets("b").reverse()];
    const tagged = (groups) => groups.flatMap((boxes, g) => boxes.map((box) => ({ g, ...box })));
    const options = { groupBy: "g" };
    const comparisons = await compare(tagged(a), tagged(b).reverse(), options);
    assert.equal(comparisons.length, 30);
    for (const record of comparisons) {
      assertOverlap(record, trueOverlap(a[record.group], b[record.group]));
    }
    const mixed = tagged(a).sort((one, other) => one.min[0] - other.min[0]);
    const depths = await depth(mixed, options);
    const parts = await contributions(mixed, options);
    assert.deepEqual(
      parts.map(({ index, group }) => [index, group]),
      mixed.map(({ g }, i) => [i + 1, g]),
    );
    for (const g of new Set(mixed.map(({ g }) => g))) {
      const own = mixed.filter((box) => box.g === g);
      assertVolumes(depths.filter(({ group }) => group === g), trueDepths(own));
      assertVolumes(parts.filter(({ group }) => group === g), trueContributions(own));
    }
  }
});

Deno.test("chromosomes and axes are matched by name; discrete boxes count their points", async () => {
  const [bed] = await compare(inChunks("chr1\t0\t10\nchr2\t0\t10\n"), inChunks("chr2\t5\t20\n"));
  assertOverlap(bed, { a: 20, b: 15, intersection: 5, union: 30 });
  const [tables] = await compare(
    inChunks("xmin,xmax,ymin,ymax\n0,1,0,10\n"),
    inChunks('{"ymin":0,"ymax":2,"xmin":0,"xmax":3}\n'),
  );
  assertOverlap(tables, { intersection: 2, onlyB: 4 });
  const intervals = "chr1\t0\t10\nchr2\t0\t10\nchr2\t8\t12\n";
  assertVolumes(await depth(inChunks(intervals)), [20, 2]);
  assertVolumes(await contributions(inChunks(intervals)), [10, 8, 2]);
  const grids = [cube(2, 0, 2), cube(2, 2, 3), cube(2, 7, 7)];
  const discrete = true;
  assertVolumes(await depth(grids, { discrete }), [12, 1]);
  assertVolumes(await contributions(grids, { discrete }), [8, 3, 1]);
  assertOverlap((await compare([grids[0]], [grids[1]], { discrete }))[0], { intersection: 1 });
});

Deno.test("an empty side, flat boxes and labels keep their places", async () => {
  const [none] = await compare([], []);
  assert.deepEqual([none.union, none.jaccard], [0, null]);
  assertOverlap((await compare([], [cube(2, 0, 2)]))[0], { a: 0, onlyB: 4, intersection: 0 });
  assertOverlap((await compare([cube(2, 0, 2), cube(2, 1, 1)], [cube(2, 1, 1)]))[0], {
    a: 4,
    b: 0,
  });
  const named = inChunks("name,start,end\nflat,1,1\none,0,2\ntwo,1,4\n");
  assert.deepEqual(await contributions(named, { label: "name" }), [
    { index: 1, label: "flat", volume: 0 },
    { index: 2, label: "one", volume: 1 },
    { index: 3, label: "two", volume: 2 },
  ]);
});

Deno.test("a window clips for every method and question, for groups and for shards", async () => {
  const clip = (boxes) =>
    boxes.map(({ min, max }) => ({
      min: min.map((x) => Math.min(Math.max(x, 0.1), 0.6)),
      max: max.map((x) => Math.min(Math.max(x, 0.1), 0.6)),
    }));
  for (let dimensions = 1; dimensions <= 6; dimensions++) {
    const boxes = family("random", dimensions, dimensions < 5 ? 16 : 12);
    const { min, max } = cube(dimensions, 0.1, 0.6);
    const within = [...min, ...max];
    const truth = bruteForce(clip(boxes));
    const window = 0.5 ** dimensions;
    const options = { within, epsilon: 0.05, seed: 1 };
    const results = [await shardedVolume([boxes.slice(0, 5), boxes.slice(5)], options)];
    for (const method of ["auto", "exact", "classes", "karp-luby", "stream"]) {
      results.push(await unionVolume(boxes, { ...options, method }));
    }
    results.push(
      ...await Array.fromAsync(
        unionVolumes(boxes.map((box) => ({ g: 1, ...box })), { within, groupBy: "g" }),
      ),
    );
    for (const result of results) {
      assertClose(result.volume, truth, result.exact ? 1e-11 : 0.05);
      assertClose(result.window, window);
      assertClose(result.fraction, Math.min(1, result.volume / window));
    }
    const [a, b] = [boxes.slice(0, 4), boxes.slice(4, 8)];
    assertOverlap((await compare(a, b, { within }))[0], trueOverlap(clip(a), clip(b)));
    assertVolumes(await depth(a, { within }), trueDepths(clip(a)));
    assertVolumes(await contributions(a, { within }), trueContributions(clip(a)));
  }
});

/** As `assertGuarantee`, for claims that must all hold at once. */
function assertRarelyMissed(misses, delta) {
  const runs = misses.length;
  const count = misses.filter(Boolean).length;
  assert.ok(count <= runs * delta + 4 * Math.sqrt(runs * delta * (1 - delta)), `${count} misses`);
}

const SAMPLED = { method: "classes", epsilon: 0.1, delta: 0.1 };

Deno.test("a sampled comparison keeps all its bounds at once, however unlike the sides", async () => {
  const tiny = family("small", 3, 8).map(({ min }) => ({ min, max: min.map((x) => x + 1e-4) }));
  const pairs = [
    [family("random", 3, 12, "a"), family("random", 3, 12, "b")],
    [family("random", 3, 12), tiny],
    [tiny, family("random", 3, 12)],
    [family("jitter", 4, 7), family("rods", 4, 7)],
  ];
  for (const [a, b] of pairs) {
    const truth = trueOverlap(a, b);
    const scales = {
      ...truth,
      intersection: Math.min(truth.a, truth.b),
      onlyA: truth.a,
      onlyB: truth.b,
    };
    const results = await overSeeds(
      100,
      async (seed) => (await compare(a, b, { ...SAMPLED, seed }))[0],
    );
    assert.ok(results.every(({ exact, samples }) => !exact && samples > 0));
    const misses = results.map((result) =>
      Object.keys(truth).some((name) => {
        const [lower, upper] = result.bounds[name];
        const isOff = Math.abs(result[name] - truth[name]) > SAMPLED.epsilon * scales[name];
        return isOff || truth[name] < lower || truth[name] > upper;
      })
    );
    assertRarelyMissed(misses, SAMPLED.delta);
    for (const name in truth) {
      const mean = sum(results.map((result) => result[name])) / results.length;
      assert.ok(Math.abs(mean - truth[name]) <= 0.02 * scales[name], `${name} is biased`);
    }
  }
});

Deno.test("sampled depths keep their bound at every depth at once", async () => {
  for (
    const [name, dimensions, count] of [["random", 3, 25], ["jitter", 2, 120], ["small", 2, 150]]
  ) {
    const boxes = family(name, dimensions, count);
    const volumes = trueDepths(boxes);
    const results = await overSeeds(100, (seed) => depth(boxes, { ...SAMPLED, seed }));
    assert.ok(results.every(([{ exact }]) => !exact));
    const errors = results.map((records) =>
      volumes.map((_, k) => ((records[k]?.atLeast ?? 0) - sum(volumes.slice(k))) / sum(volumes))
    );
    const isOff = (error) => Math.abs(error) > SAMPLED.epsilon;
    assertRarelyMissed(errors.map((all) => all.some(isOff)), SAMPLED.delta);
    volumes.forEach((_, k) => assert.ok(Math.abs(sum(errors.map((all) => all[k]))) <= 1));
  }
});

Deno.test("the commands read files and pipes, refuse what they cannot do, and plot", async () => {
  await inFolder(async (folder) => {
    const file = `${folder}/depth`;
    const squares = ndjson([cube(2, 0, 2)]);
    await Deno.writeTextFile(file, "x1,y1,x2,y2\n1,1,3,3\n");
    const run = (args, input = squares) => boxvol(args, input, { permissions: ["-R"] });
    const positional = "1,1,3,3\n";
    await Deno.writeTextFile(`${folder}/b.csv`, positional);
    assertOverlap((await run(["compare", "-", `${folder}/b.csv`], "0,0,2,2\n")).records[0], {
      onlyA: 3,
    });
    assert.equal((await run([file])).records[0].volume, 4);
    assertRefusal(await run(["compare", "-"]), 2, /two files/);
    assertRefusal(await run(["--within", "0,1"]), 1, /--within has 1 dimensions and the boxes 2/);
    assertRefusal(await run(["--within", "1,0"]), 2, /axis 1 is empty/);
    const many = ndjson(family("small", 2, 40_000));
    for (const command of ["depth", "contributions"]) {
      assertRefusal(
        await run([command, "--max-memory", "1M"], many),
        1,
        /holds all boxes.* as to 4M/,
      );
    }
    const { out } = await run(
      ["plot", "compare", "--within", "0,0,4,4", "-", `${folder}/b.csv`],
      "0,0,2,2\n",
    );
    for (
      const part of [/Area in both = 1, Jaccard = 0.142857/, /43.75% of the window/, /dasharray/]
    ) {
      assert.match(out, part);
    }
    assert.equal(new Set(out.match(/<g [^]*<\/g>/)[0].match(/fill="#\w+"/g)).size, 2);
  });
});
