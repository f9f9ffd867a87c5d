// Pieces as records, and as lines of NDJSON or BED.
import { demand, harmlessJson } from "../base/errors.ts";
import { TextBytes } from "../base/text_bytes.ts";
import type { Batch } from "../input/batch/batch.ts";
import type { Counting } from "../input/mapping/first_box.ts";
import { ownCorners } from "../input/state/coordinate_system.ts";
import type { InputState } from "../input/state/input_state.ts";
import { inOwnTerms } from "../input/values/time_text.ts";
import { hexOf } from "../input/values/values.ts";
import type { Piece } from "./answers.ts";

const encoder = new TextEncoder();

export function* recordsOf(batch: Batch, input: InputState): Generator<Piece> {
  const { coords, count, dimensions } = batch;
  const counting = countingOf(batch, input);
  const mark = isMarked(input) ? { oneBased: true } as const : undefined;
  for (let box = 0; box < count; box++) {
    const corners = ownCorners(coords, 2 * dimensions * box, counting);
    yield Object.assign(labelsOf(batch, box, input), corners, mark);
  }
}

function countingOf({ dimensions }: Batch, { space: { first }, windows }: InputState): Counting {
  return first.kinds.length > 0 ? first : windows!.countingOf(dimensions);
}

/** Whether both ends count though no option says so. */
function isMarked({ space, settings }: InputState): boolean {
  return space.first.taken > 0 && !settings.oneBased;
}

type Labels = Pick<Piece, "file" | "group" | "chrom">;

function labelsOf({ groupOf, layerOf }: Batch, box: number, input: InputState): Labels {
  const { groups: { files, values }, space: { first: { chromosomeField } } } = input;
  const group = groupOf && values[groupOf[box]];
  const labels: Labels = {};
  if (groupOf && input.settings.perFile) labels.file = files[groupOf[box]];
  if (group !== undefined) labels.group = group;
  if (layerOf) labels.chrom = String(input.chromosomes.values[layerOf[box]]);
  else if (chromosomeField >= 0) labels.chrom = String([group].flat()[chromosomeField]);
  return labels;
}

/** What stands before a line's first number, between its corners, and after its last. */
interface Syntax {
  headOf(labels: Labels): string;
  middle: string;
  tailOf(labels: Labels): string;
  counting: Counting;
}

function ndjsonSyntax(batch: Batch, input: InputState): Syntax {
  return {
    headOf: (labels) => harmlessJson(JSON.stringify({ ...labels, min: [] })).slice(0, -"]}".length),
    middle: '],"max":[',
    tailOf: () => isMarked(input) ? '],"oneBased":true}\n' : "]}\n",
    counting: countingOf(batch, input),
  };
}

/** BED is half-open from 0, whatever the input was. A group's labels are the name, in column 4. */
function bedSyntax({ space: { first: { chromosomeField } } }: InputState): Syntax {
  return {
    headOf({ chrom }): string {
      demand(
        chrom !== undefined,
        "--output bed is for genome intervals, and these boxes have no chromosome",
      );
      // Such a line would be taken for a comment or a header.
      return `${oneField(chrom!).replace(/^(#|t(?=rack)|b(?=rowser))/, escaped)}\t`;
    },
    middle: "\t",
    tailOf({ file, group }): string {
      const labels = [file, ...[group].flat().filter((_, field) => field !== chromosomeField)];
      const name = labels.filter((label) => label !== undefined)
        .map((label) => oneField(String(label)).replaceAll(",", escaped) || ".");
      return name.length > 0 ? `\t${name.join(",")}\n` : "\n";
    },
    counting: { kinds: ["number"], taken: 0, added: 0 },
  };
}

/** Percent-encoded, as in GFF: whatever could end a field or a line, or act on a terminal. */
function oneField(label: string): string {
  return label.replace(/[%\s\p{Cc}\p{Cf}]/gu, escaped);
}

function escaped(character: string): string {
  return hexOf(encoder.encode(character)).toUpperCase().replace(/../g, "%$&");
}

export class PieceLines {
  readonly #input: InputState;
  readonly #isBed: boolean;
  readonly #text = new TextBytes();

  constructor(input: InputState, isBed: boolean) {
    this.#input = input;
    this.#isBed = isBed;
  }

  /** They are valid until the next call. */
  of(batch: Batch): Uint8Array {
    const { count, groupOf, layerOf } = batch;
    const syntax = this.#isBed ? bedSyntax(this.#input) : ndjsonSyntax(batch, this.#input);
    for (let start = 0, end = 1; start < count; start = end++) {
      while (
        end < count && groupOf?.[end] === groupOf?.[start] && layerOf?.[end] === layerOf?.[start]
      ) end++;
      const labels = labelsOf(batch, start, this.#input);
      this.#addLines(batch, [start, end], [
        syntax.headOf(labels),
        syntax.middle,
        syntax.tailOf(labels),
      ], syntax.counting);
    }
    return this.#text.take();
  }

  #addLines(
    { coords, dimensions }: Batch,
    [start, end]: number[],
    parts: string[],
    { kinds, taken, added }: Counting,
  ): void {
    const text = this.#text;
    for (let corner = 2 * start; corner < 2 * end; corner++) {
      const isMax = corner & 1;
      text.addText(parts[isMax]);
      for (let axis = 0; axis < dimensions; axis++) {
        const value = coords[dimensions * corner + axis] + (isMax ? -added : taken);
        if (axis > 0) text.addText(",");
        if (kinds[axis] === "number") text.addNumber(value);
        else text.addText(`"${inOwnTerms(value, kinds[axis])}"`);
      }
      if (isMax) text.addText(parts[2]);
    }
  }
}
