import { InputError, printable } from "../base/errors.ts";
import type { Host } from "./host.ts";
import type { FoundFile, Tables } from "./table_formats.ts";

/**
 * A file with such a name is read even if it does not begin as Parquet does, so that its damage is
 * told. Hive names its files by a number alone, as in 000000_0.
 */
const PARQUET_NAME = /\.(parquet|geoparquet|parq|pq)(\.gz(ip)?)?$|^\d+_\d+(_copy_\d+)?$/i;
/** Writers keep their own files under such names: _SUCCESS, _delta_log, .part-0.crc. */
const HIDDEN_NAME = /^\.|^_[^=]*$/;
/** A link that leads back to its own folder ends here. */
const MAX_DEPTH = 32;

/**
 * The Parquet files below a folder in the order of their names, or else the path itself. Each has
 * what its table says about it.
 */
export function filesAt(path: string, host: Host, tables: Tables): FoundFile[] {
  const folder = path.replace(/(?<=.)[\\/]+$/, "");
  const below = filesBelow(folder, host, MAX_DEPTH);
  if (below?.length) return tables.annotated(folder, below);
  return PARQUET_NAME.test(path.replace(/^.*[\\/]/, ""))
    ? tables.annotated(path, [path])
    : [{ path }];
}

function filesBelow(folder: string, host: Host, levels: number): string[] | undefined {
  const names = namesIn(folder, host, levels < MAX_DEPTH);
  if (names && levels === 0) {
    throw new InputError("folders are nested too deeply here", { file: folder });
  }
  return names?.filter((name) => !HIDDEN_NAME.test(name)).sort().flatMap((name) => {
    const path = `${folder}/${name}`;
    return filesBelow(path, host, levels - 1) ?? (isParquet(path, name, host) ? path : []);
  });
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
