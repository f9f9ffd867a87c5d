// Streams against holding all boxes, sorted intervals against GRIT, and fault trees against scram.
import { join } from "node:path";
import { exactAnswer, near, ours } from "./answers.ts";
import { answered, type Match, matchTable, recordsOf } from "./matches.ts";
import { boxvol, type Contender, succeeds } from "./processes.ts";
import { type SectionOutput, type Setup, whole } from "./section.ts";
import { CHROMOSOMES, type LineMaker } from "./shapes.ts";

async function* streams({ inputs, count }: Setup): AsyncGenerator<Match> {
  for (const family of ["uniform", "multiscale"]) {
    const input = await inputs.generated(family, 3, 5 * count);
    const { output } = await answered(boxvol("--seed", "answer"), input);
    const answer = { volume: recordsOf(output)[0].volume, error: 0.01 };
    yield {
      question: `\`--method stream\`, ${whole(5 * count)} ${family} 3-D boxes`,
      own: ours(input, answer, "--method", "stream"),
      name: "Holding all of them",
      other: ours(input, answer),
    };
    inputs.clear();
  }
}

/** Chromosomes in the order of their names, and ascending starts on each. */
const sortedBedLine: LineMaker = (random, i, count) => {
  const each = Math.ceil(count / CHROMOSOMES);
  const start = Math.floor(300 * (i % each + random.next()));
  return `chr${10 + Math.floor(i / each)}\t${start}\t${
    start + 50 + Math.floor(400 * random.next())
  }`;
};

async function* sortedIntervals({ inputs, count }: Setup): AsyncGenerator<Match> {
  const input = inputs.written(sortedBedLine, 10 * count);
  const { own } = await answered(boxvol("merge", "--sorted", "--output", "bed"), input);
  const peers = {
    "`grit merge`": ["grit", "merge", "-i", input, "--assume-sorted"],
    "`bedtk merge`": ["bedtk", "merge", input],
  };
  for (const [name, command] of Object.entries(peers)) {
    const isThere = await succeeds(["sh", "-c", `command -v ${command[0]}`]);
    const question = `\`merge\`, ${whole(10 * count)} sorted intervals`;
    yield { question, own, name, other: isThere ? { ...own, command } : undefined };
  }
  const total = await exactAnswer(input);
  const sum: Contender = { command: ["bedtk", "sum", "-m", input], input, check: near(total, 0) };
  const other = await succeeds(["bedtk", "version"]) ? sum : undefined;
  yield {
    question: "Their total",
    own: ours(input, total, "--sorted"),
    name: "`bedtk sum -m`",
    other,
  };
}

/** Each train of a system fails with any of its parts, and the system when all its trains have. */
const TRAINS = 3;
const PARTS = 9;
const CHANCE = 0.01;
/** On a long list of cut sets, scram may go on until memory ends. */
const MAX_PEER_SECONDS = 10;

function cutSetsOf(systems: number): number[][] {
  return Array.from({ length: systems * PARTS ** TRAINS }, (_, i) => {
    const system = Math.floor(i / PARTS ** TRAINS);
    // Neighbouring systems share a train, so that they are not independent.
    const firstOf = (train: number): number => 1 + PARTS * ((TRAINS - 1) * system + train);
    return Array.from(
      { length: TRAINS },
      (_, train) => firstOf(train) + Math.floor(i / PARTS ** train) % PARTS,
    );
  });
}

/** The same cut sets in the Open-PSA format. */
function modelOf(cutSets: number[][], events: number[]): string {
  const event = (number: number): string => `<basic-event name="e${number}"/>`;
  const gates = cutSets.map((set, i) =>
    `<define-gate name="g${i}"><and>${set.map(event).join("")}</and></define-gate>`
  );
  const top = `<define-gate name="top"><or>${
    gates.map((_, i) => `<gate name="g${i}"/>`).join("")
  }</or></define-gate>`;
  const chances = events.map((number) =>
    `<define-basic-event name="e${number}"><float value="${CHANCE}"/></define-basic-event>`
  );
  const tree = `<define-fault-tree name="plant">${top}${gates.join("\n")}</define-fault-tree>`;
  return `<opsa-mef>${tree}<model-data>${chances.join("\n")}</model-data></opsa-mef>`;
}

async function* faultTrees({ inputs, isQuick }: Setup): AsyncGenerator<Match> {
  for (const systems of isQuick ? [1] : [1, 20]) {
    const cutSets = cutSetsOf(systems);
    const events = [...new Set(cutSets.flat())];
    const header = [
      `p dnf ${events.length} ${cutSets.length}`,
      ...events.map((event) => `w ${event} ${CHANCE}`),
    ].join("\n");
    const input = inputs.written((_, i) => `${cutSets[i].join(" ")} 0`, cutSets.length, { header });
    const model = join(inputs.folder, "input-model.xml");
    Deno.writeTextFileSync(model, modelOf(cutSets, events));
    const answer = await exactAnswer(input);
    const scram: Contender = {
      command: ["scram", "--bdd", "--probability", "true", "--limit-order", "1", model],
      input,
      // It prints six digits.
      check: (output) =>
        near(answer, 1e-5)(/<sum-of-products[^>]* probability="([^"]+)"/.exec(output)![1]),
      maxRuns: 1,
    };
    const isThere = await succeeds(["scram", "--version"]);
    const isInTime = await succeeds(["timeout", `${MAX_PEER_SECONDS}`, ...scram.command]);
    yield {
      question: `A fault tree of ${whole(cutSets.length)} cut sets, exactly`,
      own: ours(input, answer, "--method", "exact"),
      name: "`scram --bdd`",
      other: isThere && isInTime ? scram : undefined,
      absence: isThere ? `no answer in ${MAX_PEER_SECONDS} s` : undefined,
    };
  }
}

export function sortedSection(setup: Setup): Promise<SectionOutput> {
  return matchTable({ ...setup, runs: Math.min(setup.runs, 3) }, [
    streams,
    sortedIntervals,
    faultTrees,
  ]);
}
