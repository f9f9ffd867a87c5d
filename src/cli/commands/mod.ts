import type { Command } from "../command.ts";
import { generate } from "./generate.ts";
import { inspect } from "./inspect.ts";
import { plot, plotCompare } from "./plot.ts";
import { QUESTION_COMMANDS } from "./questions.ts";
import { shard, shardGroups, shardMerge, shardSample, shardSplit, shardStrike } from "./shard.ts";
import { volume } from "./volume.ts";

/** In the order in which the help lists them. */
export const COMMANDS: Command[] = [
  volume,
  inspect,
  ...QUESTION_COMMANDS,
  generate,
  plot,
  plotCompare,
  shard,
  shardSample,
  shardStrike,
  shardMerge,
  shardSplit,
  shardGroups,
];
