import { filesOf, inspectSource, readFiles, Replay } from "../../engine/compiled.js";
import type { Read } from "../../job/job.ts";
import type { Command } from "../command.ts";

export const inspect: Command<Read> = {
  name: "inspect",
  summary: "how a file is read, and the options that state it",
  about: `How the first records are read, and the options that state it.

It shows the axes, the fields that are ignored, five records with their boxes
and the notes. Of a file that is refused or in doubt, it shows the fields
that could be coordinates.`,
  usage: "[OPTIONS] [FILE]",
  examples: ["$ inspect < export.csv", "$ inspect --columns 2,9,10 --unordered < hits.tsv"],
  options: ["input", "space", "groups", "limits"],

  read({ operands, host }) {
    const files = filesOf(operands, host).map((file) => ({
      ...file,
      bytes: new Replay(file.bytes),
    }));
    return (input) => readFiles(files, input);
  },

  async *measure(read, { flags }) {
    const { text } = await inspectSource(read, flags);
    yield { text };
  },
};
