import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import process from "node:process";
import type { StateFile } from "../system/host.ts";

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as { code?: string }).code === "EPERM";
  }
}

/** Node cannot lock a file. So each run marks its presence, and gives way to any other that lives. */
function isAlone(path: string): boolean {
  const prefix = `${basename(path)}.lock.`;
  const own = `${path}.lock.${process.pid}`;
  fs.writeFileSync(own, "");
  process.on("exit", () => fs.rmSync(own, { force: true }));
  return fs.readdirSync(dirname(path)).every((name) => {
    const pid = name.startsWith(prefix) ? Number(name.slice(prefix.length)) : NaN;
    if (!(pid > 0) || pid === process.pid) return true;
    if (isRunning(pid)) return false;
    fs.rmSync(join(dirname(path), name), { force: true });
    return true;
  });
}

function syncFile(path: string, flags: string): void {
  const descriptor = fs.openSync(path, flags);
  fs.fsyncSync(descriptor);
  fs.closeSync(descriptor);
}

export function stateFileAt(given: string): StateFile {
  // A link stays a link.
  const path = fs.existsSync(given) ? fs.realpathSync(given) : given;
  return {
    lock: () => Promise.resolve(isAlone(path)),
    read: () => fs.statSync(path, { throwIfNoEntry: false }) && fs.readFileSync(path),
    replace(bytes): void {
      const draft = `${path}.new`;
      fs.rmSync(draft, { force: true });
      try {
        fs.writeFileSync(draft, bytes, {
          flag: "wx",
          mode: fs.statSync(path, { throwIfNoEntry: false })?.mode,
        });
        syncFile(draft, "r+");
      } catch (error) {
        fs.rmSync(draft, { force: true });
        throw error;
      }
      fs.renameSync(draft, path);
      try {
        syncFile(dirname(path), "r");
      } catch {
        /* Not every system lets a folder be opened. The new name is then kept a little later. */
      }
    },
  };
}
