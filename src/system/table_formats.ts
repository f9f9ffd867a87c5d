// Delta, Iceberg and Hudi keep a table as a folder of Parquet files, and a log of which of them
// count.

import { InputError, quote } from "../base/errors.ts";
import { doubt, type Note } from "../input/settings/note.ts";
import type { Host } from "./host.ts";

interface Listing {
  folder: string;
  /** Of its own entries, hidden ones too. */
  names: string[];
  /** Of the Parquet files below it. */
  paths: string[];
}

/** A commit of Delta is named by its version, in twenty digits. */
const COMMIT_NAME = /^\d{20}\.json$/;
/** A longer commit is not read to its end, and so leaves a doubt. */
const MAX_COMMIT_BYTES = 1 << 26;

/** The doubt about a folder that may hold rows which no longer count. Throws if it surely does. */
export function tableDoubt(listing: Listing, host: Host): Note | undefined {
  const { folder, names } = listing;
  const doubtAbout = (kind: string, remedy: string): Note =>
    doubt(
      "superseded",
      `${
        quote(folder)
      } is ${kind} table, and all its Parquet files are read, though some may hold ` +
        `superseded rows; ${remedy}`,
    );
  if (names.includes("_delta_log")) {
    return isAllCurrent(listing, host) ? undefined : doubtAbout("a Delta", exportBy("delta_scan"));
  }
  if (names.includes(".hoodie")) {
    return doubtAbout("a Hudi", "export its snapshot to plain Parquet first");
  }
  const metadata = names.includes("metadata") ? host.namesIn(`${folder}/metadata`) : undefined;
  const isIceberg = metadata?.some((name) => /\.metadata\.json(\.gz)?$/.test(name));
  return isIceberg ? doubtAbout("an Iceberg", exportBy("iceberg_scan")) : undefined;
}

function exportBy(scan: string): string {
  return `export the table first, as with duckdb -c "copy (from ${scan}('TABLE')) to 'OUT.parquet'"`;
}

/** Whether the log is there from its first version on, and adds just these files. */
function isAllCurrent({ folder, paths }: Listing, host: Host): boolean {
  const log = `${folder}/_delta_log`;
  const commits = (host.namesIn(log) ?? []).filter((name) => COMMIT_NAME.test(name)).sort();
  const added = new Set<string>();
  let isWhole = commits.every((name, version) => parseInt(name) === version);
  for (const name of commits) {
    const text = new TextDecoder().decode(host.beginningOf(`${log}/${name}`, MAX_COMMIT_BYTES));
    for (const line of text.split("\n").filter((line) => line.trim() !== "")) {
      const action = actionIn(line);
      if (action?.removes) {
        const problem = "this Delta table's log removes rows, which its folder may still hold";
        throw new InputError(`${problem}; ${exportBy("delta_scan")}`, { file: folder });
      }
      if (action?.added) added.add(`${folder}/${action.added}`);
      isWhole &&= action !== undefined;
    }
  }
  return isWhole && added.size === paths.length && paths.every((path) => added.has(path));
}

/** Nothing for a line that cannot be read. */
function actionIn(line: string): { removes: boolean; added?: string } | undefined {
  try {
    const { add, remove } = JSON.parse(line);
    // A deletion vector removes some rows of a file that stays.
    return {
      removes: Boolean(remove ?? add?.deletionVector),
      added: add ? decodeURIComponent(add.path) : undefined,
    };
  } catch {
    return undefined;
  }
}
