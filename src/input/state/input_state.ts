import { withCapacity } from "../../base/arrays.ts";
import { demand, InputError, type Place, quote } from "../../base/errors.ts";
import { withRemedies } from "../../base/remedies.ts";
import type { Formula } from "../../geometry/formula.ts";
import { PlainSurvey } from "../../geometry/plain_survey.ts";
import type { Scaled } from "../../geometry/volumes.ts";
import type { WorkerPool } from "../../threads/worker_pool.ts";
import type { Batch } from "../batch/batch.ts";
import { Enclosures } from "../batch/enclosures.ts";
import { FlatAxes } from "../batch/flat_axes.ts";
import { Globe } from "../batch/globe.ts";
import { OneBasedSigns } from "../batch/one_based_signs.ts";
import { Placeholders } from "../batch/placeholders.ts";
import { Rounding } from "../batch/rounding.ts";
import { Shares } from "../batch/shares.ts";
import type { ExpectedKinds } from "../decode/decode_box.ts";
import { OpenChecks } from "../decode/open_checks.ts";
import { type Advice, adviceOnDoubt, adviceOnError, remediesOf } from "../infer/advice.ts";
import type { NestedRecord, Sample } from "../infer/mapper.ts";
import type { FirstBox } from "../mapping/first_box.ts";
import type { Axis } from "../mapping/mapping.ts";
import type { Condition } from "../settings/conditions.ts";
import { FileError } from "../settings/faults.ts";
import type { Note } from "../settings/note.ts";
import { hasWindow, type ReadSettings } from "../settings/options.ts";
import type { Crs } from "../values/crs.ts";
import { BadRecords, located } from "./bad_records.ts";
import { Clipping } from "./clipping.ts";
import { closingNotes } from "./closing_notes.ts";
import { CoordinateSystem } from "./coordinate_system.ts";
import { Counts } from "./counts.ts";
import { Frames } from "./frames.ts";
import { Groups } from "./groups.ts";
import { CHROMOSOME_PREFIX, Labels, SPACING } from "./labels.ts";
import { Layers } from "./layers.ts";
import { Notes } from "./notes.ts";
import { Pooling } from "./pooling.ts";
import type { Preview } from "./preview.ts";
import { Reports } from "./reports.ts";
import { Tuples } from "./tuples.ts";

/** What the files of one job share while they are read. Each part has its own owner. */
export class InputState {
  readonly settings: ReadSettings;
  readonly workers?: WorkerPool;
  readonly preview?: Preview;
  readonly notes: Notes;
  readonly counts: Counts = new Counts();
  readonly space: CoordinateSystem = new CoordinateSystem();
  readonly globe?: Globe;
  readonly clipping?: Clipping;
  readonly frames?: Frames;
  readonly checks: OpenChecks = new OpenChecks((note) => this.note(note));
  readonly pooling: Pooling = new Pooling((note) => this.note(note));
  readonly groups: Groups;
  readonly chromosomes: Labels = new Labels(CHROMOSOME_PREFIX, (note) => this.note(note));
  readonly layers: Layers = new Layers(this.chromosomes, (note) => this.note(note));
  /** For a file of windows: the combinations of a window's name, if any, and its copied fields. */
  readonly copies: Tuples = new Tuples(() => new Labels(SPACING));
  /** Per condition that a file was spared, the error for when no file has its field; else null. */
  readonly waivers: Map<Condition, InputError | null> = new Map();
  /** False if other jobs read further files of the same comparison. */
  judgesWaivers = true;
  /** The records' own, if they are asked for. */
  readonly labels: Labels = new Labels(SPACING);
  readonly badRecords: BadRecords;
  readonly reports: Reports = new Reports();
  readonly rounding: Rounding = new Rounding((note) => this.notes.say(note));
  readonly #flatAxes = new FlatAxes();
  /** Of the last batch. It spares most batches a look at each box. */
  #survey?: PlainSurvey;
  readonly #enclosures = new Enclosures();
  #file?: string;
  #layer = -1;
  /** Under `sorted`: per layer, how many had come when it began; and the layers in that order. */
  #ranks = new Int32Array(0);
  readonly layersInOrder: number[] = [];
  /** The weights of the first formula, which all others of a union must share. */
  #formulaChances?: Float64Array;
  /** The first records of the file being read, on which other readings are tried. */
  sample?: Sample;
  /** Its records that have been refused. Advice must read them too. */
  readonly refused: NestedRecord[] = [];
  /** What the first boxes, as they are read, may show about their reading. */
  readonly #oneBasedSigns = new OneBasedSigns();
  readonly #shares = new Shares();
  readonly #placeholders = new Placeholders();

