import assert from "node:assert/strict";
import { BoxUnion, depth, inspect, unionVolume, VolumeStream } from "boxvol";

const boxes = [{ g: "a", lo: 0, hi: 2 }];

Deno.test("another spelling of an option is refused by every entry point, and other keys are ignored", async () => {
  for (
    const [key, name] of [["group_by", "groupBy"], ["groupby", "groupBy"], [
      "maxmemory",
      "maxMemory",
    ], ["on-note", "onNote"]]
  ) {
    const refusal = { name: "OptionError", message: new RegExp(`did you mean ${name}`) };
    for (const call of [unionVolume, depth, inspect]) {
      await assert.rejects(call(boxes, { [key]: "g" }), refusal);
    }
    for (const Class of [BoxUnion, VolumeStream]) {
      assert.throws(() => new Class({ [key]: "g" }), refusal);
    }
  }
  assert.equal((await unionVolume(boxes, { colour: "red", group_by: undefined })).volume, 2);
});

Deno.test("the library's messages name its own options, and leave users' text alone", async () => {
  await assert.rejects(unionVolume(boxes, { maxMemory: 0 }), { message: /^`maxMemory` must be/ });
  await assert.rejects(unionVolume(boxes, { perClass: true, method: "stream" }), {
    message: '`method: "stream"` keeps no classes; drop `perClass`',
  });
  await assert.rejects(unionVolume(boxes, { columns: ["--strict"] }), {
    reason: /^`columns` asks for "--strict"/,
  });
  await assert.rejects(unionVolume("max_tries,start,end\n1,0,2\n"), {
    message: /try: {"columns":\["start","end"\]}$/,
  });
});
