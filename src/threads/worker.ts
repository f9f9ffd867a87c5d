import { search, type SearchKernel, type SearchTask } from "./search_task.ts";

/** `outcome` holds where the last scan stopped; or `PENDING`, or `AWAITED` once the main thread sleeps on it. */
export interface SharedChunk {
  memory: WebAssembly.Memory;
  module: WebAssembly.Module;
  outcome: Int32Array;
}

export const PENDING = -1, AWAITED = -2;

export type Request =
  /** A scan of a chunk. `chunk` comes along when it is new to the worker. */
  | { kind: "scan"; number: number; end: number; chunk?: SharedChunk }
  /** Makes the system supply these pages of memory now. Their contents stay as they are. Counts down `left`. */
  | { kind: "touch"; bytes: Uint8Array; left: Int32Array }
  /** A share of a search. `status` holds the number of workers that are at it, and the number that failed. */
  | { kind: "search"; task: SearchTask; status: Int32Array; module: WebAssembly.Module };

/** A failure is sent, because the runtime would print an uncaught one with its stack. */
export type Reply = "scanned" | { failure: string };

/** Workers get this function as text, so it uses no name from outside. */
function serve(
  post: (reply: Reply) => void,
  searchWith: typeof search,
  awaited: number,
): (request: Request) => void {
  const chunks: { scanner: WebAssembly.Exports; outcome: Int32Array }[] = [];
  let searcher: SearchKernel | undefined;

  function handle(request: Request): void {
    if (request.kind === "scan") {
      const { number, end, chunk } = request;
      if (chunk) {
        const { memory, module, outcome } = chunk;
        chunks[number] = {
          scanner: new WebAssembly.Instance(module, { env: { memory } }).exports,
          outcome,
        };
      }
      const { scanner, outcome } = chunks[number],
        scanLines = scanner.scanLines as (at: number, end: number) => number;
      if (Atomics.exchange(outcome, 0, scanLines(0, end)) === awaited) post("scanned");
      return;
    }
    if (request.kind === "touch") {
      for (let at = 0; at < request.bytes.length; at += 4096) Atomics.or(request.bytes, at, 0);
      return void Atomics.sub(request.left, 0, 1);
    }
    const { task, status, module } = request;
    Atomics.add(status, 0, 1);
    try {
      searchWith(
        searcher ??= new WebAssembly.Instance(module).exports as unknown as SearchKernel,
        task,
      );
    } catch {
      Atomics.add(status, 1, 1);
    }
    Atomics.sub(status, 0, 1);
    Atomics.notify(status, 0);
  }

  return (request) => {
    try {
      handle(request);
    } catch (error) {
      post({ failure: String(error) });
    }
  };
}

/**
 * A worker's whole program, as the source of a function that takes `post` and returns the handler of requests. It is
 * text because a worker that is loaded from a file needs read permission.
 */
export const WORKER_SOURCE: string = `(post) => (${serve})(post, ${search}, ${AWAITED})`;