  constructor(settings: ReadSettings, workers?: WorkerPool, preview?: Preview) {
    this.settings = settings;
    this.workers = workers;
    this.preview = preview;
    this.notes = new Notes(
      this.settings,
      (note) => this.sample ? adviceOnDoubt(note, this.sample) : {},
    );
    this.badRecords = new BadRecords(settings.onError === "skip", this.notes);
    this.groups = new Groups((note) => this.note(note), settings.sorted);
    const { groups, space } = this;
    if (settings.globe) this.globe = new Globe();
    if (!hasWindow(settings)) return;
    this.clipping = new Clipping(settings, this.globe);
    this.frames = settings.frame &&
      new Frames(settings.frame, { groups, space, clipping: this.clipping });
  }

  /** The name of the file being read. */
  get file(): string | undefined {
    return this.#file;
  }

  get axes(): Axis[] {
    return this.space.first.axes;
  }

  get isLayered(): boolean {
    return this.space.first.isLayered;
  }

  /** Whether there is a result for each group, set, file or frame. */
  get isGrouped(): boolean {
    const { groupBy, perFile = false, frame } = this.settings;
    return groupBy.length > 0 || perFile || frame !== undefined || this.space.first.groupFields > 0;
  }

  get isOfFormulas(): boolean {
    return this.#formulaChances !== undefined;
  }

  get hasLabels(): boolean {
    const { label, copiedFields } = this.settings;
    return label !== undefined || copiedFields !== undefined;
  }

  get skipped(): number {
    return this.badRecords.skipped;
  }

  /** All records so far, whatever became of them. */
  get records(): number {
    return this.counts.boxes + this.skipped + this.counts.filtered;
  }

  /** The window lies on each layer. */
  windowVolumeOf(
    union: number,
    layers: number = this.layers.count,
  ): Scaled | undefined {
    const volume = this.clipping?.volumeOf(union);
    return volume &&
      { ...volume, value: volume.value * Math.max(1, layers) };
  }

