// The small parsers, each against a writer of its language, and on input that would make a
// careless one quadratic or recursive.
import * as fc from "fast-check";
import assert from "node:assert/strict";
import { boundsOf } from "../../../src/input/decode/outline.ts";
import { attributesIn } from "../../../src/input/values/attributes.ts";
import { inOwnTerms } from "../../../src/input/values/time_text.ts";
import { statedOrder, timeIn } from "../../../src/input/values/times.ts";
import { InputError } from "../../../src/mod.ts";
import { gff } from "../../support/cases.ts";
import { geometries, positionsOf, wkbOf, wktOf } from "../../support/geometries.ts";
import { read } from "../../support/reading.ts";

const check = (numRuns, ...property) => fc.assert(fc.property(...property), { seed: 1, numRuns });
const two = (number) => String(number).padStart(2, "0");

function partsOf(date) {
  const [year, month, day, hours, minutes, seconds] = date.toISOString().split(/[-T:.]/);
  const name = (month) => date.toLocaleString("en", { month, timeZone: "UTC" });
  return { year, month, day, hours, minutes, seconds, short: name("short"), long: name("long") };
}

Deno.test("every spelling of a timestamp is the time that Date gives", () => {
  const days = [
    (p) => [`${p.year}-${p.month}-${p.day}`],
    (p) => [`${p.year}/${+p.month}/${+p.day}`],
    (p) => [`${p.day}.${p.month}.${p.year}`],
    (p) => [`${+p.day} ${p.short} ${p.year}`],
    (p) => [`${p.day}-${p.short.toUpperCase()}-${p.year}`],
    (p) => [`${p.long} ${+p.day}, ${p.year}`],
    (p) => [`${p.day}/${p.month}/${p.year}`, "dmy"],
    (p) => [`${+p.month}-${+p.day}-${p.year}`, "mdy"],
  ];
  const clocks = [
    (p) => `T${p.hours}:${p.minutes}:${p.seconds}`,
    (p) => ` ${+p.hours}:${p.minutes}:${p.seconds}.000`,
    (p) => `, ${p.hours % 12 || 12}:${p.minutes}:${p.seconds}\u202f${p.hours < 12 ? "AM" : "pm"}`,
  ];
  const zones = [
    ...["", "Z", " UTC", " +0000 UTC"].map((text) => [text, 0]),
    ...["+01:00[Europe/Paris]", " +0100 CET", "+01", " GMT+0100 (Central European Time)"].map((
      text,
    ) => [text, 60]),
    ["-0930", -570],
  ];
  const instants = fc.integer({ min: -2e9, max: 2e9 }).map((x) => 20 * x + x % 17);
  const choices = [days, clocks, zones].map((all) => fc.constantFrom(...all));
  check(3000, instants, ...choices, (seconds, day, clock, [zone, minutes]) => {
    const date = new Date(1000 * seconds);
    const parts = partsOf(date);
    const [text, dates] = day(parts);
    const order = statedOrder(dates);
    assert.equal(timeIn(text + clock(parts) + zone, order).seconds, seconds - 60 * minutes);
    assert.equal(timeIn(text, order).seconds, 86400 * Math.floor(seconds / 86400));
    assert.equal(timeIn(date.toISOString().replace(/[-:]|\.000/g, "")).seconds, seconds);
    assert.equal(timeIn(date.toUTCString()).seconds, seconds);
  });
});

Deno.test("a day exists exactly if the calendar has it", () => {
  check(3000, fc.nat(2400), fc.nat(13), fc.nat(32), (year, month, day) => {
    const date = new Date(0);
    date.setUTCFullYear(year, month - 1, day);
    const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
    const { seconds } = timeIn(`${String(year).padStart(4, "0")}-${two(month)}-${two(day)}`);
    assert.equal(seconds, exists ? date / 1000 : NaN);
  });
});

Deno.test("periods are the sum of their parts", () => {
  check(
    2000,
    fc.nat(999),
    fc.nat(23),
    fc.nat(59),
    fc.nat(59),
    fc.nat(3),
    (d, h, m, s, quarters) => {
      const decimals = String(quarters / 4).slice(1);
      const clock = `${two(h)}:${two(m)}:${two(s)}${decimals}`;
      const part = (count, letter) => count > 0 ? count + letter : "";
      const texts = [
        `P${part(d, "D")}T${part(h, "H")}${part(m, "M")}${s}${decimals}S`,
        `P0Y0M${d}DT${h}H${m}M${s}${decimals.replace(".", ",")}S`,
        `${d} days ${clock}`,
        `${d} day, ${clock}`,
        `${d}-${clock}`,
      ];
      const seconds = 86400 * d + 3600 * h + 60 * m + s + quarters / 4;
      for (const text of texts) assert.equal(timeIn(text)?.seconds, seconds, text);
    },
  );
  for (
    const text of [
      "P",
      "PT",
      "P1",
      "PT1D",
      "PT1M1H",
      "P1DT",
      "Paris",
      "1 dayz",
      "10:5",
      "1-2",
      "May",
    ]
  ) {
    assert.equal(timeIn(text), undefined, text);
  }
});

