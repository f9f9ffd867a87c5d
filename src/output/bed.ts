import { demand } from "../base/errors.ts";
import { Literal, TextBytes } from "../base/text_bytes.ts";
import type { Batch } from "../input/batch/batch.ts";
import { hexOf } from "../input/values/values.ts";
import type { Piece } from "../job/answers.ts";
import type { Job } from "../job/job.ts";
import { chromosomeOfBox, countingOf, PieceList, unionLabels } from "../job/piece_records.ts";
import type { Records } from "../job/records.ts";
import type { Result } from "../job/result.ts";
import { WindowResults } from "../job/windows/results.ts";
import { cornerLines } from "./corner_lines.ts";
import { inTexts, type OutputText, type Writer } from "./format.ts";

const encoder = new TextEncoder();
const TAB = new Literal("\t");
const LINE_BREAK = new Literal("\n");

/**
 * BED is half-open from 0, whatever the input was. The labels of a group and a window are the name,
 * in column 4. A window's volume and fraction follow that.
 */
export class BedWriter implements Writer {
  readonly #job: Job;
  readonly #text = new TextBytes();

  constructor(job: Job, hasIntervals: boolean) {
    demand(
      hasIntervals,
      "--output bed is for merge and gaps, and for the volumes of --windows or --grid",
    );
    this.#job = job;
  }

  write(records: Records): Iterable<OutputText> {
    if (records instanceof PieceList) return this.#lines(records.batch);
    if (records instanceof WindowResults && records.arePlain) return this.#windows(records);
    return inTexts(records as Records<Piece & Partial<Result>>, (record) => this.#lineOf(record));
  }

  #windows({ windows, volumes }: WindowResults): Iterable<OutputText> {
    return this.#lines(windows, (window, text) => {
      const length = windows.coords[2 * window + 1] - windows.coords[2 * window];
      text.addLiteral(TAB);
      text.addNumber(volumes[window]);
      text.addLiteral(TAB);
      text.addNumber(Math.min(1, volumes[window] / length));
    });
  }

  /** `addMore` writes further columns after the name, which then cannot be left out. */
  #lines(batch: Batch, addMore?: (box: number, text: TextBytes) => void): Iterable<OutputText> {
    const job = this.#job;
    const { labelOf } = batch;
    const nameColumn = (box: number): string => {
      const name = labelOf && job.windows!.names![labelOf[box]];
      const [column = addMore && "."] = this.#nameOf({ ...unionLabels(batch, box, job), name });
      return column === undefined ? "" : `\t${column}`;
    };
    return cornerLines(batch, {
      headOf: (box) => `${chromosomeField(chromosomeOfBox(batch, box, job))}\t`,
      middle: "\t",
      tailOf: labelOf ? undefined : nameColumn,
      addTail(box, text): void {
        if (labelOf) text.addText(nameColumn(box));
        addMore?.(box, text);
        text.addLiteral(LINE_BREAK);
      },
      counting: { kinds: ["number"], taken: 0, added: 0 },
    }, this.#text);
  }

  #lineOf(record: Piece & Partial<Result>): string {
    const { chrom, min: [start], max: [end], volume, fraction } = record;
    const { taken, added } = countingOf(this.#job, 1);
    const name = this.#nameOf(record);
    const rest = volume === undefined ? name : [name[0] ?? ".", volume ?? ".", fraction ?? "."];
    return `${
      [chromosomeField(chrom), Number(start) - taken, Number(end) + added, ...rest].join("\t")
    }\n`;
  }

  /** One field, or none if there is no label. */
  #nameOf({ file, group, name }: Partial<Piece>): string[] {
    const own = this.#job.input.space.first.chromosomeField;
    const labels = [
      file,
      ...[group].flat().filter((_, field) => field !== own),
      name === null ? "" : name,
    ]
      .filter((label) => label !== undefined)
      .map((label) => oneField(String(label)).replaceAll(",", escaped) || ".");
    return labels.length > 0 ? [labels.join(",")] : [];
  }
}

function chromosomeField(chrom: string | undefined): string {
  demand(
    chrom !== undefined,
    "--output bed is for genome intervals, and these boxes have no chromosome",
  );
  // Such a line would be taken for a comment or a header.
  return oneField(chrom!).replace(/^(#|t(?=rack)|b(?=rowser))/, escaped);
}

/** Percent-encoded, as in GFF: whatever could end a field or a line, or act on a terminal. */
function oneField(label: string): string {
  return label.replace(/[%\s\p{Cc}\p{Cf}]/gu, escaped);
}

function escaped(character: string): string {
  return hexOf(encoder.encode(character)).toUpperCase().replace(/../g, "%$&");
}
