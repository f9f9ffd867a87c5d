import { counted, InputError, type Place, placed, quote } from "../../base/errors.ts";
import type { WorkerPool } from "../../threads/worker_pool.ts";
import type { Scaled } from "../../geometry/volumes.ts";
import { BadRecords, located } from "./bad_records.ts";
import type { Batch } from "../batches/batch.ts";
import { UnsettledError } from "../meaning/faults.ts";
import { CHROMOSOME_PREFIX, Groups, Labels, SPACING } from "./groups.ts";
import type { Axis } from "../meaning/plan.ts";
import type { ValueKind } from "../meaning/times.ts";
import { type InputOptions, type ReadSettings, readSettingsOf } from "../meaning/options.ts";
import { Window } from "./window.ts";

/** How one file was read, for `--stats`. */
export interface FileReport {
  file?: string;
  format: string;
  encoding: string;
  /** Such as the separator. */
  details: string[];
  axes?: Axis[];
}

/** What the files of one job share while they are read. */
export class InputState {
  readonly settings: ReadSettings;
  readonly workers?: WorkerPool;
  readonly groups: Groups = new Groups((note) => this.note(note));
  readonly chromosomes: Labels = new Labels(CHROMOSOME_PREFIX, (note) => this.note(note));
  /** The records' own, if they are asked for. */
  readonly labels: Labels = new Labels(SPACING);
  readonly hasLabels: boolean;
  readonly badRecords: BadRecords;
  readonly reports: FileReport[] = [];
  /** Whether there is a result for each group, set or file. */
  isGrouped: boolean;
  /** These are the first box's, and all others must match. */
  isLayered = false;
  axes: Axis[] = [];
  valueKinds: ValueKind[] = [];
  groupFields = 0;
  /** The records that became boxes, those that `where` left out, and the lines of comment. */
  boxes = 0;
  filtered = 0;
  comments = 0;
  /** The point sets so far: of the job, or of the file or the side that has its own. */
  sets = 0;
  /** In a comparison, once the second set has begun. */
  recordsOfA = Infinity;
  window?: Window;
  /** The name of the file being read. */
  file?: string;
  /** The reference that `"auto"` found. */
  reference?: number[];
  /** By their notes: the first value of each watch, and the watches that are over. */
  readonly firstValues: Map<string, unknown> = new Map();
  readonly endedWatches: Set<string> = new Set();
  readonly #notes = new Set<string>();
  /** The axes on which every box so far is flat. */
  #flatAxes?: number[];

  constructor(options: InputOptions, workers?: WorkerPool) {
    this.settings = readSettingsOf(options);
    this.workers = workers;
    this.badRecords = new BadRecords(options);
    const { corners, label, discrete, oneBased } = this.settings;
    this.hasLabels = label !== undefined;
    this.window = corners && new Window(corners, { closed: discrete && !oneBased, oneBased });
    this.isGrouped = this.settings.groupBy.length > 0 || options.perFile === true;
  }

  get skipped(): number {
    return this.badRecords.skipped;
  }

  /** All records so far, whatever became of them. */
  get records(): number {
    return this.boxes + this.skipped + this.filtered;
  }

  /** Says each thing once, however many files or records give cause. */
  note(text: string, line?: number): void {
    this.noteOnJob(text, { file: this.file, line });
  }

  noteOnJob(text: string, place: Place = {}): void {
    if (this.#notes.has(text) || this.badRecords.isFailing) return;
    this.#notes.add(text);
    this.settings.onNote?.(placed(text, place));
  }

  located(error: unknown, line?: number): unknown {
    return located(error, { file: this.file, line });
  }

  reject(error: unknown, line: number, prefix?: string): void {
    this.badRecords.reject(error, { file: this.file, line }, prefix);
  }

  /** Throws the error of a bad record that was held back. */
  check(): void {
    this.badRecords.check(this.boxes);
  }

  beginFile(name: string | undefined): void {
    this.file = name;
    if (!this.settings.perFile) return;
    this.groups.beginFile(name ?? "-");
    this.#beginUnion();
  }

  beginComparison(): void {
    this.groups.isByText = true;
  }

  beginSecondSet(): void {
    this.recordsOfA = this.boxes;
    this.#beginUnion();
  }

  #beginUnion(): void {
    this.firstValues.clear();
    this.sets = 0;
  }

  /** Is called with the rules of the first box. */
  fitWindow(rules: { closed?: boolean; oneBased?: boolean }): void {
    const { corners } = this.settings;
    this.window = corners && new Window(corners, rules);
    const fault = this.window?.faultBeside(this.valueKinds);
    if (fault) throw new UnsettledError(fault);
  }

