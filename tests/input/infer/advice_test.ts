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
  assert.ok(followed > 100, `only ${followed} messages had advice`);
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

/** The options of the readings that `inspect` lists, best first. */
async function offered(input, ...args) {
  const { out } = await inProcess(["inspect", ...args], input);
  return [...out.split(/readings that fit:/i)[1].matchAll(/(--.*?) +->/g)].map(([, flags]) =>
    flags
  );
}

Deno.test("of rows under many keys, all are offered, and no single one", async () => {
  const regions = Object.fromEntries(
    list(9, (i) => ["abcdefghi"[i], ["name", [i, 20, i + 2, 30]]]),
  );
  assert.deepEqual(await offered(json(regions)), ["--records '*' --columns 2"]);
});

Deno.test("a span of time is offered without the same span in frames", async () => {
  const header = "start_timestamp,stop_timestamp,start_frame,stop_frame";
  assert.deepEqual(await offered(csv(header, "00:00:01,00:00:03,50,150")), [
    "--columns start_timestamp,stop_timestamp",
  ]);
});

Deno.test("numbers that run backwards are first offered as a strand if whole, and else as sizes", async () => {
  const first = async (...rows) => (await offered(csv(...rows), "--columns", "2,3"))[0];
  assert.equal(await first("a,41,39", "b,50,60"), "--columns 2,3 --unordered");
  assert.equal(await first("a,41.2,39.5", "b,50.1,60.5"), "--columns 2,3 --layout xywh");
});

Deno.test("sizes are not offered with --unordered", async () => {
  const flags = await offered(ndjson([{ bbox: [18, -63, 17, -62] }, { bbox: [-5, 31, -9, 30] }]));
  assert.ok(flags.length > 0);
  assert.deepEqual(flags.filter((one) => /wh --unordered/.test(one)), []);
});