  /** A note on the file being read. None is said while an error waits. */
  note(note: Note, line?: number): void {
    if (!this.badRecords.isFailing) this.notes.say(note, this.#placeOf(line));
  }

  located(error: unknown, line?: number): unknown {
    return located(error, this.#placeOf(line));
  }

  reject(error: unknown, line: number, prefix?: string): void {
    this.badRecords.reject(error, this.#placeOf(line), prefix);
  }

  #placeOf(line?: number): Place {
    return { file: this.#file, line };
  }

  /** What to offer or ask about the error that ends a reading. */
  adviceOn(error: unknown): Advice {
    const { sample, refused } = this;
    return error instanceof InputError && sample ? adviceOnError(error, sample, refused) : {};
  }

  /** The error with its advice. `inspect` shows that apart. */
  advised(error: unknown): unknown {
    if (!(error instanceof InputError) || this.preview) return error;
    return withRemedies(error, ...remediesOf(this.adviceOn(error)));
  }

  /** Throws the error of a bad record that was held back. */
  check(): void {
    this.badRecords.check(this.counts.boxes);
  }

  beginFile(name: string | undefined): void {
    this.#file = name;
    this.sample = undefined;
    this.refused.length = 0;
    if (!this.settings.perFile) return;
    this.groups.beginFile(name ?? "-");
    this.#beginUnion();
  }

  /** A file without boxes still gets its result. */
  endFile(): void {
    if (this.settings.perFile && this.groups.countInFile === 0) this.groups.numberOf([], 0);
  }

  /** The first `count` groups are finished. The others are numbered from 0 again. */
  forgetGroups(count: number): void {
    this.groups.forget(count);
    this.rounding.forget(count);
    this.pooling.forget(count);
    this.clipping?.forget(count);
    this.frames?.forget(count);
  }

  /** Under `sorted` and without groups, refuses a chromosome that comes back. */
  meetChromosome(layer: number): void {
    if (layer === this.#layer) return;
    if (this.#ranks[layer]) {
      const kind = this.layers.isSummed ? "summed value" : "chromosome";
      throw new FileError(
        `the ${kind} ${
          quote(this.layers.nameOf(layer))
        } comes back after others; sort the input by it, or drop --sorted`,
      );
    }
    this.#ranks = withCapacity(this.#ranks, layer + 1);
    this.#ranks[this.#layer = layer] = this.layersInOrder.push(layer);
  }

  /** Its place in `layersInOrder`. That is its number, unless a file of windows has numbered some. */
  rankOf(layer: number): number {
    return this.#ranks[layer] - 1;
  }

  beginSecondSet(): void {
    this.counts.endFirstSet();
    this.#enclosures.restart();
    this.#beginUnion();
  }

  #beginUnion(): void {
    this.checks.restart();
    this.pooling.restart();
    this.counts.restartSets();
  }

  /** Before the first box, only a window may hint at the kinds of value on the axes. */
  get expectedKinds(): ExpectedKinds {
    const areFixed = this.counts.boxes > 0;
    return { kinds: areFixed ? this.space.first.kinds : this.clipping?.kinds ?? [], areFixed };
  }

  /** Throws unless the formula may be measured with what came before it. */
  declareFormula({ chances }: Formula): void {
    const { perFile, takesFormulas } = this.settings;
    const followsBoxes = this.counts.boxes > 0 && !this.isOfFormulas;
    const known = this.#formulaChances ??= chances;
    const isAlike = perFile
      ? takesFormulas || known.length === chances.length
      : known.length === chances.length && known.every((chance, i) => chance === chances[i]);
    if (isAlike && !followsBoxes) return;
    throw new InputError(
      "a formula forms a union only with others of the same variables and weights; measure them apart",
    );
  }

  declareCrs(crs: Crs | undefined): void {
    const note = crs && this.space.declareCrs(crs, this.globe !== undefined);
    if (note) this.note(note);
  }

  fixAxes(first: FirstBox): void {
    this.clipping?.fit(first);
    demand(
      !(this.settings.sorted && this.clipping && first.isLayered && this.isGrouped),
      "a window lies on every chromosome of the input, which --sorted cannot know for the first groups; drop it",
    );
    const hasWindows = this.clipping || this.settings.hasManyWindows;
    demand(
      !(this.settings.sorted && hasWindows && this.settings.sumOver.length > 0),
      "a window lies on every value of --sum-over, which --sorted cannot know in time; drop it",
    );
    this.space.fix(first);
  }

  /** Every batch passes here on its way out: it is clipped to its windows, and put on the map. */
  admitted(batch: Batch): Batch {
    const { globe, clipping, settings: { reference } } = this;
    if (!reference) this.#flatAxes.add(batch);
    if (!reference) this.#oneBasedSigns.add(batch, this.space.first);
    if (this.frames && !globe) this.#shares.add(batch, clipping!);
    if (globe) batch = globe.admit(batch);
    if (clipping && reference !== "auto") batch = clipping.clipped(batch);
    if (globe && !this.settings.keepsDegrees) batch = globe.projected(batch);
    if (!reference && batch.count > 0) this.#lookAt(batch);
    return batch;
  }

  #lookAt(batch: Batch): void {
    const { space, clipping } = this;
    const { areWhole } = space.first;
    // Whole numbers are not rounded, and chromosomes are looked at one by one.
    const isNeeded = !areWhole || !space.first.hasChromosomeLayers;
    this.#survey ??= new PlainSurvey(batch.dimensions);
    const survey = this.#survey.clear();
    if (batch.summary) survey.absorb(batch.summary);
    else if (isNeeded) survey.add(batch.coords, 0, batch.count);
    space.checkDegrees(survey.bounds);
    if (!this.frames) this.#placeholders.add(batch, space.first.kinds, survey.bounds);
    this.#enclosures.add(batch, survey, this.groups.forgotten);
    if (!areWhole) this.rounding.add(batch, survey, clipping !== undefined);
  }

  /** Says what someone should know who sees only the result. `flat` boxes add nothing. */
  finish(flat: number): void {
    this.notes.check();
    for (const error of this.waivers.values()) if (error && this.judgesWaivers) throw error;
    if (this.clipping && this.space.first.hasChromosomeLayers) this.layers.addAllPairs();
    if (this.counts.boxes === 0) this.clipping?.checkWithoutBoxes();
    const { settings, counts, skipped, axes } = this;
    const isLayered = this.space.first.hasChromosomeLayers;
    const notes = closingNotes({
      ...{ settings, counts, skipped, axes, isLayered, flat },
      flatAxis: this.#flatAxes.first,
      isEnclosed: this.#enclosures.isFound,
      chromosomes: this.chromosomes.values.length,
      openEnds: this.clipping?.openEnds ?? 0,
    });
    const signs = [
      this.#oneBasedSigns.doubt,
      this.#shares.doubt,
      this.#placeholders.doubtAbout(this.space.first, settings.corners),
    ];
    for (const note of [...notes, ...signs]) if (note) this.notes.say(note);
    this.rounding.finish();
  }
}
