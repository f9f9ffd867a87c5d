import { InputError, printable } from "../base/errors.ts";
import type { Note } from "../input/settings/note.ts";
import type { Host } from "./host.ts";
import { tableDoubt } from "./table_formats.ts";

/**
 * A file with such a name is read even if it does not begin as Parquet does, so that its damage is
 * told. Hive names its files by a number alone, as in 000000_0.
 */
const PARQUET_NAME = /\.(parquet|geoparquet|parq|pq)(\.gz(ip)?)?$|^\d+_\d+(_copy_\d+)?$/i;
/** Writers keep their own files under such names: _SUCCESS, _delta_log, .part-0.crc. */
const HIDDEN_NAME = /^\.|^_[^=]*$/;
/** A link that leads back to its own folder ends here. */
const MAX_DEPTH = 32;

/** A file to read, with the doubts about the table that it is part of. */
export interface FoundFile {
  path: string;
  notes?: Note[];
}

/** In the order of their names; nothing if `path` is no folder, or has none below it. */
export function parquetFilesBelow(path: string, host: Host): FoundFile[] | undefined {
  const files = filesBelow(path.replace(/(?<=.)[\\/]+$/, ""), host, MAX_DEPTH);
  return files?.length ? files : undefined;
}

function filesBelow(folder: string, host: Host, levels: number): FoundFile[] | undefined {
  const names = namesIn(folder, host, levels < MAX_DEPTH);
  if (names && levels === 0) {
    throw new InputError("folders are nested too deeply here", { file: folder });
  }
  if (!names) return undefined;
  const files = names.filter((name) => !HIDDEN_NAME.test(name)).sort().flatMap(
    (name): FoundFile | FoundFile[] => {
      const path = `${folder}/${name}`;
      return filesBelow(path, host, levels - 1) ?? (isParquet(path, name, host) ? { path } : []);
    },
  );
  const note = tableDoubt({ folder, names, paths: files.map(({ path }) => path) }, host);
  return note ? files.map(({ path, notes = [] }) => ({ path, notes: [note, ...notes] })) : files;
}

/** What is wrong with a path that the user named is said when its turn comes. */
function namesIn(path: string, host: Host, isInside: boolean): string[] | undefined {
  try {
    return host.namesIn(path);
  } catch (error) {
    if (!isInside) return undefined;
    throw new InputError(`cannot read: ${printable((error as Error).message)}`, { file: path });
  }
}

function isParquet(path: string, name: string, host: Host): boolean {
  if (PARQUET_NAME.test(name)) return true;
  try {
    return /^PAR[1E]$/.test(String.fromCharCode(...host.beginningOf(path, 4)));
  } catch (error) {
    throw new InputError(`cannot read: ${printable((error as Error).message)}`, { file: path });
  }
}
