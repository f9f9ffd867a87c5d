import assert from "node:assert/strict";
import { Literal, TextBytes, writeLiteral, writeNumber } from "../../src/base/text_bytes.ts";
import { list, randomOf } from "../support/boxes.ts";

Deno.test("numbers and literals are written as strings would be", () => {
  const random = randomOf("text bytes");
  const edges = list(12, (power) => [10 ** power - 1, 10 ** power, 10 ** -power]).flat();
  const drawn = list(20_000, (i) => Number((10 ** (11 * random()) * random()).toFixed(i % 11)));
  const numbers = [...edges, 2 ** 31 - 1, 2 ** 31, 1_000_001, ...drawn].flatMap((x) => [x, -x]);
  const words = [";", ", ", "é€😀", "", " and more "];
  const text = new TextBytes();
  numbers.forEach((x, i) => {
    text.reserve(64);
    const end = writeNumber(text.view, text.length, x);
    text.length = writeLiteral(text.view, end, new Literal(words[i % words.length]));
  });
  assert.equal(
    new TextDecoder().decode(text.take()),
    numbers.map((x, i) => x + words[i % words.length]).join(""),
  );
});