  /** On genomes, the window lies on each chromosome that has a record. */
  get windowVolume(): Scaled | undefined {
    const volume = this.window?.volume;
    return volume &&
      { ...volume, value: volume.value * Math.max(1, this.chromosomes.values.length) };
  }

  /** A file without boxes still gets its result. */
  endFile(): void {
    if (this.settings.perFile && this.groups.countInFile === 0) this.groups.numberOf([], 0);
  }

  /** Per axis of the first box, its place among `axes`. They are matched by name, if names tell. */
  orderOf(axes: Axis[]): number[] {
    const inPlace = axes.map((_, place) => place);
    if (this.boxes === 0) return inPlace;
    if (axes.length !== this.axes.length) {
      throw new InputError(
        `the dimension changes from ${this.axes.length} to ${axes.length}; ` +
          `measure these boxes apart`,
      );
    }
    const places = new Map(axes.map(({ name }, place) => [name, place]));
    const order = this.axes.map(({ name }) => places.get(name) ?? -1);
    if (!order.includes(-1)) return order;
    if (String(axisKeys(axes)) === String(axisKeys(this.axes))) return inPlace;
    const [before, now] = [this.axes, axes].map((all) => quote(all.map(({ name }) => name).join()));
    throw new InputError(`the axes change from ${before} to ${now}; give them the same names`);
  }

  /** Every batch passes here on its way out, and is clipped to the window. */
  inspect(batch: Batch): void {
    const { reference } = this.settings;
    if (!reference) this.#lookForFlatAxes(batch);
    if (reference !== "auto") this.window?.clip(batch);
  }

  #lookForFlatAxes({ coords, count, dimensions }: Batch): void {
    this.#flatAxes ??= this.axes.map((_, axis) => axis);
    for (let box = 0; box < count && this.#flatAxes.length > 0; box++) {
      const at = 2 * dimensions * box;
      this.#flatAxes = this.#flatAxes.filter((k) => coords[at + k] === coords[at + dimensions + k]);
    }
  }

  /** What someone should know who sees only the result. `flat` boxes add nothing. */
  noteEnd(flat: number): void {
    const { boxes, skipped, settings: { onNote, reference, maximize, directions } } = this;
    if (skipped > 0 && boxes > 0) {
      const share = skipped > boxes ? `, more than the ${boxes} that were measured` : "";
      onNote?.(`skipped ${counted(skipped, "bad record")} in all${share}`);
    }
    if (boxes === 0) return onNote?.(`the input holds no boxes${this.#whereLinesWent()}`);
    if (this.#flatAxes?.length) onNote?.(this.#flatNote(this.#flatAxes[0]));
    const chromosomes = this.chromosomes.values.length;
    if (this.window && chromosomes > 1) {
      onNote?.(
        `the window lies on each of ${chromosomes} chromosomes; --where chrom=... picks one`,
      );
    }
    if (!reference || flat === 0 || this.window) return;
    if (flat < boxes) {
      const verb = flat === 1 ? "does" : "do";
      return onNote?.(
        `${flat} of ${boxes} points ${verb} not dominate the reference, adding nothing`,
      );
    }
    const turn = maximize
      ? "drop --maximize if less is better"
      : "give --maximize if more is better";
    onNote?.(`no point dominates the reference; ${directions ? "check --directions" : turn}`);
  }

  #whereLinesWent(): string {
    const { skipped, filtered, comments } = this;
    const parts = [
      skipped > 0 && `every record${filtered > 0 ? " kept" : ""} is bad (skipped ${skipped})`,
      filtered > 0 && `--where filtered out ${counted(filtered, "record")}`,
      comments > 0 && `took ${counted(comments, "line")} for comments`,
    ].filter(Boolean);
    return parts.length > 0 ? `: ${parts.join("; ")}` : "";
  }

  #flatNote(axis: number): string {
    const { low, high } = this.axes[axis];
    const remedy = this.isLayered
      ? "--one-based includes both ends"
      : "--columns can leave an axis out, and --discrete includes both ends";
    const fields = `${quote(low.name)} to ${quote(high!.name)}`;
    return `every box is flat on axis ${axis + 1} (${fields}), so the volume is 0; ${remedy}`;
  }
}

/**
 * The axes' names. One that only tells a position (x, y, z, a number, a bare start) becomes that.
 */
export function axisKeys(axes: Axis[]): string[] {
  return axes.map(({ name }, i) => {
    const isPositional = ["xyz"[i], String(i), String(i + 1), "", "start"].includes(name);
    return isPositional ? String(i) : name;
  });
}
