import { type Answer, exactAnswer, ours, sampledAnswer, yardstick } from "./answers.ts";
import { type Contender, race } from "./processes.ts";
import { type Findings, megabytes, seconds, type Setup, times, verdict, whole } from "./section.ts";
import { DIALECTS } from "./dialects.ts";
import { groupedLine, SHAPES } from "./shapes.ts";

/** boxvol against only reading the same boxes with JSON.parse. */
export async function yardstickSection({ inputs, count, runs, isQuick }: Setup): Promise<Findings> {
  const table = [["Input", "boxvol", "Peak memory", "`JSON.parse`", "Ratio", "Target"]];
  const compare = async (
    input: string,
    boxes: number,
    rows: [name: string, most: number | undefined, Contender][],
  ): Promise<void> => {
    const [base, ...timings] = await race(
      [yardstick(input, boxes), ...rows.map((row) => row[2])],
      runs,
    );
    rows.forEach(([name, most], i) => {
      const ratio = timings[i].seconds / base.seconds,
        target = most ? verdict(`≤ ${most}`, ratio <= most) : "";
      table.push([
        name,
        seconds(timings[i].seconds),
        megabytes(timings[i].megabytes),
        seconds(base.seconds),
        times(ratio),
        target,
      ]);
    });
    inputs.clear();
  };

  for (
    const [family, most] of Object.entries({
      uniform: 0.6,
      multiscale: 0.6,
      piles: 0.6,
      rods: 1.5,
      front: 1.5,
    })
  ) {
    const input = await inputs.generated(family, 3, count), isUniform = family === "uniform";
    const answer: Answer = await (isUniform ? exactAnswer(input) : sampledAnswer(input)),
      tight = (count ** -0.5).toPrecision(1);
    const rows: Parameters<typeof compare>[2] = [[family, most, ours(input, answer)]];
    if (family !== "front") {
      rows.push([
        `${family}, as CSV`,
        most,
        ours(await inputs.generated(family, 3, count, "csv"), answer),
      ]);
    }
    if (isUniform) {
      const direct = ours(input, answer);
      rows.push(["uniform, through `cat`'s pipe", undefined, {
        ...direct,
        command: ["sh", "-c", 'cat | "$@"', "sh", ...direct.command],
      }]);
      rows.push(["uniform, `--threads 1`", undefined, ours(input, answer, "--threads", "1")]);
      rows.push([`uniform, \`--epsilon ${tight}\``, 3, ours(input, answer, "--epsilon", tight)]);
    }
    await compare(input, count, rows);
  }
  for (const [name, line] of Object.entries(SHAPES)) {
    const input = inputs.written(line, count);
    await compare(input, count, [[`${name} †`, 1.5, ours(input, await sampledAnswer(input))]]);
  }
  const dragon = await inputs.dragon(isQuick);
  if (!dragon) table.push(["Stanford dragon", "skipped: not fetched", "", "", "", ""]);
  else {
    const name = `Stanford dragon, ${whole(dragon.count)} triangles' boxes`;
    await compare(dragon.path, dragon.count, [[
      name,
      1.5,
      ours(dragon.path, await sampledAnswer(dragon.path)),
    ]]);
  }
  const plane = await inputs.generated("uniform", 2, count);
  await compare(plane, count, [[
    "uniform 2-D, `--method exact`",
    1.5,
    ours(plane, await sampledAnswer(plane), "--method", "exact"),
  ]]);
  const grouped = inputs.written(groupedLine, count), byImage = ["--group-by", "image"];
  await compare(grouped, count, [[
    `${whole(count / 10)} groups of 10 rectangles`,
    1.5,
    ours(grouped, await areaByImage(grouped), ...byImage),
  ]]);
  return { table };
}

/** The sum of the groups' areas, with each group lifted into a plane of its own so that the 3-D method measures it. */
async function areaByImage(input: string): Promise<Answer> {
  const lifted = `${input}-lifted`, record = /\{"image":(\d+),"min":\[(.*?)\],"max":\[(.*?)\]/g;
  Deno.writeTextFileSync(
    lifted,
    Deno.readTextFileSync(input).replace(
      record,
      (_, z, min, max) => `{"min":[${z},${min}],"max":[${+z + 1},${max}]`,
    ),
  );
  return await exactAnswer(lifted);
}

/** What files as people really have them cost for each byte, against the canonical form. */
export async function dialectSection({ inputs, count, runs }: Setup): Promise<Findings> {
  const table = [["Input", "Time", "Size", "Canonical form", "Size", "Ratio a byte", "Target"]];
  for (const [name, { header, line, args = [], canonical }] of Object.entries(DIALECTS)) {
    const files = [
      inputs.written(line, count, header),
      inputs.written(canonical.line, count, canonical.header),
    ];
    const contenders = [
      ours(files[0], await exactAnswer(files[0], ...args), ...args),
      ours(files[1], await exactAnswer(files[1], ...canonical.args ?? []), ...canonical.args ?? []),
    ];
    const timings = await race(contenders, runs);
    const sizes = files.map((file) => Deno.statSync(file).size / 1e6);
    inputs.clear();
    const ratio = timings[0].seconds / sizes[0] / (timings[1].seconds / sizes[1]);
    table.push([
      name,
      ...timings.flatMap((timing, i) => [seconds(timing.seconds), megabytes(sizes[i])]),
      times(ratio),
      verdict("≤ 1.5", ratio <= 1.5),
    ]);
  }
  return { table };
}
