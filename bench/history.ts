// Series, states and the library's calls in a loop, each against a plain run.
import { join } from "node:path";
import { unionVolume, unionVolumeSync } from "../src/mod.ts";
import { recordsOf } from "./matches.ts";
import { boxvol, runOnce } from "./processes.ts";
import { megabytes, seconds, type SectionOutput, type Setup, times, whole } from "./section.ts";
import type { LineMaker } from "./shapes.ts";

const DAYS = 365;
const NIGHTS = 100;

const yearLine: LineMaker = (random, i, count) => {
  const min = [0, 1, 2].map(() => random.next());
  const max = min.map((x) => x + (2 / count) ** (1 / 3) * (0.5 + random.next()));
  const [low, high] = [min, max].map((corner) => corner.map((x) => x.toFixed(9)));
  return `{"day":${Math.floor(DAYS * i / count)},"min":[${low}],"max":[${high}]}`;
};

const median = (values: number[]): number =>
  values.toSorted((first, second) => first - second)[values.length >> 1];

/** Two estimates of one volume. */
function checkAgreement(volume: number, expected: number): void {
  if (!(Math.abs(volume / expected - 1) <= 0.02)) {
    throw new Error(`wrong answer: ${volume}, not ${expected}`);
  }
}

export async function historySection({ inputs, count, isQuick }: Setup): Promise<SectionOutput> {
  const input = inputs.written(yearLine, count);
  async function timed(
    args: string[],
    runs: number = 3,
  ): Promise<{ time: number; volume: number }> {
    const all = [];
    while (all.length < runs) all.push(await runOnce(boxvol("--seed", "bench", ...args), input));
    return {
      time: median(all.map(({ seconds }) => seconds)),
      volume: recordsOf(all[0].output).at(-1)!.volume,
    };
  }
  const plain = await timed([]);
  const table = [["Job", "Time", "÷ a plain run", "State"], [
    `A plain run, ${whole(count)} 3-D boxes`,
    seconds(plain.time),
    "",
    "",
  ]];
  const addRow = (job: string, time: number, state: string = ""): number =>
    table.push([job, seconds(time), times(time / plain.time), state]);

  const year = await timed(["--cumulative", "day"]);
  checkAgreement(year.volume, plain.volume);
  addRow(`As ${DAYS} days, \`--cumulative\``, year.time);
  const month = await timed(["--cumulative", "day", "--last", "30"]);
  checkAgreement(month.volume, (await timed(["--where", `day>=${DAYS - 30}`], 1)).volume);
  addRow("With `--last 30`", month.time);

  // Each night has the same boxes under another name, so the true volume is known.
  for (const last of [[], ["--cumulative", "file", "--last", "30"]]) {
    const state = join(inputs.folder, `input-state-${last.length}`);
    const nights = [];
    for (let night = 1; night <= (isQuick ? 6 : NIGHTS); night++) {
      const file = `${state}-night-${night}`;
      Deno.symlinkSync(input, file);
      const { output, seconds } = await runOnce(
        boxvol("--seed", "bench", "--state", state, ...last, file),
        "/dev/null",
      );
      checkAgreement(recordsOf(output)[0].volume, plain.volume);
      nights.push(seconds);
    }
    const job = `\`--state${last.length > 0 ? " --last 30" : ""}\``;
    addRow(`${job}, nights 2 to 6`, median(nights.slice(1, 6)));
    addRow(
      `${job}, nights ${nights.length - 4} to ${nights.length}`,
      median(nights.slice(-5)),
      megabytes(Deno.statSync(state).size / 1e6),
    );
  }
  return { table };
}

const CALLS = 3000;

export async function callSection({ runs }: Setup): Promise<SectionOutput> {
  const points = Array.from({ length: 10 }, (_, i) => [i / 10, 1 - i / 10, 7 * i % 10 / 10]);
  const options = { reference: [1.1, 1.1, 1.1] };
  const { volume } = await unionVolume(points, options);
  const ways = [() => unionVolumeSync(points, options), () => unionVolume(points, options)];
  const timings = ways.map((): number[] => []);
  for (let run = 0; run < runs; run++) {
    for (const [i, way] of ways.entries()) {
      const start = performance.now();
      for (let call = 0; call < CALLS; call++) checkAgreement((await way()).volume!, volume!);
      timings[i].push(1000 * (performance.now() - start) / CALLS);
    }
  }
  const [sync, promised] = timings.map(median);
  const row = [`${sync.toFixed(0)} µs`, `${promised.toFixed(0)} µs`, times(promised / sync)];
  return { table: [["`unionVolumeSync`", "`unionVolume`", "Its time ÷ that"], row] };
}
