import { InputError } from "../../base/errors.ts";
import { type Batch, BatchBuilder, Continuation } from "../batch/batch.ts";
import { TotalRowCheck } from "../batch/total_row.ts";
import { inZone } from "../batch/zoning.ts";
import { kindsOfAxes } from "../decode/coordinates.ts";
import { boxesOf, decodeBox, type Decoded, newDecoded } from "../decode/decode_box.ts";
import { decodeLabels, type RecordLabels } from "../decode/labels.ts";
import { CUT_AT_ANTIMERIDIAN } from "../decode/outline.ts";
import { SAMPLE_ROWS } from "../formats/bytes/first_lines.ts";
import { candidateOf } from "../infer/candidate.ts";
import { Mapper, type NestedRecord } from "../infer/mapper.ts";
import { firstBoxOf } from "../mapping/first_box.ts";
import {
  type Axis,
  coordinateRefs,
  type Filter,
  hasChromosomeLayers,
  type Mapping,
  withAxisOrder,
} from "../mapping/mapping.ts";
import { fieldAt, type Nesting } from "../records/nesting.ts";
import type { Parent } from "../records/parent.ts";
import { isGenomeFormat, type Schema } from "../records/schema.ts";
import { filterPlanOf, type ScanPlan, withBoxPlan } from "../scan/scan_plan.ts";
import type { LabelNumbering, PlanSource, ScannedRows } from "../scan/scanned_rows.ts";
import { FileError } from "../settings/faults.ts";
import type { Note } from "../settings/note.ts";
import type { InputState } from "../state/input_state.ts";
import { SOURCE_NUMBERING } from "../state/pooling.ts";
import { ENOUGH } from "../state/preview.ts";
import { crsOfGeometry } from "../values/crs.ts";
import { asText, valueAt } from "../values/values.ts";
import { Filtering } from "./filtering.ts";
import { Grouping, placeLabel } from "./grouping.ts";

/** Fewer scanned rows are gathered, because each batch costs as much as a hundred rows. */
const MIN_OWN_BATCH = 128;

/**
 * Turns the records of one file into batches, parsed or scanned. All formats and sources end here.
 */
export class RecordReader implements PlanSource {
  readonly input: InputState;
  readonly mapper: Mapper;
  readonly #schema: Schema;
  readonly #filtering: Filtering;
  readonly #builder = new BatchBuilder();
  /** Per inferred mapping that has given a box, the same with its axes in the job's order. */
  readonly #adopted = new WeakMap<Mapping, Mapping>();
  /** These are made with the file's first box. */
  #grouping?: Grouping;
  #totalRow?: TotalRowCheck;
  #axes: Axis[] = [];
  /** How the last parsed record was read. It has no mapping if it was filtered out. */
  #filter?: Filter;
  #mapping?: Mapping;
  readonly #decoded = newDecoded();
  /** That of the last box in the builder. */
  #lastRecord: unknown;

  constructor(input: InputState, schema: Schema) {
    this.input = input;
    this.mapper = new Mapper(input.settings, schema, () => input.axes.length || undefined);
    this.#schema = schema;
    this.#filtering = new Filtering(input, this.mapper);
  }

  get filter(): Filter | undefined {
    return this.#filter;
  }

  get mapping(): Mapping | undefined {
    return this.#mapping;
  }

  get revision(): number {
    const { checks, counts } = this.input;
    return this.#filtering.revision + checks.endedCount + +(counts.boxes > 0) +
      +(this.mapper.mark !== undefined);
  }

  get wantsSummary(): boolean {
    const { globe, clipping, isLayered, settings } = this.input;
    return !globe && !clipping && !isLayered && settings.reference !== "auto";
  }

  /** See `Grouping.mayPool`. */
  get mayPool(): boolean {
    return this.#grouping?.mayPool ?? false;
  }

  get planKey(): object | undefined {
    return this.#mapping ?? this.#filter;
  }

