import { join } from "node:path";
import { exactAnswer, near, ours, sampledAnswer } from "./answers.ts";
import { type Bar, barChart } from "./charts.ts";
import { SORT } from "./matches.ts";
import { type Contender, race, ROOT, succeeds } from "./processes.ts";
import { megabytes, seconds, type SectionOutput, type Setup, times, whole } from "./section.ts";
import { bedLine } from "./shapes.ts";

const PEERS = join(ROOT, "bench", "peers");
/**
 * pagmo's steps grow exactly with 1 / epsilon^2, so it runs at four times the epsilon and counts
 * sixteenfold.
 */
const WIDER = 4;

interface Entry {
  name: string;
  isExact: boolean;
  /** Left out if it is not installed. */
  contender?: Contender;
  factor?: number;
}

export async function peerSection({ inputs, count, runs, isQuick }: Setup): Promise<SectionOutput> {
  const table = [[
    "Input",
    "Program",
    "Answer",
    "Time",
    "Peak memory",
    "boxvol is faster by",
  ]];
  const bars: Bar[] = [];
  const compare = async (input: string, entries: Entry[]): Promise<void> => {
    const present = entries.filter(({ contender }) => contender);
    const timings = await race(present.map(({ contender }) => contender!), runs);
    const timeOf = (entry: Entry): number =>
      timings[present.indexOf(entry)].seconds * (entry.factor ?? 1);
    entries.forEach((entry, i) => {
      const row = [i === 0 ? input : "", entry.name, entry.isExact ? "exact" : "± 1%"];
      if (!entry.contender) return void table.push([...row, "skipped: not installed", "", ""]);
      const memory = megabytes(timings[present.indexOf(entry)].megabytes);
      const speedUp = i === 0 ? "" : times(timeOf(entry) / timeOf(entries[0]));
      table.push([...row, seconds(timeOf(entry)), memory, speedUp]);
      bars.push({
        group: input,
        label: `${entry.name.replace(/[`\\‡]/g, "").trim()} (${row[2]})`,
        seconds: timeOf(entry),
        isOurs: entry.name.startsWith("boxvol"),
      });
    });
  };

  const plane = await inputs.generated("uniform", 2, count);
  const area = await exactAnswer(plane);
  const boost = await inputs.compiled("boost_polygon");
  const geos = ["/usr/bin/python3", join(PEERS, "geos_union.py")];
  const hasGeos = await succeeds([geos[0], "-c", "import shapely, numpy"]);
  await compare(`uniform 2-D, ${whole(count)} boxes`, [
    { name: "boxvol", isExact: true, contender: ours(plane, area) },
    {
      name: "Boost.Polygon",
      isExact: true,
      contender: boost ? { command: [boost], input: plane, check: near(area, 0) } : undefined,
    },
  ]);
  // GEOS takes minutes for a million.
  const tenth = await inputs.generated("uniform", 2, count / 10);
  const tenthsArea = await exactAnswer(tenth);
  const geosRun = { command: geos, input: tenth, check: near(tenthsArea, 0), maxRuns: 1 };
  await compare(`uniform 2-D, ${whole(count / 10)} boxes`, [
    { name: "boxvol", isExact: true, contender: ours(tenth, tenthsArea) },
    { name: "GEOS", isExact: true, contender: hasGeos ? geosRun : undefined },
  ]);

  const pagmo = await inputs.compiled("pagmo_fpras", "-lpagmo");
  for (const [dimensions, points] of isQuick ? [[10, 100]] : [[10, 1000]]) {
    const input = await inputs.generated("front", dimensions, points);
    const answer = await sampledAnswer(input);
    const fpras = {
      command: [pagmo!, `${dimensions}`, `${0.01 * WIDER}`, "0.01"],
      input,
      check: near(answer, 0.01 * WIDER),
      maxRuns: 1,
    };
    await compare(`front ${dimensions}-D, ${whole(points)} points`, [
      { name: "boxvol", isExact: false, contender: ours(input, answer) },
      {
        name: "boxvol `--method karp-luby`",
        isExact: false,
        contender: { ...ours(input, answer, "--method", "karp-luby"), maxRuns: 1 },
      },
      {
        name: "pagmo `bf_fpras` ‡",
        isExact: false,
        factor: WIDER ** 2,
        contender: pagmo ? fpras : undefined,
      },
    ]);
  }

  const bed = inputs.written(bedLine, count);
  const bases = await exactAnswer(bed);
  const mergedBases = (output: string): number =>
    output.trim().split("\n").map((line) => line.split("\t")).reduce(
      (sum, [, start, end]) => sum + (+end - +start),
      0,
    );
  const merge: Contender = {
    command: ["sh", "-c", `${SORT} | bedtools merge`],
    input: bed,
    check: (output) => near(bases, 0)(String(mergedBases(output))),
  };
  await compare(`${whole(count)} BED intervals, unsorted`, [
    { name: "boxvol", isExact: true, contender: ours(bed, bases) },
    {
      name: "`sort \\| bedtools merge`",
      isExact: true,
      contender: await succeeds(["bedtools", "--version"]) ? merge : undefined,
    },
  ]);
  return {
    table,
    charts: {
      "peers.svg": barChart("Time for the whole process (logarithmic scale; less is better)", bars),
    },
  };
}
