// The log of a Delta table, as its protocol defines it: which files count, and what they leave out.

import type { TableFields } from "../input/formats/parquet/declarations.ts";
import type { Host } from "./host.ts";

/** A commit is named by its version, in twenty digits. */
const COMMIT_NAME = /^\d{20}\.json$/;

/** A longer commit is not read to its end, and so leaves a doubt. */
const MAX_COMMIT_BYTES = 1 << 26;

/** Paths are relative to the table's folder. */
export interface DeltaLog {
  /** Whether it could be read from its first version on. Checkpoints are not read. */
  isWhole: boolean;
  /** By its path, the partition values of each file that was added. */
  added: Map<string, TableFields>;
  /** The files of which some or all rows no longer count. */
  removed: string[];
  /** The names of the table's columns in its latest schema. */
  columns: string[];
  /** Whether the files call their columns by other names than the table does. */
  mapsColumns: boolean;
}

export function readDeltaLog(folder: string, host: Host): DeltaLog {
  const commits = (host.namesIn(folder) ?? []).filter((name) => COMMIT_NAME.test(name)).sort();
  const log: DeltaLog = {
    isWhole: commits.every((name, version) => parseInt(name) === version),
    added: new Map(),
    removed: [],
    columns: [],
    mapsColumns: false,
  };
  for (const name of commits) {
    const text = new TextDecoder().decode(host.beginningOf(`${folder}/${name}`, MAX_COMMIT_BYTES));
    for (const line of text.split("\n").filter((line) => line.trim() !== "")) {
      try {
        applyAction(log, line);
      } catch {
        log.isWhole = false;
      }
    }
  }
  return log;
}

function applyAction(log: DeltaLog, line: string): void {
  const { add, remove, metaData } = JSON.parse(line);
  // A deletion vector removes some rows of a file that stays.
  if (remove ?? add?.deletionVector) log.removed.push(decodeURIComponent((remove ?? add).path));
  if (add) {
    const values = Object.entries<string | null>(add.partitionValues ?? {});
    // An empty partition value is null, whatever the column's type.
    log.added.set(decodeURIComponent(add.path), values.map(([key, value]) => [key, value || null]));
  }
  if (!metaData) return;
  log.mapsColumns = (metaData.configuration?.["delta.columnMapping.mode"] ?? "none") !== "none";
  const { fields = [] } = JSON.parse(metaData.schemaString ?? "{}");
  log.columns = fields.map(({ name }: { name: string }) => name);
}
