// Each result of a series is that of a plain run on its own boxes.
import assert from "node:assert/strict";
import { BoxUnion, unionVolume, unionVolumes, unionVolumeSync } from "../../src/mod.ts";
import { list, ndjson, randomOf } from "../support/boxes.ts";
import { inProcess } from "../support/in_process.ts";
import { assertClose, assertGuarantee, overSeeds } from "../support/statistics.ts";

const all = (records) => Array.fromAsync(records);

function recordsOf(random, count, dimensions, days = 9) {
  const below = (limit) => Math.floor(limit * random());
  return list(count, () => {
    const min = list(dimensions, () => below(dimensions === 1 ? 4 * count : 14));
    return {
      day: 3 * below(days),
      g: below(2),
      f: below(2),
      min,
      max: min.map((x) => x + below(7)),
    };
  });
}

const daysOf = (records) => [...new Set(records.map(({ day }) => day))].sort((a, b) => a - b);

function boxesThrough(records, through, last = Infinity) {
  const days = daysOf(records).filter((day) => day <= through).slice(-last);
  return records.filter(({ day }) => days.includes(day));
}

Deno.test("each result is that of its own boxes, with groups, sums and windows", async () => {
  for (let seed = 0; seed < 12; seed++) {
    const dimensions = 1 + seed % 4;
    const records = recordsOf(randomOf(seed), [8, 60, 700][seed % 3], dimensions);
    const corners = (low, high) => ({
      min: list(dimensions, () => low),
      max: list(dimensions, () => high),
    });
    const windows = [corners(2, 9), corners(4, 5)];
    for (
      const further of [{}, { discrete: true }, { sumOver: "f" }, {
        within: Object.values(windows[0]).flat(),
      }, { windows }]
    ) {
      for (const last of [undefined, 3]) {
        const options = { ...further, method: "exact" };
        const found = await all(
          unionVolumes(records, { ...options, groupBy: "g", cumulative: "day", last }),
        );
        for (const [group, own] of Map.groupBy(records, ({ g }) => g)) {
          for (const [place, window] of (further.windows ?? [undefined]).entries()) {
            const series = found.filter((result) =>
              result.group === group && result.min?.[0] === window?.min[0]
            );
            assert.deepEqual(series.map(({ through }) => through), daysOf(own));
            for (const [i, { through, volume, boxes, added }] of series.entries()) {
              const plain =
                (await all(unionVolumes(boxesThrough(own, through, last), options)))[place];
              assert.deepEqual(
                [volume, boxes],
                [plain.volume, plain.boxes],
                JSON.stringify([seed, further, last]),
              );
              assert.equal(added, last ? undefined : volume - (series[i - 1]?.volume ?? 0));
            }
          }
        }
      }
    }
  }
});

Deno.test("values ascend if they are numbers or times, and else come as they appear", async () => {
  const orderOf = async (values, options) =>
    (await all(
      unionVolumes(values.map((day, i) => ({ day, lo: i, hi: i + 1 })), {
        cumulative: "day",
        ...options,
      }),
    )).map(({ through }) => through);
  assert.deepEqual(await orderOf(["10", "9", "9.0"]), ["9", "10"]);
  assert.deepEqual(await orderOf(["01/04/2024", "13/03/2024"]), ["13/03/2024", "01/04/2024"]);
  assert.deepEqual(await orderOf(["b", "a", "b"]), ["b", "a"]);
  await assert.rejects(orderOf(["01/04/2024", "02/03/2024"]), /more than one order/);
  await assert.rejects(orderOf([2, "", 1], { strict: true }), /no order/);
  await assert.rejects(orderOf([1, 2], { last: "2d" }), /no times/);
  const weeks = ["2021-01-04", "2020-12-31", "2020-12-21"].map((day, i) => ({
    day,
    lo: i,
    hi: i + 1,
  }));
  const rolling = await all(unionVolumes(weeks, { cumulative: "week(day)", last: "2w" }));
  assert.deepEqual(rolling.map(({ through, volume }) => [through, volume]), [["2020-W52", 1], [
    "2020-W53",
    2,
  ], ["2021-W01", 2]]);
  const sets = await all(unionVolumes("3 3\n\n1 4\n2 2\n", { cumulative: "set", reference: 5 }));
  assert.deepEqual(sets.map(({ through, volume, group }) => [through, volume, group]), [[
    1,
    4,
    undefined,
  ], [2, 10, undefined]]);
});

