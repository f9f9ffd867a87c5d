// Tables that set one job against another.
import { type Contender, race, runOnce } from "./processes.ts";
import { seconds, type SectionOutput, type Setup, times } from "./section.ts";

export const SORT = "LC_ALL=C sort -k1,1 -k2,2n";

export interface Match {
  question: string;
  own: Contender;
  name: string;
  /** Left out if it is not installed. */
  other?: Contender;
  /** Why it is left out, if that has another reason. */
  absence?: string;
}

export function recordsOf<T = Record<string, number>>(output: string): T[] {
  return output.trim().split("\n").map((line) => JSON.parse(line));
}

/** Runs a command once. The contender must print the same again, and a peer must match `output`. */
export async function answered(
  command: string[],
  input: string,
): Promise<{ own: Contender; output: string }> {
  const { output: first } = await runOnce(command, input);
  const check = (output: string): void => {
    if (output !== first) throw new Error(`the answer is not that of ${command.join(" ")}`);
  };
  return { own: { command, input, check }, output: first };
}

export async function matchTable(
  setup: Setup,
  makers: ((setup: Setup) => AsyncGenerator<Match>)[],
): Promise<SectionOutput> {
  const table = [["Question", "Time", "Against", "Its time", "Its time ÷ ours"]];
  for (const matches of makers) {
    for await (const { question, own, name, other, absence } of matches(setup)) {
      const [mine, theirs] = await race(other ? [own, other] : [own], setup.runs);
      const figures = theirs
        ? [seconds(theirs.seconds), times(theirs.seconds / mine.seconds)]
        : [absence ?? "skipped: not installed", ""];
      table.push([question, seconds(mine.seconds), name, ...figures]);
    }
  }
  return { table };
}
