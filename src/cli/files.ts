import { forShell, InputError, OptionError, printable, quote } from "../base/errors.ts";
import { CHUNK_BYTES } from "../input/formats/bytes/lines.ts";
import type { ByteFile } from "../input/read/read_file.ts";
import { COMMANDS, suggestion } from "./arguments.ts";
import { parquetFilesBelow } from "./folders.ts";
import type { Host } from "./host.ts";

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
    throw mistypedCommand(paths[0]) ??
      new InputError(`reading a named file needs permission (-R): ${command}`, { file: forbidden });
  }
  const files = paths.flatMap((path) =>
    path === "-" ? path : parquetFilesBelow(path, host) ?? path
  );
  return (files.length > 0 ? files : ["-"]).map((path) => {
    const name = path === "-" ? undefined : path;
    return { name, bytes: bytesOf(name, host, plenty), randomAccess: () => host.accessTo(name) };
  });
}

/**
 * A piece is valid until the next is asked for. A read in the background takes a thread, which must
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
      const piece = buffer.subarray(0, count);
      if (count >= plenty) {
        yield piece;
        count = await input.readNow(buffer);
        continue;
      }
      [buffer, spare] = [spare, buffer];
      const coming = input.read(buffer);
      // Its failure is reported below, unless the reader has left by then.
      coming.catch(() => {});
      yield piece;
      count = await coming;
    }
    input.close();
  } catch (error) {
    const { code = "", message } = error as Error & { code?: string };
    const mistyped = code === "ENOENT" ? mistypedCommand(path!) : undefined;
    const reason = REASONS[code] ?? `cannot read: ${printable(message)}`;
    throw mistyped ?? new InputError(reason, { file: path ?? "standard input" });
  }
}

function mistypedCommand(word: string): OptionError | undefined {
  const meant = /^[\w-]+$/.test(word) &&
    suggestion(word, Object.keys(COMMANDS).filter((name) => /^\w+$/.test(name)));
  return meant ? new OptionError(`there is no command ${quote(word)}; ${meant}`) : undefined;
}
