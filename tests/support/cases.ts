// Ways to write small files, and a table of cases as tests.
import assert from "node:assert/strict";
import { inspect, unionVolumes } from "../../src/mod.ts";
import { assertClose } from "./statistics.ts";

export const csv = (...rows) => `${rows.join("\n")}\n`;
export const tsv = (...rows) => csv(...rows).replaceAll(" ", "\t");
export const json = JSON.stringify;
export const feature = (more) => ({ type: "Feature", properties: {}, geometry: null, ...more });
export const collection = (...features) => ({ type: "FeatureCollection", features });
export const named = (name, text) => [new File([text], name)];
/** The odd record comes after the first rows, and after the scanner has learnt their shape. */
export const late = (usual, odd) => `${usual}\n`.repeat(3000) + `${odd}\n`;
export const gff = (...rows) =>
  csv(
    ...rows.map(([chrom, type, start, end, pairs]) =>
      [chrom, "s", type, start, end, ".", "-", ".", pairs].join("\t")
    ),
  );

/** The volumes, and the notes that were said on the way. */
export async function measured(source, options) {
  const notes = [];
  const onNote = (note) => notes.push(note);
  const results = await Array.fromAsync(unionVolumes(source, { ...options, onNote }));
  return { results, volumes: results.map(({ volume }) => volume), notes };
}

/**
 * A case is a source, its volumes, its options, and the notes that it earns: none unless it says
 * so. Where its first records are all of it, the options of `inspect` must hold under `strict`.
 */
export function testCases(title, cases) {
  for (const [name, [source, volumes, options, ...expected]] of Object.entries(cases)) {
    Deno.test(`${title} ${name}`, async () => {
      const found = await measured(source, options);
      assert.equal(found.volumes.length, [volumes].flat().length);
      found.volumes.forEach((volume, i) => assertClose(volume, [volumes].flat()[i]));
      assert.equal(found.notes.length, expected.length, found.notes.join("\n"));
      expected.forEach((pattern, i) => assert.match(found.notes[i], pattern));

      const isLong = typeof source === "string" && source.split("\n").length > 1000;
      if (isLong || found.results[0].boxes === 0) return;
      const stated = (await inspect(source, options)).options;
      assert.deepEqual(
        (await measured(source, { ...stated, strict: true })).volumes,
        found.volumes,
      );
    });
  }
}
