import assert from "node:assert/strict";
import { flagsOf } from "../../../src/base/flags.ts";
import { inspect, unionVolumes } from "../../../src/mod.ts";
import { csv, json } from "../../support/cases.ts";
import { assertRefusal, boxvol } from "../../support/command.ts";
import { bytesOf } from "../../support/reading.ts";
import { ROUTES, samplesOf } from "../../support/routes.ts";

const resultsOf = (source, options) =>
  Array.fromAsync(unionVolumes(source, { ...options, seed: 1, method: "exact" }));

Deno.test("for any records by any route, the options of inspect give the same under strict", async () => {
  let doubted = 0;
  for (const { kind, groupBy, where, sizes, records } of await samplesOf(70, [1, 2, 7, 40, 300])) {
    const options = { ...kind.options, groupBy, where };
    const expected = await resultsOf(records, options);
    for (const [route, sourceOf] of Object.entries(ROUTES)) {
      const { options: stated, notes } = await inspect(sourceOf(records, sizes), options);
      const strictly = (options) =>
        resultsOf(sourceOf(records, sizes), { ...options, strict: true });
      assert.deepEqual(await strictly(stated), expected, `${route}: ${flagsOf(stated)}`);
      if (!notes.some(({ kind }) => kind === "doubt")) continue;
      doubted++;
      await assert.rejects(strictly(options), /`strict`/);
    }
  }
  assert.ok(doubted > 100, `${doubted} were in doubt`);
});

Deno.test("the options that it prints work in a shell", async () => {
  const files = [
    csv('it\'s a min,it\'s a max,"b, c_min","b, c_max"', "0,1,2,5"),
    json({ "a\u001b[2Jb $HOME": [{ lo: 0, hi: 3 }] }),
    csv("Start date;Start time;End time", "13/1/2025;10:00:00;10:00:03"),
  ];
  for (const text of files) {
    const { out } = await boxvol(["inspect"], text);
    assert.doesNotMatch(out, /[^\n -~]/);
    const [, typed] = /state this reading:\s+(.*)/.exec(out);
    const { stdout } = await new Deno.Command("bash", { args: ["-c", `printf '%s\\0' ${typed}`] })
      .output();
    const args = new TextDecoder().decode(stdout).split("\0").slice(0, -1);
    const { records, err } = await boxvol(["--strict", ...args], text);
    assert.deepEqual([records[0].volume, err], [3, ""]);
  }
});

Deno.test("it shows the fields, the records and the notes", async () => {
  const { text } = await inspect(csv("clip,start,length,end", "a,1,x,4", "b,2,y,3"));
  assert.match(text, /"start" to "end"\nIgnored: clip=a {2}length=x\n/);
  assert.match(text, /\[a,1,x,4] +-> 1 to 4\n/);
  assert.match(text, /doubt \(pooled\): "clip" has several values/);
  assert.match(text, /--group-by clip\s+-> 1 to 4; 2 boxes in 2 groups, total 4/);
});

Deno.test("of a refused file it shows the readings that fit, and each of them does", async () => {
  const refused = [
    [csv("id,opened,closed", "1,2025-04-03,2025-04-05"), "--columns opened,closed"],
    [csv("start,end", "03/04/2025,05/04/2025"), "--dates mdy", "--dates dmy"],
    [csv("lo;hi", "1,234;2,345"), "--decimal comma"],
    [
      json({ a: { p: { r: [{ lo: 1, hi: 2 }] }, q: { r: [{ lo: 1, hi: 3 }] } } }),
      "--records 'a.*.r'",
    ],
  ];
  for (const [source, ...wanted] of refused) {
    const { refusal, options, others, text } = await inspect(source);
    assert.ok(refusal && !options && text.includes("Refused"));
    for (const flags of wanted) assert.ok(others.map(flagsOf).includes(flags), text);
    for (const other of others) assert.ok((await resultsOf(source, other))[0].volume > 0);
  }
  assert.equal((await boxvol(["inspect"], "7,6,1,2\n")).status, 0);
  assertRefusal(await boxvol(["inspect"], ""), 1, /no record to show/);
  assertRefusal(
    await boxvol(["inspect", "--accept", "all"], "0,1\n"),
    2,
    /--accept must be one of/,
  );
});

Deno.test("it reads only the first records, whatever becomes of them", async () => {
  const endless = [
    ["lo,hi\n", "0,1\n"],
    ["", '{"lo":0,"hi":1}\n'],
    ["", "7,6,1,2\n"],
    ["k,lo,hi\n", "a,0,1\n", { where: "k=b" }],
    ['{"lo":0,"hi":1}\n', "{broken\n", { onError: "skip" }],
  ];
  for (const [head, line, options] of endless) {
    const piece = bytesOf(line.repeat(5000));
    let isClosed = false;
    const source = function* () {
      try {
        yield bytesOf(head + line);
        for (let i = 0; i < 5; i++) yield piece;
        assert.fail("too much was read");
      } finally {
        isClosed = true;
      }
    };
    assert.ok((await inspect(source(), options)).text.split("\n").length < 25);
    await new Promise((resolve) => setTimeout(resolve));
    assert.ok(isClosed);
  }
});
