import assert from "node:assert/strict";
import * as fc from "fast-check";
import { list, ndjson } from "../../support/boxes.ts";
import { csv, json } from "../../support/cases.ts";
import { inProcess } from "../../support/in_process.ts";

const at = (hour) => `2025-02-03T${String(hour).padStart(2, "0")}:00:00Z`;

/** Each makes record number i of a file that is refused or in doubt as it stands. */
const KINDS = {
  "not started": (i) => ({ Start: i === 1 ? "None" : at(i), End: at(i + 2) }),
  "placeholder": (i) => ({ start: i === 1 ? "0001-01-01T00:00:00Z" : at(i), end: at(i + 2) }),
  "stray limit": (i) => ({ max_retries: 3, start_time: at(i), end_time: at(i + 1) }),
  "either way": (i) => ({ start: 100 * i + 40 * (i % 2), end: 100 * i + 20 }),
  "three sizes": (i) => ({ x: i, y: 0, z: 0, length: 4, width: 2, height: 3 }),
  "depth first": (i) => ({ x: i, y: 0, z: 0, w: 4, d: 2, h: 3 }),
  "free names": (i) => ({ opened: at(i), closed: at(i + 1) }),
  "unnamed sizes": (i) => ({ bbox: [50 + i, 60, 5, 5] }),
  "two pages": (i) => ({ page_no: i % 2, x0: i, y0: 0, x1: i + 2, y1: 1 }),
  "nested": (i) => ({
    created: at(0),
    updated: at(1),
    start: { at: at(i) },
    end: { at: at(i + 1) },
  }),
};

const FORMATS = {
  ndjson,
  document: (records) => json({ data: { rows: records } }),
  keyed: (records) =>
    json({ "a.jpg": { rows: records.slice(0, 1) }, "b.jpg": { rows: records.slice(1) } }),
  table: (records) =>
    csv(
      Object.keys(records[0]),
      ...records.map((record) =>
        Object.values(record).map((value) =>
          typeof value === "object" ? `"${json(value).replaceAll('"', '""')}"` : value
        )
      ),
    ),
};

/** As a shell would split them. */
const wordsOf = (flags) =>
  [...flags.matchAll(/'([^']*)'|\S+/g)].map(([word, quoted]) => quoted ?? word);

