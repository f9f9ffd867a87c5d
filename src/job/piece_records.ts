// Pieces as records, or as lines of BED.
import { withRoom } from "../base/arrays.ts";
import { demand } from "../base/errors.ts";
import type { Batch } from "../input/batches/batch.ts";
import { hexOf } from "../input/meaning/values.ts";
import { ownCorners } from "../input/state/space.ts";
import type { InputState } from "../input/state/input_state.ts";
import type { Piece } from "./answers.ts";

export function* recordsOf(batch: Batch, input: InputState): Generator<Piece> {
  const { coords, count, dimensions, groupOf } = batch;
  const { space, groups: { files, values }, windows, settings } = input;
  const isOneBased = space.first.taken > 0 && !settings.oneBased;
  const terms = space.first.kinds.length > 0 ? space.first : windows!.countingOf(dimensions);
  for (let box = 0; box < count; box++) {
    const piece = {} as Piece;
    if (groupOf && settings.perFile) piece.file = files[groupOf[box]];
    if (groupOf && values[groupOf[box]] !== undefined) piece.group = values[groupOf[box]];
    const chromosome = chromosomeOf(batch, box, input);
    if (chromosome !== undefined) piece.chrom = chromosome;
    const { min, max } = ownCorners(coords, 2 * dimensions * box, terms);
    piece.min = min;
    piece.max = max;
    if (isOneBased) piece.oneBased = true;
    yield piece;
  }
}

function chromosomeOf(
  { groupOf, layerOf }: Batch,
  box: number,
  input: InputState,
): string | undefined {
  const { chromosomeField } = input.space.first;
  if (layerOf) return String(input.chromosomes.values[layerOf[box]]);
  if (chromosomeField < 0) return undefined;
  return String([input.groups.values[groupOf![box]]].flat()[chromosomeField]);
}

const encoder = new TextEncoder();
const TAB = 9;
const ZERO = 48;
/** More than two numbers take, with their tabs. */
const NUMBER_BYTES = 64;

/** BED is half-open from 0, whatever the input was. A group's labels are the name, in column 4. */
export class BedLines {
  readonly #input: InputState;
  #bytes = new Uint8Array(0);
  #length = 0;

  constructor(input: InputState) {
    this.#input = input;
  }

  /** They are valid until the next call. */
  of(batch: Batch): Uint8Array {
    const { coords, count, groupOf, layerOf } = batch;
    let head = new Uint8Array(0);
    let tail = head;
    this.#length = 0;
    for (let box = 0; box < count; box++) {
      if (
        box === 0 || groupOf?.[box] !== groupOf?.[box - 1] || layerOf?.[box] !== layerOf?.[box - 1]
      ) {
        [head, tail] = this.#labelsOf(batch, box).map((text) => encoder.encode(text));
      }
      this.#bytes = withRoom(this.#bytes, this.#length + head.length + NUMBER_BYTES + tail.length);
      this.#add(head);
      this.#addPosition(coords[2 * box]);
      this.#addPosition(coords[2 * box + 1]);
      this.#add(tail);
    }
    return this.#bytes.subarray(0, this.#length);
  }

  #labelsOf(batch: Batch, box: number): [head: string, tail: string] {
    const { groups, space } = this.#input;
    const chromosome = chromosomeOf(batch, box, this.#input);
    demand(
      chromosome !== undefined,
      "--output bed is for genome intervals, and these boxes have no chromosome",
    );
    const group = batch.groupOf?.[box] ?? -1;
    const labels = [groups.values[group]].flat().filter((_, i) =>
      i !== space.first.chromosomeField
    );
    const name = [groups.files[group], ...labels].filter((label) => label !== undefined)
      .map((label) => oneField(String(label)).replaceAll(",", "%2C") || ".");
    // Such a line would be taken for a comment or a header.
    const head = oneField(chromosome!).replace(/^(#|t(?=rack)|b(?=rowser))/, escaped);
    return [head, name.length > 0 ? `\t${name.join(",")}\n` : "\n"];
  }

  #add(part: Uint8Array): void {
    for (let i = 0; i < part.length; i++) this.#bytes[this.#length++] = part[i];
  }

  /** Digit by digit, because a string for each would take longer than finding it. */
  #addPosition(position: number): void {
    const bytes = this.#bytes;
    bytes[this.#length++] = TAB;
    let rest = position | 0;
    if (rest !== position || rest < 0) return this.#add(encoder.encode(String(position)));
    const first = this.#length++;
    for (let power = 10; power <= position; power *= 10) this.#length++;
    for (let at = this.#length - 1; at >= first; at--, rest = rest / 10 | 0) {
      bytes[at] = ZERO + rest % 10;
    }
  }
}

/** Percent-encoded, as in GFF: whatever could end a field or a line, or act on a terminal. */
function oneField(label: string): string {
  return label.replace(/[%\s\p{Cc}\p{Cf}]/gu, escaped);
}

function escaped(character: string): string {
  return hexOf(encoder.encode(character)).toUpperCase().replace(/../g, "%$&");
}
