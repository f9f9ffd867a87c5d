// The command begins in src/cli/deno_main.ts. This runs its bundle, because loading the modules one
// by one takes longer than a small job does. After changing the source, run `deno task build`.
import "./src/cli/compiled.js";
