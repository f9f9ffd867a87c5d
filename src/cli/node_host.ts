import { closeSync, openSync, read, readSync, writeSync } from "node:fs";
import { availableParallelism } from "node:os";
import process from "node:process";
import { isatty } from "node:tty";
import { type Host, SIGNAL_STATUSES } from "./host.ts";

/** A descriptor that another process has made non-blocking has nothing yet, or no room yet. */
function mustWait(error: unknown): boolean {
  return (error as { code?: string } | null)?.code === "EAGAIN";
}

function readInto(descriptor: number, buffer: Uint8Array): Promise<number> {
  return new Promise((resolve, reject) =>
    read(descriptor, buffer, 0, buffer.length, null, (error, count) => {
      if (mustWait(error)) setTimeout(() => resolve(readInto(descriptor, buffer)), 1);
      else if (error && error.code !== "EOF") reject(error);
      else resolve(count ?? 0);
    })
  );
}

export function nodeHost(): Host {
  // The write's callback gets the same error.
  process.stdout.on("error", () => {});
  return {
    args: process.argv.slice(2),
    program: "boxvol",
    cores: availableParallelism(),
    inputIsTerminal: () => isatty(0),
    errorColumns: () => isatty(2) ? process.stderr.columns || 80 : undefined,
    mayRead: () => true,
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
    write: (bytes) =>
      new Promise((resolve, reject) =>
        process.stdout.write(bytes, (error) => error ? reject(error) : resolve())
      ),
    writeError(text) {
      const bytes = new TextEncoder().encode(text);
      for (let at = 0; at < bytes.length;) {
        try {
          at += writeSync(2, bytes, at);
        } catch (error) {
          if (!mustWait(error)) return;
        }
      }
    },
    onSignal(handler) {
      for (const [signal, status] of SIGNAL_STATUSES) process.on(signal, () => handler(status));
    },
    peakMemory: () => 1024 * process.resourceUsage().maxRSS,
    exit: (status) => process.exit(status),
  };
}
