// All that the command line uses of the rest of `src`. `deno task build` bundles it into
// `compiled.js`, because loading some 400 modules one by one takes longer than a small job does.

export {
  BoxvolError,
  demand,
  OptionError,
  printable,
  quote,
  withMemoryExplained,
} from "../base/errors.ts";
export { flagOf } from "../base/flags.ts";
export { MAX_DIMENSIONS } from "../base/limits.ts";
export { nodeModule } from "../base/node_module.ts";
export { suggestion } from "../base/suggestion.ts";
export { boxText } from "../generate/box_text.ts";
export { FAMILIES } from "../generate/families.ts";
export { CHUNK_BYTES, LINE_FEED } from "../input/formats/bytes/lines.ts";
export { readFiles } from "../input/read/read_file.ts";
export { Replay } from "../input/read/replay.ts";
export { tablesOf } from "../job/driver.ts";
export { inspectSource } from "../job/inspection/inspect.ts";
export { jobFor, jobOf } from "../job/job_of.ts";
export { settingsOf } from "../job/settings.ts";
export { optionsTaken } from "../job/question.ts";
export { COMPARE, oneAfterTheOther } from "../job/questions/compare.ts";
export { CONTRIBUTIONS } from "../job/questions/contributions.ts";
export { DEPTH } from "../job/questions/depth.ts";
export { GAPS, MERGE } from "../job/questions/pieces.ts";
export { SAMPLE } from "../job/questions/points.ts";
export { VOLUME } from "../job/questions/volume.ts";
export { definitionOf, OPTION_NAMES, TOPICS } from "../options/definitions.ts";
export { parseNumber } from "../options/types.ts";
export { GapHamming } from "../oracle/gap_hamming.ts";
export { formatsFor, textOfTables } from "../output/formats.ts";
export { draw } from "../plot/drawing.ts";
export { heatMapScene } from "../plot/heat_map.ts";
export { pairScene, unionScene } from "../plot/scene.ts";
export { freshSeed, Random } from "../sampling/random.ts";
export { gatherPartition } from "../shard/groups_step.ts";
export { mergeShards } from "../shard/merge_step.ts";
export { sampleShard } from "../shard/sample_step.ts";
export { readShardFiles } from "../shard/shard_files.ts";
export { splitShard } from "../shard/split_step.ts";
export { gatherSamples, strikeShard } from "../shard/strike_step.ts";
export { accessBy, accessByNode } from "../system/file_access.ts";
export { filesOf } from "../system/files.ts";
export { SIGNAL_STATUSES, USUAL_COLUMNS } from "../system/host.ts";
export { Reporter } from "../system/reporter.ts";
export { VERSION } from "../system/version.ts";
export { mustWait, whenReady, writeMessage } from "../system/waiting.ts";
export { runtimeThreads } from "../threads/runtime.ts";
export { WorkerPool } from "../threads/worker_pool.ts";
export { UnmetRequirement } from "../job/named_fields.ts";
export { HeldFiles, tablesOfPairs } from "../job/questions/many_files.ts";
export { State } from "../system/state.ts";
