// Runs the command line without starting a process, for tests that need thousands of runs.
import { Buffer } from "node:buffer";
import { parseArguments } from "../../src/cli/arguments.ts";
import { CommandContext } from "../../src/cli/command_context.ts";
import { exitAfter } from "../../src/cli/exit.ts";
import "./command.ts";

function inputOf(text) {
  let bytes = typeof text === "string" ? new TextEncoder().encode(text) : text;
  function readNow(buffer) {
    const count = Math.min(buffer.length, bytes.length);
    buffer.set(bytes.subarray(0, count));
    bytes = bytes.subarray(count);
    return count;
  }
  return { readNow, read: (buffer) => Promise.resolve(readNow(buffer)), close() {} };
}

/** `files` has the content of each file by its name. */
export async function inProcess(args, input = "", files = {}) {
  const chunks = [];
  const run = {
    status: undefined,
    get bytes() {
      return Buffer.concat(chunks);
    },
    get out() {
      return this.bytes.toString();
    },
    err: "",
    get records() {
      return this.out.split("\n").filter(Boolean).map((line) => JSON.parse(line));
    },
  };
  const host = {
    args,
    program: "boxvol",
    cores: 1,
    inputIsTerminal: () => false,
    errorColumns: () => undefined,
    mayRead: () => true,
    namesIn: () => undefined,
    realPath: (path) => path,
    beginningOf: () => new Uint8Array(0),
    open: (path) => Promise.resolve(inputOf(path === undefined ? input : files[path])),
    stateFileAt: (path) => ({
      lock: () => Promise.resolve(true),
      read: () => files[path],
      replace: (bytes) => files[path] = bytes,
    }),
    accessTo: () => Promise.resolve(undefined),
    write: (bytes) => Promise.resolve(chunks.push(bytes.slice())),
    writeError: (text) => run.err += text,
    onSignal() {},
    peakMemory: () => 0,
    exit: (status) => run.status = status,
  };
  await exitAfter(host, async () => {
    const { command, ...invocation } = parseArguments(host);
    await CommandContext.run(host, invocation, async (context) => {
      const input = await command.read(context);
      for await (const output of command.measure(input, context)) await context.write(output);
    });
  });
  return run;
}
