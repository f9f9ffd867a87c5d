// Named fields, requirements, calendars and comparisons of many files.
import assert from "node:assert/strict";
import { Calendar, CALENDAR_UNITS } from "../../src/input/values/calendar.ts";
import { Zone } from "../../src/input/values/zone.ts";
import { unionVolumes } from "../../src/mod.ts";
import { list, ndjson, randomOf } from "../support/boxes.ts";
import { inProcess } from "../support/in_process.ts";

/** Summer time, odd offsets, a skipped midnight, half an hour's shift, and a skipped day. */
const ZONES = [
  "UTC",
  "Europe/Paris",
  "Asia/Kathmandu",
  "America/Sao_Paulo",
  "Australia/Lord_Howe",
  "Pacific/Apia",
  "America/St_Johns",
];
const [FROM, TO] = [Date.UTC(2010, 8, 1) / 1000, Date.UTC(2012, 1, 1) / 1000];

function wallText(instant, timeZone) {
  return new Date(1000 * instant).toLocaleString("sv", { timeZone }).replace(" ", "T");
}

Deno.test("the calendar's cells tile their span, and begin where the zone's clock says", () => {
  for (const name of ZONES) {
    for (const unit of CALENDAR_UNITS) {
      const calendar = new Calendar(unit, new Zone(name));
      let label = "";
      for (let cell = calendar.cellAt(FROM), i = 0; cell.end < TO; i++) {
        assert.ok(cell.start < cell.end);
        assert.deepEqual(calendar.cellAt(cell.end - 1), cell);
        const own = calendar.labelOf(cell);
        assert.ok(unit === "hour" || own > label, `${name} ${own}`);
        label = own;
        if (["day", "month", "year"].includes(unit) && i % 7 === 0) {
          assert.ok(wallText(cell.start, name).startsWith(own), `${name} ${own}`);
          assert.ok(!wallText(cell.start - 1, name).startsWith(own));
        }
        const next = calendar.cellAt(cell.end);
        assert.equal(next.start, cell.end, `${name} ${own}`);
        cell = next;
      }
    }
  }
});

Deno.test("weeks and quarters have the labels of ISO 8601", async () => {
  const days = ["2020-12-31", "2021-01-03", "2021-01-04", "2024-12-30", "2024-02-29"];
  const labelsBy = async (groupBy) =>
    (await Array.fromAsync(unionVolumes(days.map((at) => ({ at, lo: 0, hi: 1 })), { groupBy })))
      .map(({ group }) => group);
  assert.deepEqual(await labelsBy("week(at)"), ["2020-W53", "2021-W01", "2025-W01", "2024-W09"]);
  assert.deepEqual(await labelsBy("quarter(at)"), ["2020-Q4", "2021-Q1", "2024-Q4", "2024-Q1"]);
});

Deno.test("a time has one label, whether it is scanned or parsed, with a zone or without", async () => {
  const random = randomOf("labels");
  for (const zone of ZONES.slice(0, 4)) {
    const records = list(3000, (i) => {
      const instant = Math.floor(FROM + (TO - FROM) * random());
      const at = i % 3 ? new Date(1000 * instant).toISOString() : wallText(instant, zone);
      return { at, day: wallText(instant, zone).slice(0, 10), lo: i, hi: i + 1 };
    });
    const table = `at,day,lo,hi\n${records.map((record) => `${Object.values(record)}\n`).join("")}`;
    const results = (source, groupBy) =>
      Array.fromAsync(unionVolumes(source, { groupBy, zone, seed: 1 }));
    const expected = await results(records, "day");
    for (const source of [records, ndjson(records), table]) {
      assert.deepEqual(await results(source, "day(at)"), expected);
    }
    const { status, err } = await inProcess(["--group-by", "month(at)"], `${table}soon,x,0,1\n`);
    assert.equal(status, 1);
    assert.match(err, /line 3002.*"soon" is no date/);
  }
});

Deno.test("in a zone, plain times are its instants, a duration keeps its length, and times are written with the offset", async () => {
  const inParis = async (text, ...args) =>
    (await inProcess([...args, "--zone", "Europe/Paris"], text)).records;
  assert.equal((await inParis("start,duration\n2024-03-31 01:00,3:00:00\n"))[0].volume, 10_800);
  const night = "start,end\n2024-10-26T23:30:00Z,2024-10-27T02:00:00Z\n";
  assert.deepEqual(await inParis(night, "merge"), [{
    min: ["2024-10-27T01:30:00+02:00"],
    max: ["2024-10-27T03:00:00+01:00"],
  }]);
  const [{ window }] = await inParis(night, "--within", "2024-10-27,2024-10-28");
  assert.equal(window, 25 * 3600);
  const cut = await inParis(night, "--within", "2024-10-20,2024-11-03", "--grid", "month");
  assert.deepEqual(cut.map(({ window }) => window / 3600), [12 * 24 + 1, 48]);
});

