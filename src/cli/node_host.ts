import {
  closeSync,
  openSync,
  read,
  readdirSync,
  readSync,
  realpathSync,
  statSync,
  writeSync,
} from "node:fs";
import { availableParallelism } from "node:os";
import process from "node:process";
import { isatty } from "node:tty";
import {
  accessByNode,
  SIGNAL_STATUSES,
  USUAL_COLUMNS,
  whenReady,
  writeMessage,
} from "../engine/compiled.js";
import type { Host } from "../system/host.ts";

import { stateFileAt } from "./node_state.ts";

function readInto(descriptor: number, buffer: Uint8Array): Promise<number> {
  return whenReady(() =>
    new Promise((resolve, reject) =>
      read(descriptor, buffer, 0, buffer.length, null, (error, count) => {
        if (error && error.code !== "EOF") reject(error);
        else resolve(count ?? 0);
      })
    )
  );
}

export const host: Host = nodeHost();

function nodeHost(): Host {
  // The write's callback gets the same error.
  process.stdout.on("error", () => {});
  return {
    args: process.argv.slice(2),
    program: "boxvol",
    cores: availableParallelism(),
    inputIsTerminal: () => isatty(0),
    errorColumns: () => isatty(2) ? process.stderr.columns || USUAL_COLUMNS : undefined,
    mayRead: () => true,
    namesIn: (path) => statSync(path).isDirectory() ? readdirSync(path) : undefined,
    realPath: (path) => realpathSync(path),
    beginningOf(path, length) {
      const status = statSync(path);
      const bytes = new Uint8Array(status.isFile() ? Math.min(status.size, length) : 0);
      if (bytes.length === 0) return bytes;
      const descriptor = openSync(path, "r");
      const count = readSync(descriptor, bytes);
      closeSync(descriptor);
      return bytes.subarray(0, count);
    },
    open(path) {
      const descriptor = path === undefined ? 0 : openSync(path, "r");
      return Promise.resolve({
        read: (buffer) => readInto(descriptor, buffer),
        readNow(buffer) {
          try {
            return readSync(descriptor, buffer);
          } catch {
            // That waits where it must, and reports any other error.
            return readInto(descriptor, buffer);
          }
        },
        close: () => descriptor && closeSync(descriptor),
      });
    },
    accessTo: accessByNode,
    stateFileAt,
    write: (bytes) =>
      new Promise((resolve, reject) =>
        process.stdout.write(bytes, (error) => error ? reject(error) : resolve())
      ),
    writeError: (text) => writeMessage(text, (bytes) => writeSync(2, bytes)),
    onSignal(handler) {
      for (const [signal, status] of SIGNAL_STATUSES) process.on(signal, () => handler(status));
    },
    peakMemory: () => 1024 * process.resourceUsage().maxRSS,
    exit: (status) => process.exit(status),
  };
}
