import { forShell, InputError, OptionError, printable } from "../base/errors.ts";
import { CHUNK_BYTES } from "../input/formats/bytes/lines.ts";
import type { ByteFile } from "../input/read/read_file.ts";
import { filesAt } from "./folders.ts";
import type { Host } from "./host.ts";
import { type FoundFile, Tables } from "./table_formats.ts";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file; check its name",
  EISDIR: "this is a folder with no Parquet file below it; name the files in it",
  EACCES: "the file may not be read; check its permissions",
};

/** The named files, or standard input for none and for "-". Each is opened when its turn comes. */
export function filesOf(paths: string[], host: Host, plenty: number = Infinity): ByteFile[] {
  if (paths.filter((path) => path === "-").length > 1) {
    throw new OptionError("standard input can be read only once");
  }
  const forbidden = paths.find((path) => path !== "-" && path !== "" && !host.mayRead(path));
  if (forbidden !== undefined) {
    const command = [host.program.replace("run", "run --allow-read"), ...host.args.map(forShell)]
      .join(" ");
    throw new InputError(`reading a named file needs permission (-R): ${command}`, {
      file: forbidden,
    });
  }
  const tables = new Tables(host);
  const files = (paths.length > 0 ? paths : ["-"])
    .flatMap((path): FoundFile[] => path === "-" ? [{ path }] : filesAt(path, host, tables));
  return files.map(({ path, ...ofTable }) => {
    const name = path === "-" ? undefined : path;
    return {
      name,
      ...ofTable,
      bytes: bytesOf(name, host, plenty),
      randomAccess: () => host.accessTo(name),
    };
  });
}

/**
 * A chunk is valid until the next is asked for. A read in the background takes a thread, which must
 * wait for a core while workers run. So after a read of `plenty` bytes, when more is likely to be
 * there, the next is done at once.
 */
async function* bytesOf(
  path: string | undefined,
  host: Host,
  plenty: number,
): AsyncGenerator<Uint8Array> {
  try {
    const input = await host.open(path);
    let buffer = new Uint8Array(CHUNK_BYTES);
    let spare = new Uint8Array(CHUNK_BYTES);
    let count = await input.read(buffer);
    while (count > 0) {
      const chunk = buffer.subarray(0, count);
      if (count >= plenty) {
        yield chunk;
        count = await input.readNow(buffer);
        continue;
      }
      [buffer, spare] = [spare, buffer];
      const coming = input.read(buffer);
      // Its failure is reported below, unless the reader has left by then.
      coming.catch(() => {});
      yield chunk;
      count = await coming;
    }
    input.close();
  } catch (error) {
    const { code = "", message } = error as Error & { code?: string };

    const reason = REASONS[code] ?? `cannot read: ${printable(message)}`;
    throw new InputError(reason, { file: path ?? "standard input" });
  }
}
