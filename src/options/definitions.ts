// The one definition of each option. The parser of the command line, the checks of the library,
// the help and the manual's table all come from it.

import { flagOf } from "../base/flags.ts";
import { DOUBT_NAMES } from "./doubts.ts";
import {
  COUNT,
  COUNTS,
  LIST,
  listOf,
  NUMBER,
  oneOf,
  type OptionType,
  POINT,
  repeatable,
  SIZE,
  SWITCH,
  TEXT,
  YES_OR_NO,
} from "./types.ts";

/** A command takes whole topics, and single options besides. `help TOPIC` lists one. */
export const TOPICS = {
  input: "Reading input",
  space: "What is measured",
  groups: "Several unions",
  results: "What is written",
  history: "Over time",
  accuracy: "Estimates",
  limits: "Memory and threads",
  general: "For every command",
} as const;

export type Topic = keyof typeof TOPICS;

export interface OptionDefinition {
  topic?: Topic;
  type: OptionType;
  /** What stands for its value in the help. */
  value?: string;
  /** As it would be typed. */
  default?: string;
  help: string;
  /** It says which unions there are, so a function that cannot obey it must not ignore it. */
  makesUnions?: boolean;
}

export const LAYOUTS = ["corners", "intervals", "xywh", "cxcywh", "outline"] as const;

