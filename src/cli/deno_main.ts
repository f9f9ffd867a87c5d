// The command under Deno. `deno task build` bundles it into `compiled.js`, which `main.ts` runs.
import { denoHost } from "./deno_host.ts";
import { run } from "./run.ts";

await run(denoHost);
