// Starts workers in the way that the runtime has.
import { OptionError } from "../base/errors.ts";
import { nodeModule } from "../base/node_module.ts";
import { WORKER_SOURCE } from "./compiled.ts";
import type { Reply } from "./messages.ts";
import type { ThreadStarter } from "./worker_pool.ts";

interface NodeWorker {
  on(event: "message", listener: (reply: Reply) => void): void;
  on(event: "error" | "exit", listener: (reason: unknown) => void): void;
  postMessage(message: unknown): void;
  terminate(): void;
}

interface NodeThreads {
  Worker: new (source: string, options: { eval: true }) => NodeWorker;
}

/** Under Deno, a worker from a data URL needs no permission. */
const startWebWorker: ThreadStarter = (onReply, onError) => {
  const source =
    `const serve = (${WORKER_SOURCE})(postMessage); onmessage = ({ data }) => serve(data);`;
  const worker = new Worker(`data:text/javascript,${encodeURIComponent(source)}`, {
    type: "module",
  });
  worker.onmessage = ({ data }) => onReply(data);
  worker.onerror = (event) => {
    event.preventDefault();
    onError(event.message);
  };
  return { post: (request) => worker.postMessage(request), stop: () => worker.terminate() };
};

function nodeThreads({ Worker }: NodeThreads): ThreadStarter {
  return (onReply, onError) => {
    const source = `import("node:worker_threads").then(({ parentPort }) =>
      parentPort.on("message", (${WORKER_SOURCE})((reply) => parentPort.postMessage(reply))));`;
    const worker = new Worker(source, { eval: true });
    worker.on("message", onReply);
    worker.on("error", (error) => onError(String(error)));
    worker.on("exit", (status) => onError(`it ended with status ${status}`));
    return { post: (request) => worker.postMessage(request), stop: () => void worker.terminate() };
  };
}

export async function runtimeThreads(): Promise<ThreadStarter> {
  if ("Deno" in globalThis) return startWebWorker;
  const threads = await nodeModule<NodeThreads>("worker_threads");
  if (threads) return nodeThreads(threads);
  throw new OptionError("threads need Deno or Node; leave the option out");
}
