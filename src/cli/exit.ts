import {
  BoxvolError,
  OptionError,
  printable,
  UnmetRequirement,
  withMemoryExplained,
} from "../engine/compiled.js";
import type { Host } from "../system/host.ts";
import { WouldWait } from "./arguments.ts";
import { ClosedOutput } from "./command_context.ts";

/**
 * Runs `work` and ends the process: 0 if done, 1 for bad input or I/O, 2 for a bad command line, and
 * 3 for results that fail `--require`.
 */
export async function exitAfter(host: Host, work: () => Promise<void>): Promise<never> {
  try {
    await work();
  } catch (thrown) {
    const error = withMemoryExplained(thrown);
    if (error instanceof ClosedOutput) return host.exit(0);
    const message = error instanceof BoxvolError
      ? error.message
      : `failed: ${printable(String(error))}`;
    host.writeError(error instanceof WouldWait ? message : `boxvol: ${message}\n`);
    return host.exit(error instanceof UnmetRequirement ? 3 : error instanceof OptionError ? 2 : 1);
  }
  return host.exit(0);
}
