import { InputError, printable } from "../base/errors.ts";
import type { Host } from "./host.ts";

/** Hive names its files by a number alone, as in 000000_0. */
const PARQUET_NAME = /\.(parquet|geoparquet|parq|pq)(\.gz(ip)?)?$|^\d+_\d+(_copy_\d+)?$/i;
/** Writers keep their own files under such names: _SUCCESS, _delta_log, .part-0.crc. */
const HIDDEN_NAME = /^[._][^=]*$/;
/** A link that leads back to its own folder ends here. */
const DEEPEST = 32;

/** In the order of their names; nothing if `path` is no folder, or has none below it. */
export function parquetFilesBelow(path: string, host: Host): string[] | undefined {
  const files = filesBelow(path.replace(/(?<=.)[\\/]+$/, ""), host, DEEPEST);
  return files?.length ? files : undefined;
}

function filesBelow(folder: string, host: Host, levels: number): string[] | undefined {
  const names = namesIn(folder, host, levels < DEEPEST);
  if (names && levels === 0) {
    throw new InputError("folders are nested too deeply here", { file: folder });
  }
  return names?.filter((name) => !HIDDEN_NAME.test(name)).sort().flatMap((name) => {
    const path = `${folder}/${name}`;
    return filesBelow(path, host, levels - 1) ?? (PARQUET_NAME.test(name) ? [path] : []);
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