  plan(): ScanPlan | undefined {
    const { preview, space, checks } = this.input;
    const refs = [...this.#filter?.tests.map(({ ref }) => ref) ?? [], this.#mapping?.chromosome];
    if (preview || refs.some((ref) => ref?.isInRegion)) return undefined;
    const plan = filterPlanOf(this.#filter, this.#filtering.history, this.mapper.mark);
    if (!this.#mapping) return plan;
    const hasEnded = (note: Note): boolean => checks.hasEnded(note);
    return withBoxPlan(plan, this.#mapping, {
      example: this.#decoded,
      kinds: space.first.kinds,
      hasEnded,
    });
  }

  numberingAt(place: number): LabelNumbering {
    return this.#grouping!.numberingAt(place);
  }

  /** See `Mapper.takeSample`. */
  takeSample(records: NestedRecord[], canWait: boolean): boolean {
    try {
      return this.mapper.takeSample(records, canWait);
    } finally {
      this.input.sample = this.mapper.sample;
      if (records.length > 0) this.show(this.mapper.first ?? records[0].record);
    }
  }

  /** Shows a record's fields to `inspect`. */
  show(record: unknown): void {
    this.input.preview?.seeFields(this.mapper.viewOf(record).fields);
  }

  /** The next record begins another point set. */
  endSet(): void {
    this.#grouping?.endSet();
  }

  /** Whether `--where` leaves the record out, which is then counted. */
  filtersOut(record: unknown, nesting?: Nesting): boolean {
    this.#mapping = undefined;
    this.#filter = this.mapper.filterFor(record, nesting);
    if (!this.#filter || this.#filtering.keeps(this.#filter, record, nesting)) return false;
    this.input.counts.addFiltered(1);
    return true;
  }

  /** Reads a record, or throws the reason why it is no box. */
  read(record: unknown, nesting?: Nesting): void {
    try {
      this.#read(record, nesting);
    } catch (error) {
      if (this.input.settings.onError !== "skip") this.#keepRefused({ ...nesting, record });
      throw error;
    }
  }

  #keepRefused(record: NestedRecord): void {
    if (this.input.refused.length < SAMPLE_ROWS) this.input.refused.push(record);
  }

  #read(record: unknown, nesting?: Nesting): void {
    if (this.filtersOut(record, nesting)) return;
    const { input } = this;
    const inferred = this.mapper.mappingFor(record, nesting);
    const adopted = this.#adopted.get(inferred);
    const mapping = adopted ?? this.aligned(inferred);
    if (!adopted) input.declareCrs(mapping.crs);
    if (mapping.outline?.kind === "geometry") {
      input.declareCrs(crsOfGeometry(valueAt(record, mapping.outline.sources[0])));
    }
    const decoded = decodeBox(mapping, record, {
      expected: input.expectedKinds,
      nesting,
      decoded: this.#decoded,
    });
    const labels = decodeLabels(mapping, record, nesting);

    if (!adopted) this.#adopt(inferred, mapping, { record, decoded });
    this.#mapping = mapping;

    input.counts.addBoxes(1);
    if (input.badRecords.isFailing) return;

    for (const check of mapping.checks) input.checks.look(check, record, mapping);
    if (decoded.note) input.checks.raise(decoded.note);
    if (decoded.isCut) input.note(CUT_AT_ANTIMERIDIAN);
    const layer = this.#grouping!.layerOf(labels);
    const groups = this.#add(decoded.parts ?? [decoded.box], mapping.slots.length, labels, layer);
    if (mapping.sources.length > 0 || nesting?.parent) {
      this.#grouping!.watchSources(
        {
          count: groups.length,
          groupOf: Int32Array.from(groups),
          layerOf: input.isLayered ? new Int32Array(groups.length).fill(layer) : undefined,
        },
        nesting?.parent,
        (_, ref) => SOURCE_NUMBERING.numberOf(asText(fieldAt(record, ref, nesting))),
      );
    }
    this.#lastRecord = record;
    input.preview?.seeBox(
      { record, boxes: boxesOf(decoded, mapping) },
      mapping,
      () => this.mapper.viewOf(record).fields,
    );
  }

