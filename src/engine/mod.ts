// All that the command line uses of the rest of `src`. `deno task build` bundles it into
// `compiled.js`, because loading some 300 modules one by one takes longer than a small job does.

export { withCapacity } from "../base/arrays.ts";
export {
  BoxvolError,
  demand,
  harmlessJson,
  OptionError,
  printable,
  quote,
} from "../base/errors.ts";
export { MAX_DIMENSIONS } from "../base/limits.ts";
export { nodeModule } from "../base/node_module.ts";
export { suggestion } from "../base/suggestion.ts";
export { boxText } from "../generate/box_text.ts";
export { FAMILIES } from "../generate/families.ts";
export { CHUNK_BYTES, LINE_FEED } from "../input/formats/bytes/lines.ts";
export { readFiles } from "../input/read/read_file.ts";
export { Replay } from "../input/read/replay.ts";
export { compareJob, oneAfterTheOther } from "../job/compare.ts";
export { contributionsJob } from "../job/contributions.ts";
export { depthJob } from "../job/depth.ts";
export { inspectSource } from "../job/inspection/inspect.ts";
export { jobOf } from "../job/job.ts";
export { settingsOf } from "../job/options.ts";
export { PieceLines } from "../job/piece_records.ts";
export { piecesJob } from "../job/pieces.ts";
export { amountOf, sampleJob } from "../job/points.ts";
export { measureJob } from "../job/volumes.ts";
export { definitionOf, flagOf, OPTION_NAMES, TOPICS } from "../options/definitions.ts";
export { parseNumber } from "../options/types.ts";
export { GapHamming } from "../oracle/gap_hamming.ts";
export { draw } from "../plot/drawing.ts";
export { pairScene, unionScene } from "../plot/scene.ts";
export { freshSeed, Random } from "../sampling/random.ts";
export { mergeShards } from "../shard/merge_step.ts";
export { sampleShard } from "../shard/sample_step.ts";
export { readShardFiles } from "../shard/shard_files.ts";
export { gatherSamples, strikeShard } from "../shard/strike_step.ts";
export { accessBy, accessByNode } from "../system/file_access.ts";
export { filesOf } from "../system/files.ts";
export { SIGNAL_STATUSES, USUAL_COLUMNS } from "../system/host.ts";
export { Reporter } from "../system/reporter.ts";
export { mustWait, whenReady, writeMessage } from "../system/waiting.ts";
export { runtimeThreads } from "../threads/runtime.ts";
export { WorkerPool } from "../threads/worker_pool.ts";
