// The command begins in src/cli/deno_main.ts. This runs its bundle, because loading the modules one
// by one takes longer than a small job does. So an edit shows here only after `deno task build`;
// `deno task dev` and `deno task test` always run the source as it is.
import "./src/cli/compiled.js";
