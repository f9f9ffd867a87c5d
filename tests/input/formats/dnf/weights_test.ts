import assert from "node:assert/strict";
import { chancesIn } from "../../../../src/input/formats/dnf/weights.ts";
import { unionVolume } from "../../../../src/mod.ts";
import { assertClose } from "../../../support/statistics.ts";

Deno.test("a weight and its complement are both right to a double's precision", () => {
  assert.deepEqual(chancesIn("0.9999999999999999"), [0.9999999999999999, 1e-16]);
  assert.deepEqual(chancesIn("0.999999999999999999999"), [1, 1e-21]);
  assert.deepEqual(chancesIn("2/3"), [2 / 3, 1 / 3]);
  assert.deepEqual(chancesIn("25e-2/.5"), [0.5, 0.5]);
  assert.deepEqual(chancesIn("1e-300"), [1e-300, 1]);
  for (const text of ["1.0000000000000000001", "1/0", ".", "-0.5", "1/2/3"]) {
    assert.equal(chancesIn(text), undefined, text);
  }
});

Deno.test("every method has the rare side of a likely variable, and no probability is above 1", async () => {
  const rare = "c---\np dnf 2 1\nw 1 0.9999999999999999\n-1 2 0\n";
  const certain = "p dnf 2 3\n1 0\n2 0\n-1 -2 0\n";
  for (const method of ["auto", "exact", "classes", "karp-luby"]) {
    assertClose((await unionVolume(rare, { method, seed: 1 })).volume / 5e-17, 1);
    const { volume, upper } = await unionVolume(certain, { method, seed: 1 });
    assert.ok(volume <= 1 && upper === 1, method);
  }
});
