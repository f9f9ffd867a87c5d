import type { StateFile } from "../system/host.ts";

/** Held here, because a file that is collected would give up its lock. */
const locks: Deno.FsFile[] = [];

function ifThere<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  }
}

export function stateFileAt(given: string): StateFile | undefined {
  const mayUse = (path: string): boolean =>
    (["read", "write"] as const).every((name) =>
      Deno.permissions.querySync({ name, path }).state === "granted"
    );
  if (!["", ".lock", ".new"].every((suffix) => mayUse(given + suffix))) return undefined;
  // A link stays a link.
  const path = ifThere(() => Deno.realPathSync(given)) ?? given;
  return {
    async lock(): Promise<boolean> {
      locks.push(Deno.openSync(`${path}.lock`, { write: true, create: true }));
      await locks.at(-1)!.lock(true);
      return true;
    },
    read: () => ifThere(() => Deno.readFileSync(path)),
    replace(bytes): void {
      const draft = `${path}.new`;
      ifThere(() => Deno.removeSync(draft));
      const mode = ifThere(() => Deno.statSync(path).mode) ?? undefined;
      try {
        using file = Deno.openSync(draft, { write: true, createNew: true, mode });
        for (let at = 0; at < bytes.length;) at += file.writeSync(bytes.subarray(at));
        file.syncSync();
      } catch (error) {
        ifThere(() => Deno.removeSync(draft));
        throw error;
      }
      Deno.renameSync(draft, path);
      try {
        using folder = Deno.openSync(path.replace(/[^/\\]*$/, "") || ".");
        folder.syncSync();
      } catch {
        /* Not every system lets a folder be opened. The new name is then kept a little later. */
      }
    },
  };
}
