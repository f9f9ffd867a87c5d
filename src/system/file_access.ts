import { InputError } from "../base/errors.ts";
import { nodeModule } from "../base/node_module.ts";
import type { RandomAccess } from "../input/formats/bytes/random_access.ts";

/** `readAt` fills the beginning of an array, and gives the number of bytes. */
export function accessBy(
  byteLength: number,
  readAt: (into: Uint8Array, start: number) => number,
  close: () => void,
): RandomAccess {
  function read(into: Uint8Array, start: number): void {
    for (let filled = 0; filled < into.length;) {
      const count = readAt(into.subarray(filled), start + filled);
      if (count === 0) throw new InputError("the file shrank while it was read; run again");
      filled += count;
    }
  }
  return { byteLength, read, close };
}

/** For a file, also on standard input; nothing for a pipe. */
export async function accessByNode(path?: string): Promise<RandomAccess | undefined> {
  const fs = (await nodeModule<typeof import("node:fs")>("fs"))!;
  const status = path === undefined ? fs.fstatSync(0) : fs.statSync(path);
  if (!status.isFile()) return undefined;
  const descriptor = path === undefined ? 0 : fs.openSync(path, "r");
  return accessBy(
    status.size,
    (into, start) => fs.readSync(descriptor, into, 0, into.length, start),
    () => descriptor && fs.closeSync(descriptor),
  );
}
