// The command: arguments, read, measure, write. The files of `src/cli` run as they are, on top of
// `src/engine/compiled.js`, which `deno task build` bundles from the rest of `src`.
// `deno task dev` runs all of it from source.

import { parseArguments } from "./src/cli/arguments.ts";
import { CommandContext } from "./src/cli/command_context.ts";
import { host } from "./src/cli/deno_host.ts";
import { exitAfter } from "./src/cli/exit.ts";

await exitAfter(host, async () => {
  const { command, ...invocation } = parseArguments(host);
  await CommandContext.run(host, invocation, async (context) => {
    const input = await command.read(context);
    for await (const output of command.measure(input, context)) await context.write(output);
  });
});
