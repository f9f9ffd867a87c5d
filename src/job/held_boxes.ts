import { type Buckets, dropFirst, withCapacity } from "../base/arrays.ts";
import { counted, LimitError } from "../base/errors.ts";
import { MEBIBYTE, sizeText } from "../base/limits.ts";
import { type Remedy, withRemedies } from "../base/remedies.ts";
import { BoxStore } from "../geometry/box_store.ts";
import { MAX_INTERVALS } from "../geometry/interval_pages.ts";
import { IntervalStore } from "../geometry/interval_store.ts";
import { type Batch, Continuation } from "../input/batch/batch.ts";
import type { Group } from "../input/state/groups.ts";
import type { InputState } from "../input/state/input_state.ts";
import type { Sum } from "../methods/exact/sum.ts";
import { GroupedBoxes } from "./grouped_boxes.ts";
import { RecordParts } from "./record_parts.ts";
import type { Totals } from "./totals.ts";

/** What a group takes besides its label, in any command: its entries in tables, and its result. */
const GROUP_BYTES = 400;
/** What each field of a group's frame adds to that. */
const FRAME_FIELD_BYTES = 60;
/**
 * Intervals are merged from this many on, whatever the budget: 80 MiB, or twice that as doubles.
 */
const MERGED_FROM = 10 << 20;
/** Merging must leave this share of the budget free, or it would be needed again and again. */
const MIN_FREED_SHARE = 1 / 16;

function bytesOf(label: Group | undefined): number {
  return GROUP_BYTES + (typeof label === "number" ? 0 : 4 * String(label).length);
}

/** What a job needs of its boxes. */
export interface Needs {
  /**
   * It can take intervals from an `IntervalStore`. With "union" the store may merge them as they
   * come, and with "depth" it must keep them all.
   */
  intervals?: "union" | "depth";
  /** It compares two sets, and so can finish no group before the end. */
  isPair?: boolean;
  /** It gives running results of all groups, and so can free none. */
  keepsGroups?: boolean;
  /** A window that lies inside so many boxes needs no others. By default it needs all. */
  depth?: number;
  /** It lists boxes, which on the globe stay in degrees. */
  listsBoxes?: boolean;
  /** It must know which boxes are parts of one record. */
  tellsParts?: boolean;
  /** It must know the record of each box, also of one that is clipped to a window. */
  numbersRecords?: boolean;
}

/** The boxes of a job that are in memory, within its budget. */
export class HeldBoxes {
  readonly store: BoxStore;
  /** If there is one, it has the boxes in the place of `store`. */
  intervals?: IntervalStore;
  /** All boxes ever added, and the flat ones among them. */
  read = 0;
  flat = 0;
  /** The number of unions: 1 without groups. */
  unions: number;
  /** Set while the input goes on: how many of the first groups, or else chromosomes, are complete. */
  finished?: { unions: number; layers: number };
  /** How many chromosomes the boxes held so far lie on. The reader may already know of more. */
  layers = 0;
  /** Without groups, the chromosomes before this one were freed, and these are their totals. */
  firstLayer = 0;
  readonly finishedSums: Sum[] = [];
  /** The same for the windows of a file: the numbers of those on the freed chromosomes. */
  finishedWindows?: { totals: Totals; byChromosome: Buckets };
  /** If it `numbersRecords`: per solid box, the number of its record. */
  recordNumbers?: Int32Array;
  /** In a comparison, the solid boxes before this one are those of A. */
  firstOfB = Infinity;
  readonly needs: Needs;
  readonly #input: InputState;
  readonly #budget: number;
  #groupBytes = 0;
  #layerBytes = 0;
  #readOf = new Float64Array(1);
  #mergeAt = MERGED_FROM;
  readonly #parts = new RecordParts();

  /** Made once the first box has fixed the axes. */
  constructor(input: InputState, budget: number, needs: Needs = {}) {
    this.#input = input;
    this.#budget = budget;
    this.needs = needs;
    this.store = new BoxStore(input.axes.length || 1, input, input.workers);
    this.unions = this.isGrouped ? 0 : 1;
    const mayHaveParts = input.settings.blocks || input.axes[0]?.crossing;
    if (needs.intervals && input.axes.length === 1 && !(needs.tellsParts && mayHaveParts)) {
      this.intervals = new IntervalStore(input, budget, {
        sets: needs.isPair ? 2 : 1,
        keepsDepth: needs.intervals === "depth",
      });
    }
  }

