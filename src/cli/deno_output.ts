// Standard output under Deno, which may be non-blocking.
//
// Deno writes through a line buffer. If a write fails midway, it does not tell how much went out or
// into that buffer, so a plain retry would repeat bytes. Each write here is all or nothing instead.
// Node's streams would do that too, but Deno's leave a pipe non-blocking for the next program.
import { LINE_FEED, mustWait, nodeModule, whenReady } from "../engine/compiled.js";

/** Text without a line break goes into the buffer whole if it is shorter than this. */
const BUFFER_BYTES = 1024;
/** The system puts this much into a pipe whole, or refuses it: POSIX's PIPE_BUF. */
const ATOMIC_BYTES = Deno.build.os === "darwin" ? 512 : 4096;
const NOTHING = new Uint8Array(0);
/**
 * A file never makes a write wait, and takes large ones five times as fast. Only a module of Node
 * tells a file, and loading that pays from so many bytes on.
 */
const LONG_OUTPUT = 1 << 25;

let isTerminal: boolean | undefined;
let isFile: boolean | undefined;
let written = 0;

export async function writeOutput(bytes: Uint8Array): Promise<void> {
  isTerminal ??= Deno.stdout.isTerminal();
  written += bytes.length;
  if (written > LONG_OUTPUT) {
    isFile ??= (await nodeModule<typeof import("node:fs")>("fs"))!.fstatSync(1).isFile();
  }
  for (let at = 0; at < bytes.length;) {
    const rest = bytes.subarray(at);
    const chunk = isFile ? rest : isTerminal ? chunkForTerminal(rest) : chunkForPipe(rest);
    try {
      at += Deno.stdout.writeSync(chunk);
    } catch (error) {
      if (!mustWait(error)) throw error;
      at += await finishWrite(chunk);
    }
  }
}

/** Whole lines, or a part of one. */
function chunkForPipe(bytes: Uint8Array): Uint8Array {
  const maximum = bytes.subarray(0, ATOMIC_BYTES);
  return maximum.subarray(0, maximum.lastIndexOf(LINE_FEED) + 1 || maximum.length);
}

/** A terminal takes any part of a write. So this is one line break, or text for the buffer. */
function chunkForTerminal(bytes: Uint8Array): Uint8Array {
  const maximum = bytes.subarray(0, BUFFER_BYTES - 1);
  const lineEnd = maximum.indexOf(LINE_FEED);
  return lineEnd < 0 ? maximum : maximum.subarray(0, Math.max(lineEnd, 1));
}

/** Goes on with a chunk that found the output full, and returns how much of it is written. */
async function finishWrite(chunk: Uint8Array): Promise<number> {
  if (chunk.length < BUFFER_BYTES && chunk.at(-1) !== LINE_FEED) {
    await whenReady(flush);
    return chunk.length;
  }
  return whenReady(function writeAgain(): number {
    demandEmptyBuffer();
    return Deno.stdout.writeSync(chunk);
  });
}

function flush(): void {
  Deno.stdout.writeSync(NOTHING);
}

/** A TCP socket may take a part of even a small chunk, which must then not be repeated. */
function demandEmptyBuffer(): void {
  try {
    flush();
  } catch (error) {
    throw mustWait(error) ? new Error("it is a non-blocking socket; add `| cat`") : error;
  }
}
