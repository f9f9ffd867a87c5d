// What real large files look like, each beside a canonical file that asks for the same work.
import type { Random } from "../src/sampling/random.ts";
import { bedLine, type LineMaker } from "./shapes.ts";

interface Written {
  header?: string;
  line: LineMaker;
  args?: string[];
}

/** The two corners of a box of the uniform family, with nine decimals. */
function corners(random: Random, count: number, dimensions: number): string[][] {
  const min = Array.from({ length: dimensions }, () => random.next());
  const max = min.map((x) => x + (2 / count) ** (1 / dimensions) * (0.5 + random.next()));
  return [min, max].map((corner) => corner.map((x) => x.toFixed(9)));
}

/** The ends of such an interval within a year, as ISO 8601. */
function timestamps(random: Random, count: number): string[] {
  return corners(random, count, 1).map(([x]) => new Date(1.7e12 + 3e10 * +x).toISOString());
}

function canonicalCsv(dimensions: number): Written {
  const names = (end: string): string[] =>
    Array.from({ length: dimensions }, (_, k) => `${end}_${k}`);
  return {
    header: [...names("min"), ...names("max")].join(),
    line: (random, _, count) => corners(random, count, dimensions).flat().join(),
  };
}

function canonicalNdjson(dimensions: number): Written {
  return {
    line(random, _, count): string {
      const [min, max] = corners(random, count, dimensions);
      return `{"min":[${min}],"max":[${max}]}`;
    },
  };
}

function gffLine(random: Random, i: number, count: number): string {
  const [chromosome, start, end] = bedLine(random, i, count).split("\t");
  const attributes = `ID=f${i};Parent=gene${i % 1000};biotype=protein_coding`;
  return [chromosome, "made", i % 3 ? "exon" : "CDS", +start + 1, end, ".", "+", ".", attributes]
    .join("\t");
}

