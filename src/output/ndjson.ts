import { withCapacity } from "../base/arrays.ts";
import { harmlessJson } from "../base/errors.ts";
import { jsonAround } from "../base/json_around.ts";
import { Literal, TextBytes } from "../base/text_bytes.ts";

import { volumeIn } from "../geometry/volumes.ts";
import type { Batch } from "../input/batch/batch.ts";
import type { Job } from "../job/job.ts";
import {
  chromosomeOfBox,
  countingOf,
  isMarked,
  PieceList,
  unionLabels,
} from "../job/piece_records.ts";
import type { Records } from "../job/records.ts";
import type { Result } from "../job/result.ts";
import { ResultList } from "../job/result_list.ts";
import { WindowResults } from "../job/windows/results.ts";
import { cornerLines } from "./corner_lines.ts";
import { inTexts, type OutputText, type Writer } from "./format.ts";

/** Spelling a logarithm is slow, and the whole volumes below this come again and again. */
const CACHED_LOGARITHMS = 1 << 12;

const encoder = new TextEncoder();

function jsonOf(value: unknown): string {
  return harmlessJson(JSON.stringify(value));
}

/** One JSON object a line. The commonest lists have a faster way to the same bytes. */
export class NdjsonWriter implements Writer {
  #text?: TextBytes;
  #logarithms?: (Literal | undefined)[];
  #encoded = new Uint8Array(0);

  *write(records: Records): Generator<OutputText> {
    if (records instanceof PieceList) return yield* this.#pieces(records);
    if (records instanceof WindowResults && records.arePlain) return yield* this.#windows(records);
    const texts = records instanceof ResultList
      ? inTexts(records.lines(), (line) => `${line}\n`)
      : inTexts(records, (record) => `${JSON.stringify(record)}\n`);
    for (const text of texts) {
      const bytes = this.#encode(text);
      yield bytes.length === text.length && !text.includes("\x7f") ? bytes : harmlessJson(text);
    }
  }

  #encode(text: string): Uint8Array {
    const bytes = this.#encoded = withCapacity(this.#encoded, 3 * text.length);
    return bytes.subarray(0, encoder.encodeInto(text, bytes).written);
  }

  /** `addRest` writes what follows a line's place. */
  #lines(
    batch: Batch,
    job: Job,
    addRest: (box: number, text: TextBytes) => void,
  ): Iterable<OutputText> {
    const { dimensions, labelOf } = batch;
    const tail = isMarked(job, dimensions) ? '],"oneBased":true' : "]";
    return cornerLines(batch, {
      headOf: (box) =>
        jsonOf({
          ...unionLabels(batch, box, job),
          chrom: chromosomeOfBox(batch, box, job),
          min: [],
        }).slice(0, -"]}".length),
      middle: '],"max":[',
      tailOf: () => tail,
      addTail(box, text): void {
        if (labelOf) text.addText(`,"name":${jsonOf(job.windows!.names![labelOf[box]])}`);
        addRest(box, text);
      },
      counting: countingOf(job, dimensions),
    }, this.#text ??= new TextBytes());
  }

  #pieces({ batch, job }: PieceList): Iterable<OutputText> {
    const end = new Literal("}\n");
    return this.#lines(batch, job, (_, text) => text.addLiteral(end));
  }

  #windows(results: WindowResults): Iterable<OutputText> {
    const { windows, job, volumes, records } = results;
    const { coords, dimensions } = windows;
    const [start, lower, upper, boxes, logarithm, window, fraction, end] = templateOf(
      results.resultOf(0),
    );
    return this.#lines(windows, job, (box, text) => {
      const volume = volumes[box];
      const size = volumeIn(0, coords, 2 * dimensions * box, dimensions);
      // A number that is not whole is spelled once, and not three times.
      const spelled = Number.isInteger(volume) ? volume : `${volume}`;
      addAfter(text, start, spelled);
      addAfter(text, lower, spelled);
      addAfter(text, upper, spelled);
      addAfter(text, boxes, records[box]);
      text.addLiteral(logarithm);
      this.#addLogarithm(volume, text);
      addAfter(text, window, size);
      addAfter(text, fraction, Math.min(1, volume / size));
      text.addLiteral(end);
    });
  }

  #addLogarithm(volume: number, text: TextBytes): void {
    if (!Number.isInteger(volume) || volume >= CACHED_LOGARITHMS) {
      return text.addNumber(Math.log10(volume));
    }
    this.#logarithms ??= new Array(CACHED_LOGARITHMS).fill(undefined);
    text.addLiteral(this.#logarithms[volume] ??= new Literal(JSON.stringify(Math.log10(volume))));
  }
}

function addAfter(text: TextBytes, before: Literal, value: number | string): void {
  text.addLiteral(before);
  if (typeof value === "number") text.addNumber(value);
  else text.addText(value);
}

/**
 * The JSON of a window's result from its volume on, around the values that tell it from the others.
 */
function templateOf(result: Result): Literal[] {
  const own = ["volume", "lower", "upper", "boxes", "log10Volume", "window", "fraction"] as const;
  const [, ...parts] = jsonAround(result, own).map(harmlessJson);
  parts[parts.length - 1] += "\n";
  return [',"volume":', ...parts].map((part) => new Literal(part));
}