/** Days of very different sizes, and one of duplicates, which makes the plan of a rolling series fail. */
function unevenDays(dimensions, side) {
  const random = randomOf("uneven");
  return list(10, (day) =>
    list(60, () => {
      const min = list(dimensions, () => day === 6 ? 0.5 : random());
      return {
        day,
        min,
        max: min.map((x) => x + side * (day % 4 === 1 ? 0.3 : day === 6 ? 2 : 1)),
      };
    })).flat();
}

const ACCURACY = { epsilon: 0.1, delta: 0.2 };

for (const [dimensions, side] of [[2, 0.003], [3, 0.3]]) {
  for (const last of [undefined, 1, 3]) {
    Deno.test(`an estimated series keeps its promise: ${dimensions}-D, the last ${last ?? "all"}`, async () => {
      const records = unevenDays(dimensions, side);
      const options = { cumulative: "day", last };
      const truths = await all(unionVolumes(records, { ...options, method: "exact" }));
      const runs = await overSeeds(
        60,
        (seed) => all(unionVolumes(records, { ...options, ...ACCURACY, method: "stream", seed })),
      );
      truths.forEach(({ volume }, day) =>
        assertGuarantee(runs.map((results) => results[day]), volume, ACCURACY)
      );
    });
  }
}

/** Runs each part in turn, with one state. */
async function nights(parts, ...args) {
  const files = {};
  const results = [];
  for (const part of parts) {
    const { records, status, err } = await inProcess(
      ["--state", "s", ...args],
      ndjson(part),
      files,
    );
    assert.equal(status, 0, err);
    results.push(records);
  }
  return results;
}

Deno.test("any split of the input into runs with a state gives the results of one run", async () => {
  for (let seed = 0; seed < 16; seed++) {
    const random = randomOf(seed);
    const records = recordsOf(random, 80, 1 + seed % 4).sort((a, b) => a.day - b.day);
    const cuts = [0, ...list(3, () => Math.floor(81 * random())).sort((a, b) => a - b), 80];
    const parts = list(4, (i) => records.slice(cuts[i], cuts[i + 1]));
    for (const flags of [[], ["--group-by", "g", "--sum-over", "f", "--discrete"]]) {
      for (const series of [[], ["--cumulative", "day"], ["--cumulative", "day", "--last", "3"]]) {
        const latest = (results) =>
          new Map(
            results.map((
              { group, through, volume, boxes },
            ) => [`${group} ${through}`, [volume, boxes]]),
          );
        const whole = (await inProcess([...flags, ...series], ndjson(records))).records;
        const split = (await nights(parts, ...flags, ...series)).flat().filter(({ boxes }) =>
          boxes > 0
        );
        assert.deepEqual(latest(split), latest(whole), JSON.stringify([seed, flags, series]));
        if (series.length > 2) continue;
        const finals = [...Map.groupBy(whole, ({ group }) => group).values()].map((own) =>
          own.at(-1).volume
        );
        assert.equal(
          split.reduce((sum, { added }) => sum + added, 0),
          finals.reduce((sum, volume) => sum + volume),
        );
      }
    }
  }
});

Deno.test("the same boxes again change no exact volume, to the last digit", async () => {
  for (const dimensions of [1, 2, 3]) {
    const records = unevenDays(dimensions, 0.01 ** (2 / dimensions));
    const [[first], [again]] = await nights([records, records.toReversed()]);
    assert.deepEqual([again.volume, again.added, again.exact], [first.volume, 0, true]);
  }
});

for (const series of [[], ["--cumulative", "day", "--last", "3"]]) {
  Deno.test(`a state keeps its promise over many runs with one seed ${series.join(" ")}`, async () => {
    const records = unevenDays(3, 0.3);
    const parts = [[0], [1, 2, 3, 4, 5], [5], [6, 7], [8], [9]].map((days) =>
      records.filter(({ day }) => days.includes(day))
    );
    const truths = (await nights(parts, ...series, "--method", "exact")).flat();
    const flags = [...series, "--method", "stream", "--epsilon", "0.1", "--delta", "0.2"];
    const runs = await overSeeds(
      50,
      async (seed) => (await nights(parts, ...flags, "--seed", `${seed}`)).flat(),
    );
    truths.forEach(({ volume }, i) =>
      assertGuarantee(runs.map((results) => results[i]), volume, ACCURACY)
    );
  });
}

Deno.test("with one seed, each run draws other points", async () => {
  const box = [{ min: [0, 0], max: [1, 1] }];
  const results =
    (await nights([box, box, box], "--method", "stream", "--epsilon", "0.1", "--seed", "1")).flat();
  assert.equal(new Set(results.map(({ samples }) => samples)).size, 3);
});

