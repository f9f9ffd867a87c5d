import type { Control } from "../base/work.ts";
import { readSource } from "../input/read/read_source.ts";
import { replayOfSource } from "../input/read/replay.ts";
import type { Source } from "../input/read/source.ts";
import type { InputOptions } from "../input/settings/options.ts";
import { inspectSource } from "../job/inspection/inspect.ts";
import type { Inspection } from "../job/inspection/inspection.ts";
import { inLibraryTerms } from "../options/wording.ts";

/**
 * How the first records of `source` are read: the axes, the notes, the options that state this
 * reading, and other readings that fit.
 *
 * @example
 * ```ts
 * import { inspect, unionVolume } from "boxvol";
 * import assert from "node:assert/strict";
 *
 * const rows = [[0, 0, 2, 1]];
 * const { options, notes } = await inspect(rows);
 * assert.deepEqual([options, notes[0].kind], [{ layout: "corners" }, "doubt"]);
 * assert.equal((await unionVolume(rows, { ...options, strict: true })).volume, 2);
 * ```
 */
export async function inspect(
  source: Source,
  options: InputOptions & Control = {},
): Promise<Inspection> {
  const replay = replayOfSource(source);
  try {
    return await inspectSource((input) => readSource(replay ?? source, input), options);
  } catch (error) {
    throw inLibraryTerms(error);
  } finally {
    replay?.close();
  }
}
