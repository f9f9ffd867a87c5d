import { counted, InputError, LimitError } from "../../base/errors.ts";
import { workingMemory } from "../../base/limits.ts";
import { revised, withRemedies } from "../../base/remedies.ts";
import { type Batch, BatchBuilder, Continuation } from "../../input/batch/batch.ts";
import { Mapper } from "../../input/infer/mapper.ts";
import type { Counting } from "../../input/mapping/first_box.ts";
import type { Axis } from "../../input/mapping/mapping.ts";
import { FileError } from "../../input/settings/faults.ts";
import { information } from "../../input/settings/note.ts";
import { readSettingsOf } from "../../input/settings/options.ts";
import { InputState } from "../../input/state/input_state.ts";
import { KIND_NAMES } from "../../input/values/times.ts";
import type { Label } from "../../input/values/values.ts";
import { areAlike } from "../../input/values/zone.ts";
import type { Read } from "../job.ts";
import type { WindowSource } from "./source.ts";

/** What a window takes besides its coordinates: its labels, and its answer while that waits. */
const WINDOW_BYTES = 24;

/** The windows of `--windows`: the boxes of another input, which is read without options. */
export class WindowFile implements WindowSource {
  readonly fields = new Map<string, (label: number) => Label>();
  readonly #read: Read;
  readonly #input: InputState;
  readonly #own: InputState;
  #windows!: Batch;
  #isChecked = false;

  /** `wanted` are the fields that results may need of it. */
  constructor(read: Read, input: InputState, wanted: string[]) {
    const { globe, discrete, oneBased, strict, accept, onNote, maxMemory, zone } = input.settings;
    const settings = readSettingsOf({ globe, discrete, oneBased, strict, accept, onNote, zone });
    const copiedFields = [...new Set([...input.settings.sumOver, ...wanted])];
    this.#read = read;
    this.#input = input;
    this.#own = new InputState({ ...settings, maxMemory, copiedFields, keepsDegrees: true });
  }

  get otherFields(): string[] {
    const { sample } = this.#own;
    if (!sample?.records[0]) return [];
    const { fields } = new Mapper(sample.settings, sample.schema).viewOf(sample.records[0].record);
    return fields.filter(({ isNamed, value }) => isNamed && value !== undefined).map(({ name }) =>
      name
    );
  }

  get hasChromosomes(): boolean {
    return this.#own.isLayered;
  }

  get counting(): Counting {
    return this.#own.space.first;
  }

  async prepare(): Promise<void> {
    const own = this.#own;
    const builder = new BatchBuilder();
    try {
      for await (const batch of this.#read(own)) {
        builder.addAll(withPartsJoined(batch));
        this.#checkMemory(builder.count * (16 * batch.dimensions + WINDOW_BYTES));
      }
      this.#input.declareCrs(own.space.crs);
    } catch (error) {
      const remedy = { text: "; --windows is read without options, so convert it first" };
      const isUnread = error instanceof InputError && own.counts.boxes === 0 && own.sample;
      throw error instanceof InputError
        ? this.#named(isUnread || error instanceof FileError ? withRemedies(error, remedy) : error)
        : error;
    }
    if (builder.count === 0) {
      this.#input.note(information("--windows holds no boxes, so there is no result"));
    }
    const { hasLabel, extraTitles } = own.space.first;
    for (const [place, title] of [...hasLabel ? ["name"] : [], ...extraTitles].entries()) {
      this.fields.set(title, (label) => own.copies.values[label][place]);
    }
    const windows = this.#windows = builder.take({
      isGrouped: false,
      isLayered: own.isLayered,
      hasLabels: this.fields.size > 0,
    });
    const layers = own.chromosomes.values.map((name) => this.#input.chromosomes.numberOf(name));
    for (let i = 0; windows.layerOf && i < windows.count; i++) {
      windows.layerOf[i] = layers[windows.layerOf[i]];
    }
  }

  #checkMemory(bytes: number): void {
    if (bytes <= workingMemory(this.#input.settings.maxMemory ?? Infinity)) return;
    throw new LimitError(
      "the boxes of --windows fill --max-memory; raise that, or give fewer at a time",
    );
  }

  #named(error: InputError): InputError {
    const file = error.place.file ?? this.#own.file ?? "the windows";
    return revised(error, { place: { ...error.place, file } });
  }

  check(): void {
    if (this.#isChecked || this.#windows.count === 0) return;
    this.#isChecked = true;
    const [own, boxes] = [this.#own.space.first, this.#input.space.first];
    const refusal = (problem: string): InputError =>
      this.#named(new InputError(`the windows ${problem}; write them alike`));
    if (own.axes.length !== boxes.axes.length) {
      throw refusal(
        `have ${counted(own.axes.length, "dimension")} and the boxes ${boxes.axes.length}`,
      );
    }
    if (own.hasChromosomes !== boxes.hasChromosomes) {
      throw refusal(
        own.hasChromosomes
          ? "lie on chromosomes, and the boxes do not"
          : "have no chromosomes, as the boxes do",
      );
    }
    const order = axisOrder(own.axes, boxes.axes);
    for (const [axis, kind] of boxes.kinds.entries()) {
      const other = own.kinds[order[axis]];
      if (!areAlike(other, kind, this.#input.settings.timeZone)) {
        throw refusal(`have ${KIND_NAMES[other]}, where the boxes have ${KIND_NAMES[kind]}`);
      }
    }
    reorder(this.#windows, order);
  }

  windowsOf(): Batch[] {
    return [this.#windows];
  }
}

/**
 * Per axis of the boxes, its place among those of the windows: by role, by name, or else as they
 * stand.
 */
function axisOrder(windows: Axis[], boxes: Axis[]): number[] {
  const orders = (["role", "name"] as const).map((key) =>
    boxes.map((axis) => windows.findIndex((other) => other[key] === axis[key]))
  );
  return orders.find((order) => !order.includes(-1) && new Set(order).size === order.length) ??
    [...boxes.keys()];
}

function reorder({ coords, count, dimensions }: Batch, order: number[]): void {
  if (order.every((place, axis) => place === axis)) return;
  for (let at = 0; at < 2 * dimensions * count; at += dimensions) {
    coords.set(order.map((place) => coords[at + place]), at);
  }
}

/**
 * A box across the antimeridian comes in parts. As a window it is one, from the first part's west
 * to the last one's east.
 */
function withPartsJoined(batch: Batch): Batch {
  const { coords, count, dimensions, continuations, labelOf } = batch;
  if (!continuations) return batch;
  const stride = 2 * dimensions;
  let joined = 0;
  for (let box = 0; box < count; box++) {
    const isPart = continuations[box] === Continuation.part;
    if (!isPart) joined++;
    const skipped = isPart ? dimensions : 0;
    coords.copyWithin(stride * (joined - 1) + skipped, stride * box + skipped, stride * (box + 1));
    if (labelOf) labelOf[joined - 1] = labelOf[box];
  }
  return { ...batch, count: joined };
}