Deno.test("advice, pasted as it stands, reads all of the first records or says how many it leaves out", async () => {
  let followed = 0;
  const files = fc.tuple(
    fc.constantFrom(...Object.values(KINDS)),
    fc.constantFrom(...Object.values(FORMATS)),
    fc.integer({ min: 3, max: 12 }),
    fc.constantFrom({}, { id: 7 }, { "the owner's": "a b" }, { score: 0.5, tags: "x|y" }),
  );
  const property = fc.asyncProperty(files, async ([kind, format, count, unused]) => {
    const input = format(list(count, (i) => ({ ...unused, ...kind(i) })));
    const { err } = await inProcess([], input);
    for (
      const [, leftOut = 0, flags] of err.matchAll(/; try(?:, leaving out (\d+) [^:]*)?: (.*)/g)
    ) {
      const { status, records, err } = await inProcess(wordsOf(flags), input);
      assert.equal(status, 0, `${flags}\n${err}`);
      assert.equal(records.reduce((sum, { boxes }) => sum + boxes, 0), count - leftOut, flags);
      followed++;
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
  assert.ok(followed > 80, `only ${followed} messages had advice`);
});

Deno.test("advice makes sense, and not only parses", async () => {
  const adviceOn = async (input, ...args) => (await inProcess(args, input)).err;
  assert.match(
    await adviceOn(ndjson(list(4, KINDS["not started"]))),
    /leaving out 1 .*: --where 'Start!=None'/,
  );
  assert.match(await adviceOn(ndjson(list(4, KINDS["either way"]))), /--unordered/);
  assert.match(await adviceOn(ndjson(list(4, KINDS.nested))), /--columns start.at,end.at/);
  const never = csv("start,end", `${at(1)},${at(2)}`, `${at(3)},0001-01-01T00:00:00Z`);
  assert.doesNotMatch(await adviceOn(never), /--unordered/);
  const poses = ndjson(list(3, (i) => ({ id: i, rotation: [0, 0, 0.6, 0.8] })));
  assert.doesNotMatch((await inProcess(["inspect"], poses)).out, /--columns rotation/);
});

Deno.test("the advice on an optimiser's trials ends in their hypervolume", async () => {
  const trials = csv(
    ",number,values_0,values_1,datetime_start,datetime_complete,duration,params_x,state",
    ...[[1, 3, "COMPLETE"], ["", "", "FAIL"], [2, 1, "COMPLETE"]].map(([first, second, state], i) =>
      `${i},${i},${first},${second},2025-02-03 08:00:0${i},2025-02-03 08:00:0${
        i + 1
      },0 days 00:00:01,0.${i + 1},${state}`
    ),
  );
  const args = ["--reference", "4,4"];
  let run = await inProcess(args, trials);
  for (let step = 0; step < 2 && run.status !== 0; step++) {
    args.push(...wordsOf(/; try[^:]*: (.*)/.exec(run.err)?.[1] ?? assert.fail(run.err)));
    run = await inProcess(args, trials);
  }
  assert.equal(run.records[0].volume, 7);
});

const MEANINGLESS = [
  "foo",
  "bar",
  "k1",
  "k2",
  "alpha",
  "cls_id",
  "score",
  "uv",
  "created",
  "zz top",
];
const VALUES = {
  number: (i) => 3 * i + 1,
  fraction: (i) => i + 0.25,
  time: (i) => at(i),
  list: (i) => [i, i, i + 2, i + 3],
  late: (i) => i === 0 ? "" : 7 + i,
  text: () => "some words",
};

Deno.test("fields whose names mean nothing are all shown, and no choice of them is offered", async () => {
  const fields = fc.uniqueArray(
    fc.tuple(fc.constantFrom(...MEANINGLESS), fc.constantFrom(...Object.keys(VALUES))),
    { selector: ([name]) => name, minLength: 2 },
  ).filter((fields) => fields.some(([, kind]) => kind === "number"));
  const files = fc.tuple(
    fields,
    fc.constantFrom(...Object.values(FORMATS)),
    fc.constantFrom(0, 50),
  );
  const property = fc.asyncProperty(files, async ([own, format, further]) => {
    const all = [...own, ...list(further, (i) => [`v${i}q`, "number"])];
    const record = (i) => Object.fromEntries(all.map(([name, kind]) => [name, VALUES[kind](i)]));
    const input = format(list(4, record));
    const possible = all.filter(([, kind]) => kind !== "text").map(([name]) => name);
    const [run, inspection] = [await inProcess([], input), await inProcess(["inspect"], input)];
    assert.equal(run.status, 1);
    assert.ok(inspection.out.split("\n").every((line) => line.length <= 80), inspection.out);
    for (const text of [run.err, inspection.out.replace(/\s+/g, " ")]) {
      assert.doesNotMatch(text, /; try|eadings that fit|--columns (?![A-Z])/);
      const shown = possible.filter((name) => new RegExp(`[ .']${name}'?=`).test(text));
      const more = Number(/and (\d+) more/.exec(text)?.[1] ?? 0);
      assert.ok(possible.length <= shown.length + more, text);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 120 });
});

Deno.test("names that allow two choices, or leave out a side, earn a question", async () => {
  const headers = [
    "opened,resolved,closed",
    "from_node,to_node,weight",
    "xmin,xmax,ymin",
    "start_station,end_station,max_speed",
  ];
  for (const header of headers) {
    const { err } = await inProcess([], csv(header, "1,2,3"));
    assert.match(err, /these could be coordinates: \w+=1, \w+=2, \w+=3; pick with --columns START/);
  }
});

Deno.test("of numbers without names, each layout is put in words and none is offered", async () => {
  const { err } = await inProcess([], "7,6,1,2\n");
  assert.match(
    err,
    /--layout corners makes 2 axes: 7 to 1, 6 to 2; --layout intervals makes 2 axes: 7 to 6, 1 to 2/,
  );
  assert.match(err, /--layout xywh makes 2 axes: size 1 from 7, size 2 from 6/);
  assert.doesNotMatch(err, /; try/);
  assert.doesNotMatch((await inProcess(["inspect"], "7,6,1,2\n")).out, /eadings that fit/);
});

Deno.test("a filter is offered for a chosen field, and never for a guessed one", async () => {
  const trials = csv("loss,ms", "1,2", "2,");
  const errorOf = async (...args) => (await inProcess(["--reference", "3", ...args], trials)).err;
  assert.match(await errorOf("--columns", "loss,ms"), /try.*--where 'ms!='/);
  assert.doesNotMatch(await errorOf(), /--where/);
});
