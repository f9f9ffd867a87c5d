import type { Command } from "../command.ts";
import { generate } from "./generate.ts";
import { inspect } from "./inspect.ts";
import { gaps, merge } from "./pieces.ts";
import { plot, plotCompare } from "./plot.ts";
import { compare, contributions, depth } from "./questions.ts";
import { sample } from "./sample.ts";
import { shard, shardGroups, shardMerge, shardSample, shardSplit, shardStrike } from "./shard.ts";
import { volume } from "./volume.ts";

/** In the order in which the help lists them. */
export const COMMANDS: Command[] = [
  volume,
  inspect,
  compare,
  depth,
  contributions,
  merge,
  gaps,
  sample,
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