Deno.test("a time that is written reads back as the same double", () => {
  const kinds = fc.constantFrom("local", "zoned", "clock");
  check(
    3000,
    fc.nat(2e9),
    fc.nat(1e9 - 1),
    fc.integer({ min: 1, max: 9 }),
    kinds,
    (whole, part, digits, kind) => {
      const value = whole + Number(`0.${String(part).slice(0, digits)}`);
      assert.equal(timeIn(inOwnTerms(value, kind)).seconds, value);
    },
  );
});

const boundsOfGeometry = (value) =>
  boundsOf([value], { kind: "geometry", sources: [{ path: [0], name: "g" }] });

Deno.test("WKT, WKB and GeoJSON give the bounds of their positions", () => {
  check(2000, geometries, fc.nat(), (geometry, style) => {
    const positions = positionsOf(geometry);
    const box = [Math.min, Math.max].flatMap((pick) =>
      [0, 1].map((axis) => pick(...positions.map((p) => p[axis])))
    );
    const bytes = wkbOf(geometry, style);
    for (
      const value of [
        geometry,
        JSON.stringify(geometry),
        wktOf(geometry, style),
        bytes,
        bytes.toHex(),
      ]
    ) {
      assert.deepEqual([...boundsOfGeometry(value).box], positions.length > 0 ? box : [0, 0, 0, 0]);
    }
  });
});

Deno.test("WKT and WKB that are cut off are refused, and no change to them is a crash", () => {
  check(3000, geometries, fc.nat(), fc.nat(), fc.nat(255), (geometry, style, place, byte) => {
    const text = wktOf(geometry, style);
    const bytes = wkbOf(geometry, style);
    assert.throws(() => boundsOfGeometry(text.slice(0, 2 + place % (text.length - 2))), InputError);
    assert.throws(() => boundsOfGeometry(bytes.subarray(0, place % bytes.length)), InputError);
    bytes[place % bytes.length] = byte;
    const at = place % text.length;
    for (const value of [bytes, text.slice(0, at) + "(), .-e9Z"[byte % 9] + text.slice(at + 1)]) {
      try {
        boundsOfGeometry(value);
      } catch (error) {
        assert.ok(error instanceof InputError, error);
      }
    }
  });
});

Deno.test("attributes are read as they were written", () => {
  const values = fc.array(
    fc.string({ unit: fc.constantFrom(...'ab é;=,"%'), minLength: 1, maxLength: 5 }),
    { minLength: 1, maxLength: 3 },
  );
  const pairs = fc.uniqueArray(
    fc.tuple(fc.constantFrom("ID", "id", "Parent", "__proto__"), values),
    { selector: ([key]) => key },
  );
  check(2000, pairs, fc.constantFrom(";", "; ", " ; "), (pairs, apart) => {
    const escaped = (value) => encodeURIComponent(value).replaceAll("%22", '"');
    const gff3 = pairs.map(([key, all]) => `${key}=${all.map(escaped)}`);
    const gtf = pairs.flatMap(([key, all]) =>
      all.map((value) => `${key} "${value.replaceAll('"', '""')}"`)
    );
    for (const parts of [gff3, gtf]) assert.deepEqual([...attributesIn(parts.join(apart))], pairs);
  });
});

// A quadratic parser would need hours for these, and a recursive one would overflow.
Deno.test("very long attributes, geometries and cells are read or refused", async () => {
  const size = 12_000_000;
  for (const filler of [" ", "a", '"', "%20", "; ", 'k "']) {
    const note = filler.repeat(size / 4 / filler.length);
    const { rows } = await read(gff(["1", "a", 1, 5, `Note=x${note}y;Name=a`]), {
      where: "Name!=b,é",
    });
    assert.deepEqual(rows, [[0, 5]]);
  }
  assert.equal(attributesIn(`Note "${"a".repeat(size)}"`).get("Note")[0].length, size);
  assert.deepEqual(
    [...boundsOfGeometry(`LINESTRING (${"1 2, ".repeat(size / 20)}3${" ".repeat(size / 4)}4)`).box],
    [1, 2, 3, 4],
  );
  for (const filler of ["(", "1", " ", "GEOMETRYCOLLECTION("]) {
    assert.throws(
      () => boundsOfGeometry(`POLYGON (${filler.repeat(size / 4 / filler.length)}x`),
      InputError,
    );
    assert.equal(timeIn(`2024-01-01${filler.repeat(size / 20)}x`), undefined);
  }
  assert.deepEqual((await read(`bbox\n"[0, 1${" ".repeat(1e6)}]"\n`)).rows, [[0, 1]]);
});
