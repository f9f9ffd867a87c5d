// A file of windows whose rows are a name and a length, as UCSC's chrom.sizes, has whole
// chromosomes.

import { firstLines, isComment, SAMPLE_ROWS } from "../formats/bytes/first_lines.ts";
import type { Lookahead } from "../formats/bytes/lookahead.ts";
import { looksNumeric } from "../values/numbers.ts";

const ROW = /^([^\s,;[{"]+)[\t ]+(\d+)\s*$/;

/** Where all names are numbers, only the file's own name tells it from a table of intervals. */
export async function holdsLengths(
  text: Lookahead,
  extension: string | undefined,
): Promise<boolean> {
  const namesIn = async (rows: number): Promise<(string | undefined)[]> =>
    (await firstLines(text, rows)).lines.filter((line) => !isComment(line)).map(({ text }) =>
      ROW.exec(text)?.[1]
    );
  if (!(await namesIn(1))[0]) return false;
  const names = await namesIn(SAMPLE_ROWS);
  if (names.includes(undefined)) return false;
  return extension === "sizes" || extension === "genome" ||
    names.some((name) => !looksNumeric(name!));
}

/** Any other line stays as it is, for the reader of BED to pass over or refuse. */
export async function* lengthsAsBed(text: Lookahead): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder();
  let all = "";
  for await (const bytes of text) all += decoder.decode(bytes, { stream: true });
  const lines = all.split(/\r\n?|\n/).map((line) => line.replace(ROW, "$1\t0\t$2"));
  yield new TextEncoder().encode(`${lines.join("\n")}\n`);
}