  /** Adds each part of a record to each of its groups, and returns those. */
  #add(
    parts: ArrayLike<number>[],
    stride: number,
    labels: RecordLabels,
    layer: number,
  ): number[] {
    const { input } = this;
    const labelNumber = this.#grouping!.labelOf(labels);
    if (input.settings.sorted && input.isLayered && !input.isGrouped) input.meetChromosome(layer);
    let continuation: number = Continuation.none;
    return labels.keys.map((key) => {
      const group = input.isGrouped ? this.#grouping!.groupOf(key) : 0;
      for (const part of parts) {
        this.#builder.add(part, 0, stride, group, layer, labelNumber);
        if (continuation !== Continuation.none) this.#builder.mark(continuation);
        continuation = Continuation.part;
      }
      continuation = Continuation.copy;
      return group;
    });
  }

  /** With its axes in the job's order. Throws unless its boxes form one union with those before. */
  aligned(mapping: Mapping): Mapping {
    const { counts, space } = this.input;
    const isAlike = hasChromosomeLayers(mapping) === space.first.hasChromosomeLayers &&
      mapping.extras.length === space.first.extraTitles.length &&
      this.#groupFieldsOf(mapping) === space.first.groupFields;
    if (this.input.isOfFormulas) {
      throw new FileError("boxes form no union with a formula; measure them apart");
    }
    if (counts.boxes > 0 && !isAlike) {
      throw new InputError(
        "genome intervals and point sets form no union with other formats or records; " +
          "measure them apart",
      );
    }
    const countsAlike = Number(mapping.rules.oneBased) === space.first.taken &&
      Number(mapping.rules.closed) === space.first.added;
    if (counts.boxes > 0 && !countsAlike && this.input.settings.corners) {
      throw new FileError(
        "some of the intervals include both ends and others do not, so --within could mean either; " +
          "convert them alike first, as with merge --output bed",
      );
    }
    return withAxisOrder(mapping, space.orderOf(mapping.axes));
  }

  /** Point sets are groups, unless they are periods. */
  #groupsSets(mapping: Mapping): boolean {
    return this.#schema.format === "sets" && placeLabel(mapping, this.input.settings) !== "set";
  }

  #groupFieldsOf(mapping: Mapping): number {
    return this.#groupsSets(mapping) ? 1 : mapping.groups.length;
  }

  /** The first box of a mapping has its notes said. The first of a file or a job fixes more. */
  #adopt(
    inferred: Mapping,
    mapping: Mapping,
    { record, decoded }: { record: unknown; decoded: Decoded },
  ): void {
    const { input } = this;
    const { axes, rules } = mapping;
    this.#adopted.set(inferred, mapping);
    for (const note of mapping.notes) input.note(note);
    if (input.counts.boxes === 0) {
      const kinds = kindsOfAxes(mapping, decoded, input.expectedKinds.kinds);
      const groupFields = this.#groupFieldsOf(mapping);
      const isLayered = hasChromosomeLayers(mapping) ||
        (mapping.extras.length > 0 && !input.settings.copiedFields);
      const labelKind = mapping.label?.calendar ? "calendar" : placeLabel(mapping, input.settings);
      const first = firstBoxOf(mapping, { kinds, box: decoded.box, groupFields, isLayered });
      input.fixAxes({ ...first, labelKind });
    }
    if (this.#grouping) return;

    this.#axes = axes;
    this.#grouping = new Grouping(input, mapping, this.#groupsSets(mapping));
    input.reports.add({ axes });
    const used = new Set(coordinateRefs(mapping).map(({ path }) => path[0]));
    const hasLabelColumn = this.mapper.viewOf(record).fields.length > used.size;
    if (hasLabelColumn && !isGenomeFormat(this.#schema) && !mapping.outline) {
      this.#totalRow = new TotalRowCheck(axes.length, rules.closed);
    }
  }

  /** Passes on the boxes that a scanner has read, after those that were parsed before them. */
  *take(rows: ScannedRows, parent?: Parent): Generator<Batch> {
    const { counts, badRecords } = this.input;
    const { count } = rows;
    counts.addFiltered(rows.filtered);
    counts.addBoxes(count);
    if (count === 0 || badRecords.isFailing) return;

    const lastRecord = (): unknown => rows.recordAt?.(count - 1) ?? [];
    if (count >= MIN_OWN_BATCH) {
      yield* this.flush();
      yield this.#admitted(this.#grouping!.batchOf(rows, parent), lastRecord);
      return;
    }
    this.#builder.addAll(this.#grouping!.batchOf(rows, parent));
    this.#lastRecord = this.#totalRow && lastRecord();
    if (this.mustFlush) yield* this.flush();
  }

  /** Whether `flush` is due. */
  get mustFlush(): boolean {
    return this.#builder.isFull || this.input.badRecords.hasSeenEnough || this.#isPreviewDone;
  }

  get #isPreviewDone(): boolean {
    return this.input.preview?.isContentWith(this.input.records) ?? false;
  }

  /** The boxes that wait. Then throws a bad record's error, if enough was seen after it. */
  *flush(): Generator<Batch> {
    if (this.#builder.count > 0) {
      yield this.#admitted(this.#builder.take(this.input), () => this.#lastRecord);
    }
    if (this.input.badRecords.hasSeenEnough || this.#isPreviewDone) this.input.check();
    if (this.#isPreviewDone) throw ENOUGH;
  }

  #admitted(batch: Batch, lastRecord: () => unknown): Batch {
    this.#totalRow?.add(batch, lastRecord);
    const { settings: { timeZone }, space } = this.input;
    if (timeZone) batch = inZone(batch, timeZone, { axes: this.#axes, kinds: space.first.kinds });
    return this.input.admitted(batch);
  }

  /** Without any box, the records that were left out still tell how a window's ends count. */
  #countWindowLikeRecords(): void {
    const { clipping, settings } = this.input;
    if (!clipping) return;
    const { sample } = this.mapper;
    const unfiltered = { ...sample, settings: { ...settings, where: undefined } };
    const rules = candidateOf(unfiltered, {})?.mapping?.rules;
    if (rules) clipping.countAs({ taken: Number(rules.oneBased), added: Number(rules.closed) });
  }

  /** For when no more records are at hand: nothing may wait, neither boxes nor an error. */
  *pause(): Generator<Batch> {
    yield* this.flush();
    this.input.check();
  }

  *finish(): Generator<Batch> {
    yield* this.pause();
    this.#filtering.finish();
    if (this.input.counts.boxes === 0) this.#countWindowLikeRecords();
    this.#totalRow?.finish();
  }
}
