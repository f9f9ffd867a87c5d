import { type Host, SIGNAL_STATUSES } from "./host.ts";

const encoder = new TextEncoder();

export const denoHost: Host = {
  args: Deno.args,
  program: "deno run main.ts",
  cores: navigator.hardwareConcurrency,
  inputIsTerminal: () => Deno.stdin.isTerminal(),
  errorColumns() {
    try {
      return Deno.stderr.isTerminal() ? Deno.consoleSize().columns || 80 : undefined;
    } catch {
      return 80;
    }
  },
  mayRead: (path) => Deno.permissions.querySync({ name: "read", path }).state === "granted",
  async open(path) {
    const file = path === undefined ? Deno.stdin : await Deno.open(path);
    return {
      read: async (buffer) => await file.read(buffer) ?? 0,
      readNow: (buffer) => file.readSync(buffer) ?? 0,
      close: () => file === Deno.stdin || file.close(),
    };
  },
  async write(bytes) {
    for (let at = 0; at < bytes.length;) {
      at += await whenReady(() => Deno.stdout.writeSync(bytes.subarray(at)));
    }
  },
  writeError(text) {
    const bytes = encoder.encode(text);
    for (let at = 0; at < bytes.length;) {
      try {
        at += Deno.stderr.writeSync(bytes.subarray(at));
      } catch (error) {
        // Otherwise nobody is listening, and the run does not depend on it.
        if (!mustWait(error)) return;
      }
    }
  },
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
