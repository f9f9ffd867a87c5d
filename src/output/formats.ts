import { demand } from "../base/errors.ts";
import type { Job } from "../job/job.ts";
import { Requirements } from "../job/named_fields.ts";
import type { TextFormat } from "../job/options.ts";
import type { Question } from "../job/question.ts";
import type { Table } from "../job/table.ts";
import { BedWriter } from "./bed.ts";
import { CsvWriter } from "./csv.ts";
import type { Writer } from "./format.ts";
import { GeoJsonWriter } from "./geojson.ts";
import { NdjsonWriter } from "./ndjson.ts";

export type OutputFormat = "ndjson" | TextFormat;

/** The last two need the corners of a box in each record. */
const WRITERS: Record<OutputFormat, (job?: Job) => Writer> = {
  ndjson: () => new NdjsonWriter(),
  csv: () => new CsvWriter(),
  geojson: (job) => new GeoJsonWriter(job!),
  bed: (job) => new BedWriter(job!),
};

export function formatsFor(hasBoxes: boolean): OutputFormat[] {
  return hasBoxes ? ["ndjson", "csv", "geojson", "bed"] : ["ndjson", "csv"];
}

/** Text to write. Bytes are valid until the next are asked for. */
export interface Output {
  text: string | Uint8Array;
  /** A signal does not cut it short. */
  isFinal?: boolean;
}

/** A format that cannot hold the records is refused before any input is read. */
export async function* textOfTables(
  tables: AsyncIterable<Table> | Iterable<Table>,
  format: OutputFormat = "ndjson",
  { job, question }: { job?: Job; question?: Question } = {},
): AsyncGenerator<Output> {
  demand(
    formatsFor(Boolean(question?.listsBoxes || job?.windows)).includes(format),
    `--output ${format} is for merge and gaps, and for the answers of --windows or --grid`,
  );
  const writer = WRITERS[format](job);
  const requirements = new Requirements(job?.settings.requirements ?? []);
  for await (const table of tables) {
    requirements.look(table);
    for (const text of writer.write(table)) yield { text, isFinal: table.isFinal };
  }
  if (writer.end) yield { text: writer.end(), isFinal: true };
  requirements.check();
}