Deno.test("a state refuses other axes, earlier values and any changed byte, and stays as it is", async () => {
  const files = {};
  const run = (input, ...args) =>
    inProcess(["--state", "s", "--cumulative", "day", ...args], input, files);
  await run("day,a_min,a_max,b_min,b_max\n5,0,1,0,9\n");
  assert.equal((await run("day,b_min,b_max,a_min,a_max\n6,0,9,0,2\n")).records[0].volume, 18);
  const good = files.s;
  const refusals = [
    ["day,lo,hi\n7,0,1\n", /dimension changes/],
    ["day,a_min,a_max,c_min,c_max\n7,0,1,0,9\n", /axes change/],
    ["day,a_min,a_max,b_min,b_max\n7,2024-01-01,2024-01-02,0,9\n", /where the state has/],
    ["day,a_min,a_max,b_min,b_max\n5,0,1,0,9\n", /comes before "6"/],
    ["day,a_min,a_max,b_min,b_max\nx,0,1,0,9\n", /another kind/],
    ["", /no --last/, "--last", "2"],
  ];
  for (const [input, message, ...args] of refusals) {
    assert.match((await run(input, ...args)).err, message);
    assert.equal(files.s, good);
  }
  for (let at = 0; at < good.length; at++) {
    for (const damaged of [good.with(at, good[at] ^ 1), good.subarray(0, at)]) {
      assert.throws(() => BoxUnion.load(damaged), /no state|damaged|format version/);
    }
  }
  assert.equal(
    (await run("day,a_min,a_max,b_min,b_max\n7,0,3,0,9\n", "--require", "volume<1")).status,
    3,
  );
  assert.notEqual(files.s, good);
});

Deno.test("running results are exact, and a union goes on from its saved bytes", async () => {
  const random = randomOf("running");
  const inputs = [
    [list(120, () => list(4, () => random())), { reference: 1 }],
    [recordsOf(random, 120, 3), {}],
    [recordsOf(random, 120, 2), { sumOver: "f" }],
    [
      list(900, (i) => ({ chrom: `chr${i % 2}`, start: (i * i) % 9973, end: (i * i) % 9973 + 5 })),
      {},
    ],
  ];
  for (const [boxes, options] of inputs) {
    const running = await all(unionVolumes(boxes, { ...options, every: 1 }));
    let union = new BoxUnion(options);
    for (const [i, box] of boxes.entries()) {
      const result = union.add(box).result();
      if (i % 7 > 0) continue;
      const plain = await unionVolume(boxes.slice(0, i + 1), options);
      for (const { volume, exact, boxes } of [running[i], result]) {
        assertClose(volume, plain.volume);
        assert.deepEqual([exact, boxes], [true, i + 1]);
      }
      if (i % 28 === 0) union = BoxUnion.load(union.save());
    }
    assertClose((await union.finish()).volume, running.at(-1).volume);
  }
  const streamed = new BoxUnion({ method: "stream", seed: 1 }).add({ min: [0, 0], max: [2, 2] });
  assertClose(
    BoxUnion.load(streamed.save(), { seed: 1 }).add({ min: [1, 1], max: [3, 3] }).result().volume,
    7,
    0.01,
  );
  const files = { s: streamed.save() };
  assertClose(
    (await inProcess(
      ["--state", "s", "--seed", "1"],
      "0,0,1,3\n".replace(/^/, "x0,y0,x1,y1\n"),
      files,
    )).records[0].volume,
    5,
    0.01,
  );
});

Deno.test("unionVolumeSync gives the record of unionVolume, and the same refusals", async () => {
  const random = randomOf("sync");
  for (let i = 0; i < 60; i++) {
    const dimensions = 2 + i % 4;
    const points = list(1 + i % 13, () => list(dimensions, () => Math.floor(12 * random()) / 10));
    const options = {
      seed: 1,
      ...[{ reference: 1 }, { reference: list(dimensions, () => 0.1), maximize: true }, {
        reference: 1,
        epsilon: 0.5,
      }][i % 3],
    };
    for (const source of [points, Float64Array.from(points.flat())]) {
      const own = { ...options, dimensions: Array.isArray(source) ? undefined : dimensions };
      const [found, expected] = [unionVolumeSync(source, own), await unionVolume(source, own)];
      assertClose(found.volume, expected.volume);
      assert.deepEqual(Object.keys(found), Object.keys(expected));
      for (const field of ["boxes", "classes", "dimensions", "exact", "method", "seed"]) {
        assert.equal(found[field], expected[field]);
      }
    }
  }
  assert.throws(() => unionVolumeSync([[1, NaN]], { reference: [2, 2] }), /NaN|number/);
  assert.throws(() => unionVolumeSync([[1, 1], [1]], { reference: [2, 2] }));
  assert.equal(unionVolumeSync([{ min: [0], max: [2] }]).volume, 2);
});
