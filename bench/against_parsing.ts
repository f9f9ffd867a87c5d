import { type Answer, exactAnswer, ours, sampledAnswer, yardstick } from "./answers.ts";
import { type Contender, race } from "./processes.ts";
import { megabytes, seconds, type SectionOutput, type Setup, times, whole } from "./section.ts";
import { DIALECTS } from "./dialects.ts";
import { groupedLine, SHAPES } from "./shapes.ts";

type Row = [name: string, Contender];

/** boxvol against only reading the same boxes with JSON.parse. */
export async function yardstickSection(
  { inputs, count, runs, isQuick }: Setup,
): Promise<SectionOutput> {
  const table = [["Input", "boxvol", "Peak memory", "`JSON.parse`", "Ratio"]];
  async function compare(input: string, boxes: number, rows: Row[]): Promise<void> {
    const contenders = [yardstick(input, boxes), ...rows.map(([, contender]) => contender)];
    const [base, ...timings] = await race(contenders, runs);
    for (const [i, timing] of timings.entries()) {
      const figures = [seconds(timing.seconds), megabytes(timing.megabytes), seconds(base.seconds)];
      table.push([rows[i][0], ...figures, times(timing.seconds / base.seconds)]);
    }
    inputs.clear();
  }

  for (const family of ["uniform", "multiscale", "piles", "rods", "front"]) {
    const input = await inputs.generated(family, 3, count);
    const answer = await exactAnswer(input);
    const direct = ours(input, answer);
    const rows: Row[] = [[family, direct]];
    if (family === "uniform") {
      const piped = { ...direct, command: ["sh", "-c", 'cat | "$@"', "sh", ...direct.command] };
      rows.push(
        ["uniform, as CSV", ours(await inputs.generated(family, 3, count, "csv"), answer)],
        ["uniform, through `cat`'s pipe", piped],
        ...["--threads 1", "--epsilon 0.001", "--method exact"].map((flags): Row => {
          return [`uniform, \`${flags}\``, ours(input, answer, ...flags.split(" "))];
        }),
      );
    }
    await compare(input, count, rows);
  }
  for (const [name, line] of Object.entries(SHAPES)) {
    const input = inputs.written(line, count);
    // A million crossing plates are beyond any exact method.
    const answer = await (name === "plates" ? sampledAnswer(input) : exactAnswer(input));
    await compare(input, count, [[`${name} †`, ours(input, answer)]]);
  }
  const dragon = await inputs.dragon(isQuick);
  if (dragon) {
    const name = `Stanford dragon, ${whole(dragon.count)} triangles' boxes`;
    await compare(dragon.path, dragon.count, [[
      name,
      ours(dragon.path, await exactAnswer(dragon.path)),
    ]]);
  } else {
    table.push(["Stanford dragon", "skipped: not fetched", "", "", ""]);
  }
  const grouped = inputs.written(groupedLine, count);
  const byImage = ours(grouped, await areaByImage(grouped), "--group-by", "image");
  await compare(grouped, count, [[
    `${whole(count / 10)} groups of 10 rectangles, exactly`,
    byImage,
  ]]);
  return { table };
}

/**
 * The sum of the groups' areas, with each group lifted into a plane of its own so that the 3-D
 * method measures it.
 */
async function areaByImage(input: string): Promise<Answer> {
  const lifted = `${input}-lifted`;
  const record = /\{"image":(\d+),"min":\[(.*?)\],"max":\[(.*?)\]/g;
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
export async function dialectSection({ inputs, count, runs }: Setup): Promise<SectionOutput> {
  const table = [["Input", "Time", "Size", "Canonical form", "Size", "Ratio a byte"]];
  for (const [name, { header, line, args = [], canonical }] of Object.entries(DIALECTS)) {
    const files = [
      inputs.written(line, count, { header }),
      inputs.written(canonical.line, count, { header: canonical.header }),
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
    ]);
  }
  return { table };
}
