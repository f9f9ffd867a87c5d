// deno task bench [--quick] [SECTION...]
// Prints each section's table. Unless quick, it also puts the tables and charts into docs/.
import { cpus } from "node:os";
import { join } from "node:path";
import { dialectSection, yardstickSection } from "./against_parsing.ts";
import { peerSection } from "./against_peers.ts";
import { budgetSection } from "./budgets.ts";
import { cliffSection } from "./cliffs.ts";
import { coverageSection } from "./coverage.ts";
import { formulaSection } from "./formulas.ts";
import {
  documentSection,
  inspectSection,
  regimeSection,
  startSection,
  streamSection,
  tenfoldSection,
} from "./growth.ts";
import { hardSection, hypervolumeSection } from "./many_dimensions.ts";
import { Inputs } from "./inputs.ts";
import { intervalSection } from "./intervals.ts";
import { parquetMemorySection, parquetSection } from "./parquet.ts";
import { ROOT, succeeds } from "./processes.ts";
import { questionSection } from "./questions.ts";
import type { Section, SectionOutput } from "./section.ts";

import { callSection, historySection } from "./history.ts";
import { reportSection } from "./reports.ts";
import { sortedSection } from "./sorted_and_streams.ts";
import { thingSection } from "./tenfold_things.ts";

function machineSection(): Promise<SectionOutput> {
  const row = [
    cpus()[0].model.trim(),
    `${navigator.hardwareConcurrency}`,
    `${Deno.build.os} ${Deno.build.arch}`,
    Deno.version.deno,
  ];
  return Promise.resolve({ table: [["Processor", "Cores", "System", "Deno"], row] });
}

const SECTIONS: Record<string, Section> = {
  machine: machineSection,
  yardstick: yardstickSection,
  peers: peerSection,
  intervals: intervalSection,
  sorted: sortedSection,
  reports: reportSection,
  history: historySection,
  calls: callSection,
  formulas: formulaSection,
  hypervolumes: hypervolumeSection,
  hard: hardSection,
  questions: questionSection,
  coverage: coverageSection,
  cliffs: cliffSection,
  regime: regimeSection,
  tenfold: tenfoldSection,
  things: thingSection,
  dialects: dialectSection,
  documents: documentSection,
  inspect: inspectSection,
  parquet: parquetSection,
  pages: parquetMemorySection,
  start: startSection,
  budgets: budgetSection,
  stream: streamSection,
};

async function writeToDocs(
  name: string,
  markdown: string,
  charts: Record<string, string>,
): Promise<void> {
  const page = join(
    ROOT,
    "docs",
    ["budgets", "stream"].includes(name) ? "scale.md" : "performance.md",
  );
  const place = new RegExp(`(<!-- bench: ${name} -->)[^]*?(<!-- end -->)`);
  const text = Deno.readTextFileSync(page);
  if (!place.test(text)) throw new Error(`${page} has no place for the table "${name}"`);
  Deno.writeTextFileSync(
    page,
    text.replace(place, (_, start, end) => `${start}\n\n${markdown}\n\n${end}`),
  );
  for (const [file, svg] of Object.entries(charts)) {
    Deno.writeTextFileSync(join(ROOT, "docs", file), svg);
  }
  await succeeds([Deno.execPath(), "fmt", page]);
}

const isQuick = Deno.args.includes("--quick");
const named = Deno.args.filter((arg) => arg !== "--quick");
if (!named.every((name) => Object.hasOwn(SECTIONS, name))) {
  console.error(`usage: deno task bench [--quick] [${Object.keys(SECTIONS).join("|")}]...`);
  Deno.exit(2);
}
const inputs = new Inputs();
try {
  for (const name of named.length > 0 ? named : Object.keys(SECTIONS)) {
    const { table: [header, ...rows], charts = {} } = await SECTIONS[name]({
      inputs,
      isQuick,
      count: isQuick ? 2e4 : 1e6,
      runs: isQuick ? 1 : 9,
    });
    const markdown = [header, header.map(() => "---"), ...rows].map((cells) =>
      `| ${cells.join(" | ")} |`
    ).join("\n");
    console.log(
      `\n## ${name}${isQuick ? " (quick: small inputs)" : ""}\n\n${markdown}`,
    );
    if (!isQuick) await writeToDocs(name, markdown, charts);
    inputs.clear();
  }
} finally {
  Deno.removeSync(inputs.folder, { recursive: true });
}
