import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { merge, unionVolume } from "../../../../src/mod.ts";
import { named } from "../../../support/cases.ts";
import { inChunks } from "../../../support/reading.ts";

const TEXT =
  "c a pump, or both valves\np dnf 3 2\nw 1 1/4\nw 3 0.2\n1 0\nc between terms\n2\n -3 0\n";
const TRUTH = 1 - 0.75 * (1 - 0.5 * 0.8);

Deno.test("a formula reads the same however it is saved and chunked", async () => {
  const texts = [
    TEXT,
    TEXT.replaceAll("\n", "\r\n"),
    TEXT.replaceAll("\n", "\r"),
    TEXT.trimEnd(),
    `\ufeff${TEXT}`,
  ];
  for (const text of texts) {
    for (const source of [text, gzipSync(text), inChunks(text, [1]), named("tree.dnf", text)]) {
      const { volume, boxes, dimensions } = await unionVolume(source, { strict: true });
      assert.deepEqual([volume, boxes, dimensions], [TRUTH, 2, 3]);
    }
  }
});

Deno.test("a bad formula is refused, with its line where it has one", async () => {
  const refusals = [
    ["p dnf 3 2\n1 0\n", /header has 2 terms, but 1/],
    ["p dnf 3 1\n1 0\n2 0\n", /line 3: .*more than the 1 term/],
    ["p dnf 3 1\n1 0\n2\n", /cut off/],
    ["p dnf 3 1\r\n\r\n-4 0\r\n", /line 3: .*beyond the 3/],
    ["p dnf 3 1\nw 1 1.5\n1 0\n", /line 2: .*from 0 to 1/],
    ["p dnf 3 1\nw 1 1/0\n1 0\n", /line 2: .*from 0 to 1/],
    ["p dnf 3 1\nw -1 0.5\n1 0\n", /line 2: .*negative literal/],
    ["p dnf 3 1\n1 0\nw 1 0.5\n", /line 3: .*between the header and the terms/],
    ["p dnf 3 1\n1 2.5 0\n", /line 2: .*no part of a literal/],
    ["p cnf 3 1\n1 0\n", /CNF/],
    ["p dnf 1000000000 1\n1 0\n", /limit of a million variables/],
    ["p dnf 3 1000000000\n1 0\n", /limit of 100 million terms/],
  ];
  for (const [text, message] of refusals) {
    await assert.rejects(unionVolume(text, { onError: "skip" }), message);
  }
  await assert.rejects(unionVolume(TEXT, { discrete: true }), /weights/);
  await assert.rejects(Array.fromAsync(merge("p dnf 2000 1\n1 0\n")), /1,024 variables/);
});