  get isGrouped(): boolean {
    return this.#input.isGrouped;
  }

  /** The unions whose answers are due. */
  get dueUnions(): number {
    return this.finished?.unions ?? this.unions;
  }

  /** The boxes that fit into the budget beside the groups; at least one. */
  get capacity(): number {
    const left = this.#budget - this.#groupBytes - this.#layerBytes;
    const capacity = Math.max(1, Math.floor(left / (this.intervals ?? this.store).bytesPerBox));
    return this.intervals ? Math.min(capacity, MAX_INTERVALS) : capacity;
  }

  /** Whether the groups alone spend the budget, so that no box can make way for a new one. */
  get isFullOfGroups(): boolean {
    return this.#groupBytes > this.#budget;
  }

  get #mayFreeGroups(): boolean {
    const { isPair, keepsGroups } = this.needs;
    return this.isGrouped && this.#input.groups.areTogether && !isPair && !keepsGroups;
  }

  /** Whether the groups before that of this box are complete, as far as the input has shown. */
  canFreeBefore({ groupOf }: Batch, box: number): boolean {
    const { clipping, isLayered, layers, settings } = this.#input;
    // A window lies on every layer, and those are not all known yet.
    return groupOf !== undefined && groupOf[box] > 0 && this.#mayFreeGroups &&
      !(clipping && isLayered) && !(settings.hasManyWindows && layers.isSummed);
  }

  /**
   * Adds boxes from `start` on, up to `end` or until `maximum` are held or the budget is spent, and
   * returns where it stopped. Where that is never depends on how the input was cut into batches.
   */
  add(batch: Batch, start: number, end: number, maximum: number = Infinity): number {
    const { intervals } = this;
    if (!intervals || this.needs.intervals !== "union") {
      return this.#addWhatFits(batch, start, end, maximum);
    }
    const next = this.#addWhatFits(batch, start, end, this.#mergeAt);
    if (next > start) return next;
    intervals.mergeInPlace();
    this.#mergeAt = Math.max(MERGED_FROM, 2 * intervals.count);
    const isFull = intervals.count > (1 - MIN_FREED_SHARE) * this.capacity;
    return isFull ? start : this.#addWhatFits(batch, start, end, this.#mergeAt);
  }

  #addWhatFits(batch: Batch, start: number, end: number, maximum: number): number {
    const store = this.intervals ?? this.store;
    const { groupOf, layerOf, continuations } = batch;
    const before = store.count;
    const joinedBefore = this.intervals?.joined ?? 0;
    let limit = Math.min(maximum, this.capacity);
    end = Math.min(end, start + Math.max(0, limit - before));

    const hasNewLayers = this.#input.layers.count > this.layers;
    for (let box = start; (groupOf || hasNewLayers) && box < end; box++) {
      const groups = groupOf ? groupOf[box] + 1 : 0;
      const layers = layerOf ? layerOf[box] + 1 : 0;
      if (groups > this.unions || layers > this.layers) {
        // Groups of flat boxes fill the budget by themselves.
        if (this.isFullOfGroups && this.canFreeBefore(batch, box)) {
          end = box;
          break;
        }
        // A new label shrinks the capacity, but its first box always comes in with it.
        this.#addLabels(groups, layers);
        limit = Math.min(maximum, this.capacity);
        end = Math.min(end, Math.max(box + 1, start + limit - before));
      }
      if (groupOf) this.#readOf[groupOf[box]] += continuations?.[box] === Continuation.part ? 0 : 1;
    }
    if (end === start) return end;

    if (this.needs.tellsParts) this.#parts.add(batch, [start, end], before);
    store.add(batch, start, end, limit);
    this.read += end - start;
    for (let box = start; continuations && box < end; box++) {
      this.read -= +(continuations[box] !== Continuation.none);
    }
    const joined = (this.intervals?.joined ?? 0) - joinedBefore;
    this.flat += end - start - joined - (store.count - before);
    return end;
  }

  /** Takes in those of the first `count` groups that have no box, such as empty files. */
  addEmptyGroups(count: number = this.#input.groups.values.length): void {
    this.#addLabels(count, 0);
  }

  /** Allocates memory for this many groups and chromosomes in all. */
  #addLabels(groups: number, layers: number): void {
    const input = this.#input;
    const frameBytes = input.frames ? FRAME_FIELD_BYTES * input.frames.fields.length : 0;
    for (let group = this.unions; group < groups; group++) {
      this.#groupBytes += bytesOf(input.groups.values[group]) + frameBytes;
    }
    for (let layer = this.layers; layer < layers; layer++) {
      this.#layerBytes += this.#bytesOfLayer(layer);
    }
    this.unions = Math.max(this.unions, groups);
    this.layers = Math.max(this.layers, layers);
    this.#readOf = withCapacity(this.#readOf, this.unions);
    const mayBeFreed = this.#mayFreeGroups && this.#layerBytes <= this.#budget;
    if (this.#groupBytes + this.#layerBytes <= this.#budget || mayBeFreed) return;
    const labels = this.layers > this.unions
      ? counted(this.layers, input.layers.isSummed ? "summed value" : "chromosome")
      : counted(this.unions, "group");
    throw this.refusal(`the first ${labels} alone fill`);
  }

  #bytesOfLayer(layer: number): number {
    const { layers, chromosomes } = this.#input;
    return bytesOf(layers.isSummed ? layers.valuesOf(layer) : chromosomes.values[layer]);
  }

  /** Frees what is `finished`. The groups after it are numbered from 0 again. */
  forgetFinished(): void {
    const { unions, layers } = this.finished!;
    this.finished = undefined;
    if (!this.isGrouped) {
      for (; this.firstLayer < layers; this.firstLayer++) {
        const layer = this.#input.layersInOrder[this.firstLayer];
        this.intervals!.free(layer);
        this.#layerBytes -= this.#bytesOfLayer(layer);
      }
      return;
    }
    const before = this.store.count;
    (this.intervals ?? this.store).forget(unions);
    this.#parts.forget(before - this.store.count);
    dropFirst(this.#readOf, unions);
    const left = this.unions - unions;
    this.#input.forgetGroups(unions);
    this.unions = 0;
    this.#groupBytes = 0;
    this.#addLabels(left, 0);
  }

  /** The refusal for a job that must hold all its boxes and cannot. */
  tooManyBoxes(job: string, remedy?: string): LimitError {
    const { count, bytesPerBox } = this.intervals ?? this.store;
    const areMerged = this.intervals && this.needs.intervals === "union";
    const held = areMerged ? "the pieces of the union" : "all boxes";
    return this.refusal(
      `${job} holds ${held}, at ${bytesPerBox} bytes each, and the first ${count} fill`,
      remedy,
    );
  }

  /** `subject` is what fills the budget. The message says what would work. */
  refusal(subject: string, remedy?: string): LimitError {
    const { groups, settings, isLayered } = this.#input;
    const field = this.isGrouped ? "its group field" : "chromosome";
    const isInParts = this.isGrouped
      ? this.unions > 1 && !groups.areTogether
      : isLayered && this.intervals;
    const maySort = isInParts && !settings.sorted && !this.needs.isPair && !this.needs.tellsParts;
    const remedies: Remedy[] = [
      { text: `; raise that, as to ${sizeText(Math.max(4 * this.#budget, MEBIBYTE))}` },
    ];
    if (maySort) {
      remedies.push({ text: `; or sort the input by ${field} and give --sorted`, kind: "sort" });
    }
    if (remedy) remedies.push({ text: `; or ${remedy}` });
    const problem = `${subject} --max-memory (${sizeText(this.#budget)})`;
    return withRemedies(new LimitError(problem), ...remedies);
  }

  /** All boxes ever read for a union. */
  readOf(union: number): number {
    return this.isGrouped ? this.#readOf[union] : this.read;
  }

  /**
   * Per solid box of a record that has several, the number of the first; else -1. Nothing if no
   * record has.
   */
  get recordOf(): Int32Array | undefined {
    return this.#parts.recordOf(this.store.count);
  }

  /** The boxes of the first `count` groups, in order of first appearance. */
  grouped(count: number = this.dueUnions): GroupedBoxes {
    const groups = this.isGrouped ? Math.max(count, this.unions) : undefined;
    return new GroupedBoxes(this.store, groups, count, this.#input.settings.sorted);
  }
}
