import {
  accessBy,
  accessByNode,
  SIGNAL_STATUSES,
  USUAL_COLUMNS,
  whenReady,
  writeMessage,
} from "../engine/compiled.js";
import type { Host } from "../system/host.ts";
import { writeOutput } from "./deno_output.ts";

import { stateFileAt } from "./deno_state.ts";

export const host: Host = {
  args: Deno.args,
  program: "deno run main.ts",
  cores: navigator.hardwareConcurrency,
  inputIsTerminal: () => Deno.stdin.isTerminal(),
  errorColumns() {
    try {
      return Deno.stderr.isTerminal() ? Deno.consoleSize().columns || USUAL_COLUMNS : undefined;
    } catch {
      return USUAL_COLUMNS;
    }
  },
  mayRead: (path) => Deno.permissions.querySync({ name: "read", path }).state === "granted",
  namesIn: (path) =>
    Deno.statSync(path).isDirectory
      ? Array.from(Deno.readDirSync(path), ({ name }) => name)
      : undefined,
  realPath: (path) => Deno.realPathSync(path),
  beginningOf(path, length) {
    const { isFile, size } = Deno.statSync(path);
    const bytes = new Uint8Array(isFile ? Math.min(size, length) : 0);
    if (bytes.length === 0) return bytes;
    const file = Deno.openSync(path);
    const count = file.readSync(bytes) ?? 0;
    file.close();
    return bytes.subarray(0, count);
  },
  async open(path) {
    const file = path === undefined ? Deno.stdin : await Deno.open(path);
    return {
      read: async (buffer) => await whenReady(() => file.read(buffer)) ?? 0,
      readNow: async (buffer) => await whenReady(() => file.readSync(buffer)) ?? 0,
      close: () => file === Deno.stdin || file.close(),
    };
  },
  async accessTo(path) {
    // Node's modules take long to load, but nothing else can seek in standard input.
    if (path === undefined) return await accessByNode();
    const { isFile, size } = Deno.statSync(path);
    if (!isFile) return undefined;
    const file = Deno.openSync(path);
    function readAt(into: Uint8Array, start: number): number {
      file.seekSync(start, Deno.SeekMode.Start);
      return file.readSync(into) ?? 0;
    }
    return accessBy(size, readAt, () => file.close());
  },
  stateFileAt,
  write: writeOutput,
  writeError: (text) => writeMessage(text, (bytes) => Deno.stderr.writeSync(bytes)),
  onSignal(handler) {
    for (const [signal, status] of SIGNAL_STATUSES) {
      if (signal === "SIGINT" || Deno.build.os !== "windows") {
        Deno.addSignalListener(signal, () => handler(status));
      }
    }
  },
  peakMemory: () => 1024 * process.resourceUsage().maxRSS,
  exit: (status) => Deno.exit(status),
};
