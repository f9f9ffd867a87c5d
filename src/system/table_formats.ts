// Delta, Iceberg and Hudi keep a table as a folder of Parquet files, and a log of which of them
// count. The log counts too for a folder or a file inside the table.

import { InputError, quote } from "../base/errors.ts";
import type { TableFields } from "../input/formats/parquet/declarations.ts";
import type { ByteFile } from "../input/read/read_file.ts";
import { doubt, type Note } from "../input/settings/note.ts";
import { type DeltaLog, readDeltaLog } from "./delta_log.ts";
import type { Host } from "./host.ts";

/** A file to read, with what the table that it is part of says about it. */
export type FoundFile = Pick<ByteFile, "notes" | "tableFields"> & { path: string };

interface Table {
  /** As an absolute path, with forward slashes. */
  folder: string;
  kind: "a Delta" | "a Hudi" | "an Iceberg";
  log?: DeltaLog;
}

const REMEDIES = {
  "a Delta": exportBy("delta_scan"),
  "a Hudi": "export its snapshot to plain Parquet first",
  "an Iceberg": exportBy("iceberg_scan"),
};

function exportBy(scan: string): string {
  return `export the table first, as with duckdb -c "copy (from ${scan}('TABLE')) to 'OUT.parquet'"`;
}

/** Finds the tables around files. It looks at each folder once, however many files are named. */
export class Tables {
  readonly #host: Host;
  readonly #byFolder = new Map<string, Table | undefined>();

  constructor(host: Host) {
    this.#host = host;
  }

  /**
   * `paths` are the Parquet files at or below the path that the user `named`. Throws if they surely
   * hold rows that no longer count.
   */
  annotated(named: string, paths: string[]): FoundFile[] {
    const scope = attempt(() => this.#host.realPath(named).replaceAll("\\", "/"));
    if (scope === undefined) return paths.map((path) => ({ path }));
    const absolute = (path: string): string => scope + path.slice(named.length);
    const notesOf = new Map<Table, Note[]>();
    return paths.map((path) => {
      const table = this.#tableAround(absolute(path));
      if (!table) return { path };
      if (!notesOf.has(table)) notesOf.set(table, doubtsAbout(table, scope, paths.map(absolute)));
      const { columns = [], added } = table.log ?? {};
      // A column that was added to the table after a file was written is null in that file.
      const lacking = columns.map((name): TableFields[number] => [name, null]);
      const own = added?.get(absolute(path).slice(table.folder.length + 1));
      return { path, notes: notesOf.get(table), tableFields: own && [...lacking, ...own] };
    });
  }

  #tableAround(path: string): Table | undefined {
    const folder = path.slice(0, Math.max(0, path.lastIndexOf("/")));
    if (folder === "") return undefined;
    if (!this.#byFolder.has(folder)) {
      this.#byFolder.set(folder, this.#tableAt(folder) ?? this.#tableAround(folder));
    }
    return this.#byFolder.get(folder);
  }

  #tableAt(folder: string): Table | undefined {
    const host = this.#host;
    const namesIn = (name: string): string[] | undefined =>
      attempt(() => host.mayRead(folder) ? host.namesIn(`${folder}/${name}`) : undefined);
    if (namesIn("_delta_log")) {
      return { folder, kind: "a Delta", log: readDeltaLog(`${folder}/_delta_log`, host) };
    }
    if (namesIn(".hoodie")) return { folder, kind: "a Hudi" };
    const isIceberg = namesIn("metadata")?.some((name) => /\.metadata\.json(\.gz)?$/.test(name));
    return isIceberg ? { folder, kind: "an Iceberg" } : undefined;
  }
}

/** What is wrong with a path that the user named is said when its turn comes. */
function attempt<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

/** None if the log is whole, and adds just these of the files at or below `scope`. */
function doubtsAbout({ folder, kind, log }: Table, scope: string, paths: string[]): Note[] {
  const isAsked = (path: string): boolean => `${folder}/${path}/`.startsWith(`${scope}/`);
  const refusal = (problem: string): InputError =>
    new InputError(`this Delta table ${problem}; ${REMEDIES[kind]}`, { file: folder });
  if (log?.mapsColumns) throw refusal("uses column mapping, which is not read");
  if (log?.removed.some(isAsked)) throw refusal("has removed rows, which its files may still hold");
  const own = paths.filter((path) => path.startsWith(`${folder}/`));
  const isCurrent = log?.isWhole && [...log.added.keys()].filter(isAsked).length === own.length &&
    own.every((path) => log.added.has(path.slice(folder.length + 1)));
  const text = `${quote(folder)} is ${kind} table, and the Parquet files that are read may hold ` +
    `superseded rows; ${REMEDIES[kind]}`;
  return isCurrent ? [] : [doubt("superseded", text)];
}
