import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { zstdCompressSync } from "node:zlib";
import { unionVolume } from "../../../../src/mod.ts";
import { family, ndjson } from "../../../support/boxes.ts";
import { inChunks } from "../../../support/reading.ts";

const text = Buffer.from(ndjson(family("small", 2, 4000)));
const WITHOUT_DATA = Buffer.from([0x53, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 7, 7]);
const measure = (source) => unionVolume(source, { seed: 1 });
const plain = await measure(text);

Deno.test("text in zstd reads as the plain text, in any frames and chunks", async () => {
  const whole = zstdCompressSync(text);
  const frames = [text.subarray(0, 1001), text.subarray(0, 0), text.subarray(1001)].map((part) =>
    zstdCompressSync(part)
  );
  for (
    const packed of [
      whole,
      Buffer.concat(frames),
      Buffer.concat([WITHOUT_DATA, whole, WITHOUT_DATA]),
    ]
  ) {
    for (const size of [97, 1 << 20]) {
      assert.deepEqual(await measure(inChunks(packed, [size])), plain);
    }
  }
});

Deno.test("a zstd stream that is cut off anywhere, or has other data after it, is an error", async () => {
  const packed = zstdCompressSync(text);
  for (const length of [4, 5, 9, 20, packed.length >> 1, packed.length - 1]) {
    await assert.rejects(measure(packed.subarray(0, length)), /zstd stream is cut off/);
  }
  await assert.rejects(measure(Buffer.concat([packed, text])), /other data follows/);
});