/** By its name in the library. The flag is that name in lower case, with hyphens. */
export const OPTIONS = {
  format: {
    topic: "input",
    type: oneOf("ndjson", "json", "csv", "bed", "sets", "gff", "yolo", "parquet", "dnf"),
    value: "F",
    help: "ndjson, json, csv, parquet, bed, gff, yolo, sets, dnf",
  },
  delimiter: {
    topic: "input",
    type: TEXT,
    value: "C",
    help: "between a table's fields: a character, tab or space",
  },
  header: {
    topic: "input",
    type: YES_OR_NO,
    value: "yes|no",
    help: "whether a table's first row is a header",
  },
  decimal: {
    topic: "input",
    type: oneOf("point", "comma"),
    value: "point|comma",
    help: "the decimal mark",
  },
  dates: {
    topic: "input",
    type: oneOf("dmy", "mdy", "ymd"),
    value: "dmy|mdy|ymd",
    help: "the order of day, month and year",
  },
  zone: {
    topic: "input",
    type: TEXT,
    value: "NAME",
    help: "of the calendar and of plain times: Europe/Paris",
  },
  records: {
    topic: "input",
    type: TEXT,
    value: "A.B",
    help: "where a document's records are; * is any key",
  },
  columns: {
    topic: "input",
    type: LIST,
    value: "A,B,...",
    help: "the coordinates, by name or position",
  },
  layout: {
    topic: "input",
    type: oneOf(...LAYOUTS),
    value: "L",
    help: "corners, intervals, xywh, cxcywh or outline",
  },
  unordered: {
    topic: "input",
    type: SWITCH,
    help: "the two ends of a side may come in either order",
  },
  where: {
    topic: "input",
    type: repeatable(TEXT),
    value: "F=V",
    help: "keep only such records; also != < <= > >=",
  },
  oneBased: { topic: "input", type: SWITCH, help: "genome intervals include both ends" },
  blocks: { topic: "input", type: SWITCH, help: "measure the blocks of BED12, not whole spans" },
  onError: {
    topic: "input",
    type: oneOf("fail", "skip"),
    value: "fail|skip",
    default: "fail",
    help: "what to do with a bad record",
  },
  strict: { topic: "input", type: SWITCH, help: "a doubt about the reading is an error" },
  accept: {
    topic: "input",
    type: repeatable(listOf(...DOUBT_NAMES)),
    value: "NAME,...",
    help: "the doubted readings that are meant",
  },
  discrete: { topic: "space", type: SWITCH, help: "count integer points, both ends included" },
  within: {
    topic: "space",
    type: LIST,
    value: "MINS,MAXES",
    help: "clip to a window, and give the fraction covered",
  },
  globe: {
    topic: "space",
    type: SWITCH,
    help: "longitude and latitude: areas in km² on the Earth",
  },
  sumOver: {
    topic: "space",
    type: repeatable(TEXT),
    value: "A,B",
    help: "keep values of these fields apart, and add them up",
    makesUnions: true,
  },
  reference: {
    topic: "space",
    type: POINT,
    value: "R1,R2,...",
    help: "records are points: their hypervolume; or auto",
  },
  maximize: { topic: "space", type: SWITCH, help: "for points: more is better" },
  directions: {
    topic: "space",
    type: listOf("min", "max"),
    value: "min,max",
    help: "for points: which is better on each axis",
  },
  groupBy: {
    topic: "groups",
    type: repeatable(TEXT),
    value: "A,B",
    help: "one result for each value of these fields",
  },
  sorted: {
    topic: "groups",
    type: SWITCH,
    help: "each group's records stand together: free it early",
  },
  perFile: {
    topic: "groups",
    type: SWITCH,
    help: "results for each file on its own",
    makesUnions: true,
  },
  frame: {
    topic: "groups",
    type: LIST,
    value: "W,H",
    help: "a window for each group, from its fields",
  },
  epsilon: {
    topic: "accuracy",
    type: NUMBER,
    value: "E",
    default: "0.01",
    help: "the relative error",
  },
  delta: {
    topic: "accuracy",
    type: NUMBER,
    value: "D",
    default: "0.01",
    help: "the chance of missing it",
  },
  seed: { topic: "accuracy", type: TEXT, value: "S", help: "the same seed gives the same bytes" },
  maxMemory: {
    topic: "limits",
    type: SIZE,
    value: "SIZE",
    default: "2G",
    help: "the budget for the boxes that are held",
  },
  threads: {
    topic: "limits",
    type: COUNT,
    value: "N",
    help: "at most so many; by default, one for each core",
  },
  stats: { topic: "general", type: SWITCH, help: "report how files were read, times and memory" },
  quiet: { topic: "general", type: SWITCH, help: "no notes and no progress line" },
  help: { topic: "general", type: SWITCH, help: "show the command's help" },
  version: { topic: "general", type: SWITCH, help: "show the version" },
  method: {
    type: oneOf("auto", "classes", "exact", "karp-luby", "paper", "stream"),
    value: "M",
    default: "auto",
    help: "exact, classes, stream, paper, karp-luby",
  },
  windows: {
    type: TEXT,
    value: "FILE",
    help: "a result for each box of this file",
    makesUnions: true,
  },
  grid: {
    type: LIST,
    value: "S,...",
    help: "a result for each cell, such as 10, 1d or month",
    makesUnions: true,
  },
  perClass: { type: SWITCH, help: "add a record for each shape class to the result" },
  cumulative: {
    topic: "history",
    type: TEXT,
    value: "F",
    help: "a result up to each value of this field",
    makesUnions: true,
  },
  last: {
    topic: "history",
    type: TEXT,
    value: "N|30d",
    help: "of only the last N values, or of that long",
  },
  state: {
    topic: "history",
    type: TEXT,
    value: "FILE",
    help: "go on from the runs before, which this file holds",
  },
  every: { topic: "history", type: COUNT, value: "N", help: "a running result after each N boxes" },
  output: {
    type: oneOf("ndjson", "csv", "geojson", "bed"),
    value: "F",
    default: "ndjson",
    help: "ndjson, csv, geojson or bed",
  },
  fields: {
    topic: "results",
    type: LIST,
    value: "A,B,...",
    help: "only these, also of groups and windows",
  },
  require: {
    topic: "results",
    type: repeatable(TEXT),
    value: "F>=N",
    help: "status 3 unless all results meet it",
  },
  maxDepth: {
    type: COUNT,
    value: "K",
    default: "100",
    help: "the last record stands for K or more",
  },
  at: {
    type: COUNTS,
    value: "K,...",
    help: "one record: the mean, and what is at least so deep",
  },
  minDepth: { type: COUNT, value: "K", help: "covered is where at least K boxes overlap" },
  byDepth: { type: SWITCH, help: "pieces of one depth each; as BED, a bedGraph" },
  label: { type: TEXT, value: "F", help: "copy this field into each record" },
  count: { type: NUMBER, value: "N", help: "exactly N points, of each group" },
  density: { type: NUMBER, value: "P", help: "a Poisson number of points, P per unit of volume" },
  axes: { type: LIST, value: "A,B", help: "the two axes to draw, by name or position" },
  gaps: { type: SWITCH, help: "paint what is not covered" },
  run: { type: TEXT, value: "NAME", help: "names the run, and is its seed by default" },
  shard: { type: NUMBER, value: "I", help: "the number of this shard, from 1" },
  of: { type: NUMBER, value: "N", help: "the number of shards" },
  samples: {
    type: repeatable(TEXT),
    value: "FILE",
    help: "the samples of all shards; - is standard input",
  },
} satisfies Record<string, OptionDefinition>;

export type OptionName = keyof typeof OPTIONS;

export const OPTION_NAMES = Object.keys(OPTIONS) as OptionName[];

export function definitionOf(name: OptionName): OptionDefinition {
  return OPTIONS[name];
}

export function defaultOf<T>(name: OptionName): T {
  const { type, default: text } = definitionOf(name);
  return type.parse!(text!, flagOf(name)) as T;
}