Deno.test("each pair of many files is the comparison of those two", async () => {
  const random = randomOf("pairs");
  for (const dimensions of [1, 2]) {
    const boxes = (file) =>
      list(30, (i) => {
        const min = list(dimensions, () => Math.floor(20 * random()));
        return { g: (i + file) % (2 + file), min, max: min.map((x) => x + 4) };
      });
    const files = Object.fromEntries(list(4, (file) => [`${file}.ndjson`, ndjson(boxes(file))]));
    const names = Object.keys(files);
    for (
      const flags of [[], ["--group-by", "g"], ["--grid", "10"], ["--windows", names[0]], [
        "--sum-over",
        "g",
      ]]
    ) {
      const run = async (...operands) =>
        (await inProcess(["compare", "--seed", "1", ...flags, ...operands], "", files)).records;
      const expected = [];
      for (const [i, fileA] of names.entries()) {
        for (const fileB of names.slice(i + 1)) {
          expected.push(
            ...(await run(fileA, fileB)).map((record) => ({ fileA, fileB, ...record })),
          );
        }
      }
      assert.ok(expected.length >= 6);
      assert.deepEqual(await run(...names), expected);
    }
    const within = [...list(dimensions, () => 3), ...list(dimensions, () => 11)];
    const window = ndjson([{ min: within.slice(0, dimensions), max: within.slice(dimensions) }]);
    const overlap = async (...flags) => {
      const [{ onlyA, onlyB, intersection }] =
        (await inProcess(["compare", ...flags, ...names.slice(0, 2)], "", { ...files, window }))
          .records;
      return [onlyA, onlyB, intersection];
    };
    assert.deepEqual(
      await overlap("--windows", "window"),
      await overlap("--within", within.join()),
    );
  }
});

Deno.test("a comparison's condition applies to the files that have its field, and some file must", async () => {
  const files = {
    a: "lo,hi\n0,4\n",
    b: '{"lo":0,"hi":1,"score":0.9}\n{"lo":1,"hi":4,"score":0.1}\n',
    c: '{"lo":0,"hi":2}\n',
  };
  const run = (condition, ...names) =>
    inProcess(["compare", "--strict", "--where", condition, ...names], "", files);
  assert.deepEqual((await run("score>=0.5", "a", "c", "b")).records.map(({ a, b }) => [a, b]), [
    [4, 2],
    [4, 1],
    [2, 1],
  ]);
  for (const names of [["a", "b"], ["a", "b", "c"]]) {
    assert.match((await run("scor>=0.5", ...names)).err, /--where.*"scor"/);
  }
  files.c = `${files.c.repeat(5000)}${files.b}`;
  assert.match((await run("score>=0.5", "b", "c")).err, /only later records have "score"/);
});

const STAYS = "ward,lo,hi\na,0,4\nb,0,1\nc,0,1\n";

Deno.test("fields are those asked for in every format, and a window's stay text", async () => {
  const files = { "t.csv": 'code,chrom,start,end\n"=007\x1b",chr1,0,10\n' };
  const run = async (output) =>
    (await inProcess(
      ["--windows", "t.csv", "--fields", "fraction,code", "--output", output],
      "chr1\t0\t4\n",
      files,
    )).out;
  assert.equal(await run("ndjson"), '{"fraction":0.4,"code":"=007\\u001b"}\n');
  assert.match(await run("csv"), /^fraction,code\n0.4,'=007\\/);
  assert.equal(await run("bed"), "chr1\t0\t10\t0.4\t=007%1B\n");
  const records = await Array.fromAsync(
    unionVolumes(STAYS, { groupBy: "ward", fields: ["volume", "ward"] }),
  );
  assert.deepEqual(records[0], { volume: 4, ward: "a" });
});

Deno.test("an unknown field, zone or comparison is refused before the input ends", async () => {
  function* endless() {
    yield "lo,hi\n";
    for (;;) yield "0,1\n".repeat(1000);
  }
  const refusals = [[{ fields: ["volme"] }, /volume, lower/], [
    { zone: "Europe/Pariss" },
    /Europe\/Paris/,
  ]];
  for (const [options, message] of refusals) {
    await assert.rejects(Array.fromAsync(unionVolumes(endless(), options)), message);
  }
  assert.match((await inProcess(["--require", "volume~3"], STAYS)).err, /one of = != </);
});

Deno.test("results that fail a requirement are written, and the status is 3", async () => {
  const run = (condition, input = STAYS) =>
    inProcess(["--group-by", "ward", "--fields", "ward", "--require", condition], input);
  const { status, records, err } = await run("volume>=2");
  assert.deepEqual([status, records.length], [3, 3]);
  assert.equal(
    err,
    'boxvol: --require volume>=2 fails for {"group":"b"}: volume is 1; 1 more result fails\n',
  );
  for (const condition of ["volume>=1", "exact=true", "ward=a,b,c"]) {
    assert.equal((await run(condition)).status, 0);
  }
  assert.equal((await inProcess(["merge", "--require", "min_0>=0"], "")).status !== 0, true);
  assert.match(
    (await inProcess(["gaps", "--require", "min_0>=0"], STAYS)).err,
    /there is no result/,
  );
});
