// The program of a worker thread. `deno task build` bundles it into `compiled.ts`.
import { performNow } from "../base/work.ts";
import { CellKernel } from "./cell_kernel.ts";
import { workOnCells } from "./cell_task.ts";
import { AWAITED, PAGE_BYTES, type Reply, type Request, type Share } from "./messages.ts";
import { search, type SearchKernel } from "./search_task.ts";

/** Gives the handler of requests. */
export function serve(post: (reply: Reply) => void): (request: Request) => void {
  const chunks: { scanner: WebAssembly.Exports; outcome: Int32Array }[] = [];
  let cells: CellKernel | undefined;
  let searcher: SearchKernel | undefined;

  function takePart({ kind, task, module }: Share): void {
    if (kind === "search") {
      searcher ??= new WebAssembly.Instance(module).exports as unknown as SearchKernel;
      search(searcher, task);
    } else {
      cells ??= new CellKernel(module);
      performNow(workOnCells(cells, task, false));
    }
  }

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
      const { scanner, outcome } = chunks[number];
      const scanLines = scanner.scanLines as (at: number, end: number) => number;
      if (Atomics.exchange(outcome, 0, scanLines(0, end)) === AWAITED) post("scanned");
      return;
    }
    if (request.kind === "touch") {
      // From the far end, so that the two threads never wait for the same page.
      for (let at = request.bytes.length - 1; at >= 0; at -= PAGE_BYTES) {
        // Other atomic operations read first, which costs a second fault and interrupts every core.
        Atomics.compareExchange(request.bytes, at, 0, 0);
      }
      Atomics.sub(request.left, 0, 1);
      return;
    }
    const { status } = request;
    Atomics.add(status, 0, 1);
    try {
      takePart(request);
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
