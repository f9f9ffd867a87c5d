// The scanner must never differ from a real parser: the same boxes, or both refuse.
import { parse } from "csv-parse/sync";
import * as fc from "fast-check";
import assert from "node:assert/strict";
import { BoxvolError } from "../../../../src/mod.ts";
import { list, randomOf } from "../../../support/boxes.ts";
import { read } from "../../../support/reading.ts";

const chunkings = fc.array(fc.integer({ min: 1, max: 200 }), { minLength: 1, maxLength: 5 });

function numberTexts(count) {
  const random = randomOf(1);
  const digits = (maximum) =>
    list(1 + Math.floor(maximum * random()), () => Math.floor(10 * random())).join("");
  const bits = new DataView(new ArrayBuffer(8));
  return list(count, (i) => {
    const x = (random() - 0.5) * 10 ** Math.floor(60 * random() - 30);
    if (i % 6 === 0) return String(x);
    if (i % 6 === 1) return x.toExponential(Math.floor(30 * random()));
    if (i % 6 === 2) return `${digits(12)}.${digits(25)}`;
    if (i % 6 === 3) return `${digits(22)}e${Math.floor(580 * random() - 300)}`;
    if (i % 6 === 4) return `-${digits(21)}`;
    // At or next to the middle of two doubles.
    bits.setFloat64(0, 2 ** 40 * (1 + random()));
    const middle = (2n * (bits.getBigUint64(0) & (2n ** 52n - 1n) | 2n ** 52n) + 1n) * 5n ** 13n;
    return `${middle * 10n ** BigInt(i % 5) + BigInt(i % 7 - 3)}e-${13 + i % 5}`;
  });
}

Deno.test("numbers equal Number(text) bit for bit", async () => {
  const edges = [
    "-0",
    "0e999",
    "5e-324",
    "2.4703282292062327e-324",
    "1.7976931348623157e308",
    "9007199254740993",
    "9007199254740993.0000000000000000000000000001",
    "1e23",
    "+1.",
    ".5",
    "007",
    "18446744073709551616",
    `0.${"0".repeat(400)}1e401`,
    `1${"0".repeat(400)}e-400`,
    "1e0000000000001",
  ];
  const texts = [...edges, ...numberTexts(200_000)];
  const { rows } = await read(
    `lo,hi\n0.5,1.5\n${texts.map((text) => `${text},${text}\n`).join("")}`,
  );
  texts.forEach((text, i) => assert.ok(Object.is(rows[i + 1][0], Number(text)), text));
});

Deno.test("seventeen-digit numbers are read by the scanner itself", async () => {
  const random = randomOf(2);
  const texts = list(5000, () => String((random() - 0.5) * 10 ** Math.floor(20 * random() - 10)));
  const { rows, parsed } = await read(
    `lo,hi\n${texts.map((text) => `${text},${text}\n`).join("")}`,
  );
  assert.deepEqual([rows.map(([low]) => low), parsed], [texts.map(Number), 1]);
});

/** Changes up to two characters after the first `kept`. */
const mutations = (alphabet) =>
  fc.array(
    fc.tuple(
      fc.double({ min: 0, max: 1, noNaN: true }),
      fc.nat(),
      fc.constantFrom("", ...alphabet),
      fc.nat(1),
    ),
    { maxLength: 2 },
  )
    .map((changes) => (text, kept) =>
      changes.reduce((text, [, place, inserted, removed]) => {
        const at = kept + (place * 7919) % Math.max(1, text.length - kept);
        return text.slice(0, at) + inserted + text.slice(at + removed);
      }, text).toWellFormed()
    );

async function assertAgrees(text, options, expect) {
  let expected;
  let actual;
  try {
    expected = expect();
  } catch {
    expected = "refused";
  }
  try {
    const { rows, groups } = await read(text, options);
    actual = rows.map((row, i) => [groups[i], ...row]);
  } catch (error) {
    assert.ok(error instanceof BoxvolError, error);
    actual = "refused";
  }
  assert.deepEqual(actual, expected, JSON.stringify(text));
  return expected === "refused";
}

function checked(group, min, max) {
  assert.ok(
    min.length === 2 && max.length === 2 && [...min, ...max].every(Number.isFinite) &&
      min[0] <= max[0] &&
      min[1] <= max[1],
  );
  return [group, ...min, ...max];
}

const doubles = fc.oneof(
  fc.integer({ min: -99, max: 99 }),
  fc.double({ min: -1e6, max: 1e6, noNaN: true }),
);
const corners = fc.tuple(doubles, doubles, doubles, doubles).map((
  [a, b, c, d],
) => [Math.min(a, c), Math.min(b, d), Math.max(a, c), Math.max(b, d)]);
const labels = fc.string({ unit: fc.constantFrom(...'ab ,;"\\\n\té{]1'), maxLength: 6 });