export const DIALECTS: Record<string, Written & { canonical: Written }> = {
  "NDJSON with other fields, another key order and spaces": {
    line(random, i, count): string {
      const [min, max] = corners(random, count, 2).map((corner) => corner.join(", "));
      const rest = `"score": ${random.next().toFixed(3)}, "tags": [${i % 3 ? '"day"' : ""}]`;
      return `{"id": ${i}, "max": [${max}], "label": "class ${i % 80}", "min": [${min}], ${rest}}`;
    },
    canonical: canonicalNdjson(2),
  },
  "CSV with other fields, quoted labels and spaces": {
    header: "id, label, xmin, ymin, xmax, ymax, score",
    line: (random, i, count) =>
      [i, `"class ${i % 80}, day"`, ...corners(random, count, 2).flat(), random.next().toFixed(3)]
        .join(", "),
    canonical: canonicalCsv(2),
  },
  "Timestamps": {
    header: "start,end",
    line: (random, _, count) => timestamps(random, count).join(),
    canonical: canonicalCsv(1),
  },
  "Timestamps with slashes, day first": {
    header: "start,end",
    line: (random, _, count) =>
      timestamps(random, count).map((iso) => iso.replace(/(\d+)-(\d+)-(\d+)T(.*)Z/, "$3/$2/$1 $4"))
        .join(),
    canonical: canonicalCsv(1),
  },
  "Timestamps as Go prints them, with periods": {
    header: "start,duration",
    line: (random, _, count) =>
      `${timestamps(random, count)[0].replace(/T(.*)Z/, " $1 +0000 UTC")},PT${
        Math.ceil(99 * random.next())
      }S`,
    canonical: canonicalCsv(1),
  },
  "A date beside clock times": {
    header: "date,start,end",
    line(random, _, count): string {
      const [[day, start], [, end]] = timestamps(random, count).map((iso) => iso.split(/[T.]/));
      return [day, start, end].join();
    },
    canonical: canonicalCsv(1),
  },
  "Open ends, one in ten": {
    header: "start,end",
    line(random, i, count): string {
      const [start, end] = timestamps(random, count);
      return `${start},${i % 10 ? end : ""}`;
    },
    args: ["--within", "2023-12-01T00:00Z,2024-10-01T00:00Z"],
    canonical: canonicalCsv(1),
  },
  "Ends in either order": {
    header: "start,end",
    line: (random, i, count) => corners(random, count, 1)[i % 2 ? "toReversed" : "slice"]().join(),
    args: ["--unordered"],
    canonical: canonicalCsv(1),
  },
  "Ragged rows": {
    line: (random, i, count) =>
      `read${i}\t${corners(random, count, 1).join("\t")}${"\tNM:i:0".repeat(i % 3)}`,
    args: ["--columns", "2,3"],
    canonical: canonicalCsv(1),
  },
  "Four corners": {
    line(random, _, count): string {
      const [[a, b], [c, d]] = corners(random, count, 2);
      return `{"boundingBox":[${[a, b, c, b, c, d, a, d]}]}`;
    },
    canonical: canonicalNdjson(2),
  },
  "WKT polygons": {
    header: "id,geometry",
    line(random, i, count): string {
      const [[a, b], [c, d]] = corners(random, count, 2);
      return `${i},"POLYGON ((${a} ${b}, ${c} ${b}, ${c} ${d}, ${a} ${b}))"`;
    },
    canonical: canonicalCsv(2),
  },
  "Lists in CSV cells": {
    header: "id,bbox",
    line: (random, i, count) => `${i},"[${corners(random, count, 2).flat().join(", ")}]"`,
    args: ["--layout", "corners"],
    canonical: canonicalCsv(2),
  },
  "GeoJSON polygons without `bbox`": {
    line(random, i, count): string {
      const [[a, b], [c, d]] = corners(random, count, 2);
      const ring = `[[${a},${b}],[${c},${b}],[${c},${d}],[${a},${d}],[${a},${b}]]`;
      return `{"type":"Feature","properties":{"id":${i}},"geometry":{"type":"Polygon","coordinates":[${ring}]}}`;
    },
    canonical: canonicalNdjson(2),
  },
  "Centres": {
    header: "cx,cy,w,h",
    line(random, _, count): string {
      const [min, max] = corners(random, count, 2);
      return [...min, ...max.map((x, axis) => (+x - +min[axis]).toFixed(9))].join();
    },
    canonical: canonicalCsv(2),
  },
  "GFF": { header: "##gff-version 3", line: gffLine, canonical: canonicalCsv(1) },
  "GFF, exons by an attribute": {
    line: gffLine,
    args: ["--where", "type=exon", "--group-by", "Parent"],
    canonical: canonicalCsv(1),
  },
  "GeoJSON with `bbox`": {
    line(random, i, count): string {
      const [min, max] = corners(random, count, 2);
      const feature = `{"type":"Feature","bbox":[${min},${max}],"properties":{"id":${i}},` +
        `"geometry":{"type":"LineString","coordinates":[[${min}],[${max}]]}}`;
      const opening = i === 0 ? '{"type":"FeatureCollection","features":[\n' : "";
      return opening + feature + (i + 1 < count ? "," : "]}");
    },
    canonical: canonicalNdjson(2),
  },
  "NDJSON with chromosomes": {
    line(random, i, count): string {
      const [chromosome, start, end] = bedLine(random, i, count).split("\t");
      return `{"chrom":"${chromosome}","start":${start},"end":${end}}`;
    },
    canonical: canonicalNdjson(1),
  },
  "CSV under `--where`": {
    header: "xmin,ymin,xmax,ymax,kind,score",
    line: (random, i, count) =>
      [...corners(random, count, 2).flat(), i % 9 ? "car" : "bus", random.next().toFixed(3)].join(),
    args: ["--where", "kind=car", "--where", "score>=0.1"],
    canonical: canonicalCsv(2),
  },
  "CSV under two group fields": {
    header: "site,day,xmin,ymin,xmax,ymax",
    line: (random, i, count) => [`s${i % 10}`, i % 31, ...corners(random, count, 2).flat()].join(),
    args: ["--group-by", "site,day"],
    canonical: {
      header: "g,min_0,min_1,max_0,max_1",
      line: (random, i, count) => [i % 310, ...corners(random, count, 2).flat()].join(),
      args: ["--group-by", "g"],
    },
  },
};

const WORDS_OF_A_PAGE = 100;

/** One document of pages with words, a word a line. */
export const documentLine: LineMaker = (random, i, count) => {
  const [[left, top], [right, bottom]] = corners(random, count, 2);
  const word = `{"text":"w${i}","box":{"l":${left},"t":${top},"r":${right},"b":${bottom}}}`;
  const page = i % WORDS_OF_A_PAGE === 0 ? `{"number":${i / WORDS_OF_A_PAGE},"words":[` : "";
  const pageEnd = (i + 1) % WORDS_OF_A_PAGE === 0 ? "]}" : "";
  return `${i === 0 ? '{"pages":[' : ""}${page}${word}${pageEnd}${i + 1 < count ? "," : "]}"}`;
};
