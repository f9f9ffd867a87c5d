import type { Job } from "../job/job.ts";
import type { Records } from "../job/records.ts";
import { BedWriter } from "./bed.ts";
import { CsvWriter } from "./csv.ts";
import type { OutputText, Writer } from "./format.ts";
import { GeoJsonWriter } from "./geojson.ts";
import { NdjsonWriter } from "./ndjson.ts";

/** What a command's records are. Not each format can hold each kind. */
export type RecordKind = "pieces" | "points" | "volumes" | "other";

const FORMATS = {
  ndjson: () => new NdjsonWriter(),
  csv: (job) => new CsvWriter(job),
  geojson: (job, kind) => new GeoJsonWriter(job!, kind === "pieces" || job?.windows !== undefined),
  bed: (job, kind) =>
    new BedWriter(job!, kind === "pieces" || (kind === "volumes" && job?.windows !== undefined)),
} satisfies Record<string, (job: Job | undefined, kind: RecordKind) => Writer>;

/**
 * The job's records as text. A format that cannot hold them is refused before any input is read.
 */
export async function* textOfRecords(
  lists: AsyncIterable<Records> | Iterable<Records>,
  { format = "ndjson", job, kind = "other" }: {
    format?: keyof typeof FORMATS;
    job?: Job;
    kind?: RecordKind;
  },
): AsyncGenerator<{ text: OutputText; isFinal: boolean }> {
  const writer: Writer = FORMATS[format](job, kind);
  // The results of a plain job come all at once, and are written whole even if a signal comes.
  const comeAtOnce = kind !== "pieces" && kind !== "points" && !job?.windows &&
    !job?.settings.sorted;
  for await (const records of lists) {
    for (const text of writer.write(records)) {
      yield { text, isFinal: comeAtOnce && !records.isPartial };
    }
  }
  if (writer.end) yield { text: writer.end(), isFinal: true };
}