Deno.test("NDJSON and JSON documents agree with JSON.parse, valid or mutated, for any chunking", async () => {
  const records = fc.tuple(
    corners,
    fc.oneof(labels, fc.nat(3)),
    fc.jsonValue({ maxDepth: 2 }),
    fc.nat(3),
  ).map(
    ([c, g, q, style]) => {
      const min = c.slice(0, 2);
      const max = c.slice(2);
      return [
        JSON.stringify({ g, min, max }),
        JSON.stringify({ q, max, min, g }),
        JSON.stringify({ g, min, max, q }, null, 1).replaceAll("\n", ""),
      ][style % 3];
    },
  );
  const boxOf = (record) => {
    const plain = Object.entries(record).map((
      [key, value],
    ) => [key.replace(/[\s.\-[\]]/g, ""), value]);
    const { g, min, max } = { ...Object.fromEntries(plain), ...record };
    assert.ok(g === null || ["string", "number", "boolean"].includes(typeof g));
    const numbers = (values) =>
      values.map((value) => typeof value === "string" && value.trim() ? Number(value) : value);
    return checked(g === 0 ? 0 : g, numbers(min), numbers(max));
  };
  let refused = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.array(records, { minLength: 4, maxLength: 12 }),
      mutations('{}[]",:.-+eE019 \n\r\t\\ux\x01'),
      chunkings,
      fc.boolean(),
      async (lines, mutate, sizes, isDocument) => {
        const options = { sizes, groupBy: "g", columns: ["min", "max"] };
        if (isDocument) {
          const text = `${mutate(`[${lines.join(",\n")}`, lines[0].length + 2)}]`;
          refused += await assertAgrees(
            text,
            { ...options, format: "json" },
            () => JSON.parse(text).map(boxOf),
          );
        } else {
          const text = mutate(lines.join("\n"), lines[0].length + 1);
          const expect = () =>
            text.split(/[\r\n]/).filter((line) => line.trim()).map((line) =>
              boxOf(JSON.parse(line))
            );
          refused += await assertAgrees(text, { ...options, format: "ndjson" }, expect);
        }
      },
    ),
    { seed: 1, numRuns: 1500, endOnFailure: true },
  );
  assert.ok(refused > 500 && refused < 2500, `${refused} were refused`);
});

Deno.test("CSV agrees with csv-parse, valid or mutated, for any chunking", async () => {
  const rows = fc.array(fc.tuple(corners, labels, fc.nat(3)), { minLength: 3, maxLength: 10 });
  let refused = 0;
  await fc.assert(
    fc.asyncProperty(
      rows,
      fc.constantFrom(",", ";", "\t", "|"),
      fc.constantFrom("\n", "\r\n", "\r"),
      mutations('".-+e01 \n\rx'),
      chunkings,
      async (rows, separator, lineBreak, mutate, sizes) => {
        const quoted = (cell) => `"${String(cell).replaceAll('"', '""')}"`;
        const lines = rows.map(([c, label, style]) =>
          [
            c[0],
            /[,;"\n\t]/.test(label) || style === 1 ? quoted(label) : label,
            ...c.slice(1).map(style === 2 ? quoted : String),
          ]
            .join(style === 3 ? `${separator} ` : separator)
        );
        const head = `${["xmin", "g", "ymin", "xmax", "ymax"].join(separator)}\n${
          [0.5, "a", 0, 1, 1].join(separator)
        }\n`;
        const text = mutate(head + lines.join(lineBreak), head.length);
        refused += await assertAgrees(text, { sizes, groupBy: "g", decimal: "point" }, () => {
          const options = {
            delimiter: separator,
            record_delimiter: ["\r\n", "\n", "\r"],
            trim: true,
            relax_quotes: true,
            relax_column_count: true,
          };
          return parse(text, options).slice(1).filter((cells) => cells.some(Boolean)).map(
            ([x0, g, y0, x1, y1, ...rest]) => {
              const number = (cell) =>
                /^\s*[+-]?[\d.]+(e[+-]?\d+)?\s*$/i.test(cell)
                  ? Number(cell)
                  : /^-?[1-9]\d{0,2}( \d{3})+(\.\d*)?$/.test(cell)
                  ? Number(cell.replaceAll(" ", ""))
                  : NaN;
              assert.ok(!rest.some(Boolean));
              return checked(g, [x0, y0].map(number), [x1, y1].map(number));
            },
          );
        });
      },
    ),
    { seed: 1, numRuns: 1500, endOnFailure: true },
  );
  assert.ok(refused > 300 && refused < 2500, `${refused} were refused`);
});

Deno.test("a record that differs from those before it is read rightly", async () => {
  const usual = '{"min":[0,0],"max":[1,1]}\n';
  const odd = [
    '{"max":[5,6],"min":[2,3]}',
    '{"xmin":2,"ymin":3,"xmax":5,"ymax":6}',
    '{"y":3,"x":2,"w":3,"h":3}',
    '{"min":[9,9],"max":[5,6],"min":[2,3]}',
    '{"min":["2","3"],"max":[5e0,6.0]}',
    '{"m\\u0069n":[2,3],"max":[5,6]}',
    '{"type":"Feature","bbox":[2,3,5,6]}',
    '{"image_id":1,"bbox":[2,3,3,3]}',
  ];
  const { rows } = await read(odd.map((line) => `${usual}${line}\n${line}\n`).join(""));
  assert.deepEqual(rows, odd.flatMap(() => [[0, 0, 1, 1], [2, 3, 5, 6], [2, 3, 5, 6]]));
});
