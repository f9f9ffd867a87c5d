import { withCapacity } from "../base/arrays.ts";
import { counted, LimitError } from "../base/errors.ts";
import { sizeText } from "../base/limits.ts";
import { BoxStore } from "../geometry/box_store.ts";
import type { Group } from "../input/state/groups.ts";
import { type Batch, Continuation } from "../input/batch/batch.ts";
import type { InputState } from "../input/state/input_state.ts";
import { Unions } from "./unions.ts";

/** What a group takes besides its label, in any command: its entries in tables, and its result. */
const GROUP_BYTES = 400;
/** The same for each field of its frame. */
const FRAME_FIELD_BYTES = 60;

function bytesOf(label: Group | undefined): number {
  return GROUP_BYTES + (typeof label === "number" ? 0 : 4 * String(label).length);
}

/** The boxes of a job that are in memory, within its budget. */
export class HeldBoxes {
  readonly store: BoxStore;
  /** All boxes ever added, and the flat ones among them. */
  read = 0;
  flat = 0;
  /** The number of unions: 1 without groups. */
  unions: number;
  readonly #input: InputState;
  readonly #budget: number;
  #layers = 0;
  #groupBytes = 0;
  #readOf = new Float64Array(1);

  /** Made once the first box has fixed the axes. */
  constructor(input: InputState, budget: number) {
    this.#input = input;
    this.#budget = budget;
    this.store = new BoxStore(input.axes.length || 1, input, input.workers);
    this.unions = this.isGrouped ? 0 : 1;
  }

  get isGrouped(): boolean {
    return this.#input.isGrouped;
  }

  /** The chromosomes of the boxes so far. The reader may be ahead. */
  get layers(): number {
    return this.#layers;
  }

  /** The boxes that fit into the budget beside the groups; at least one. */
  get capacity(): number {
    return Math.max(1, Math.floor((this.#budget - this.#groupBytes) / this.store.bytesPerBox));
  }

  /**
   * Adds boxes from `start` on, up to `end` or until `most` are held or the budget is spent, and
   * returns where it stopped. Where that is never depends on how the input was cut into batches.
   */
  add(batch: Batch, start: number, end: number, most: number = Infinity): number {
    const { store } = this;
    const { groupOf, layerOf, continuations } = batch;
    const before = store.count;
    let limit = Math.min(most, this.capacity);
    end = Math.min(end, start + Math.max(0, limit - before));
    const hasNewLayers = this.#input.chromosomes.values.length > this.#layers;
    for (let box = start; (groupOf || hasNewLayers) && box < end; box++) {
      const groups = groupOf ? groupOf[box] + 1 : 0;
      const layers = layerOf ? layerOf[box] + 1 : 0;
      if (groups > this.unions || layers > this.#layers) {
        // A new label shrinks the capacity, but its first box always comes in with it.
        this.#addLabels(groups, layers);
        limit = Math.min(most, this.capacity);
        end = Math.min(end, Math.max(box + 1, start + limit - before));
      }
      if (groupOf) this.#readOf[groupOf[box]] += continuations?.[box] === Continuation.part ? 0 : 1;
    }
    store.add(batch, start, end, limit);
    this.read += end - start;
    for (let box = start; continuations && box < end; box++) {
      this.read -= +(continuations[box] !== Continuation.none);
    }
    this.flat += end - start - (store.count - before);
    return end;
  }

  /** Takes in the groups that have no box: empty files. */
  addEmptyGroups(): void {
    this.#addLabels(this.#input.groups.values.length, 0);
  }

  /** Allocates memory for this many groups and chromosomes in all. */
  #addLabels(groups: number, layers: number): void {
    const input = this.#input;
    const frameBytes = input.frames ? FRAME_FIELD_BYTES * input.frames.fields.length : 0;
    for (let group = this.unions; group < groups; group++) {
      this.#groupBytes += bytesOf(input.groups.values[group]) + frameBytes;
    }
    for (let layer = this.#layers; layer < layers; layer++) {
      this.#groupBytes += bytesOf(input.chromosomes.values[layer]);
    }
    this.unions = Math.max(this.unions, groups);
    this.#layers = Math.max(this.#layers, layers);
    this.#readOf = withCapacity(this.#readOf, this.unions);
    if (this.#groupBytes <= this.#budget) return;
    const subject = `the first ${counted(Math.max(this.unions, this.#layers), "group")} alone need`;
    throw this.overBudget(subject, this.#groupBytes, "split the input");
  }

  /** The refusal for a job that must hold all its boxes and cannot. */
  tooManyBoxes(job: string, remedy: string): LimitError {
    const { count, bytesPerBox } = this.store;
    const bytes = (count + 1) * bytesPerBox + this.#groupBytes;
    return this.overBudget(
      `${job} holds all boxes, at ${bytesPerBox} bytes each: the first ${count + 1} need`,
      bytes,
      remedy,
    );
  }

  overBudget(subject: string, bytes: number, remedy: string): LimitError {
    const needed = `${subject} ${sizeText(bytes)} of memory`;
    return new LimitError(`${needed}, which is past --max-memory; raise that, or ${remedy}`);
  }

  /** All boxes ever read for a union. */
  readOf(union: number): number {
    return this.isGrouped ? this.#readOf[union] : this.read;
  }

  /** The unions as they are now, in order of first appearance. */
  get all(): Unions {
    return new Unions(this.store, this.isGrouped ? this.unions : undefined);
  }
}
