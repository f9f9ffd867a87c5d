import { InputError, quote } from "../../base/errors.ts";
import { MAX_DIMENSIONS } from "../../base/limits.ts";
import { type Batch, BatchBuilder } from "../batches/batch.ts";
import { DamagedRecordError } from "../meaning/faults.ts";
import type { Label } from "../state/groups.ts";
import type { InputState } from "../state/input_state.ts";
import { isGenomeFormat, type Origin } from "../meaning/evidence.ts";
import { sidesAcross } from "../meaning/maps.ts";
import { type Plan, type Ref, refsOf } from "../meaning/plan.ts";
import { asText, valueAt } from "../meaning/values.ts";
import { completeBox } from "../scan/box_rules.ts";
import { checkKinds, explain, readNumbers, type Recipe, recipeOf } from "./coordinates.ts";
import type { Selection } from "./filter.ts";
import { type Planned, Plans } from "./plans.ts";
import { labelAt, type Whereabouts } from "./record.ts";
import { TotalRowCheck } from "../batches/total_row.ts";

/** Fewer scanned rows are gathered, because each batch costs as much as a hundred rows. */
const LEAST_OWN_BATCH = 128;

/** One record at a time is read, so all readers share these. */
const numbers = new Float64Array(2 * MAX_DIMENSIONS);
const box = new Float64Array(2 * MAX_DIMENSIONS);

/** Turns the parsed records of one file into batches. All formats and sources end here. */
export class RecordReader {
  readonly input: InputState;
  readonly plans: Plans;
  /** How the last record was read, for the scanner to learn; no plan if it was filtered out. */
  selection?: Selection;
  planned?: Planned;
  /** The number of the point set being read, if the file has sets. */
  set?: number;
  readonly #origin: Origin;
  readonly #builder = new BatchBuilder();
  /** Per group field, the number of the record's label. */
  readonly #labelNumbers: Int32Array[] = [];
  #totalRow?: TotalRowCheck;
  #lastRecord: unknown;
  #hasBoxes = false;
  #hasTimes = false;

  constructor(input: InputState, origin: Origin) {
    this.input = input;
    this.plans = new Plans(input, origin);
    this.#origin = origin;
  }

  /** Whether `flush` is due. */
  get mustFlush(): boolean {
    return this.#builder.isFull || this.input.badRecords.hasSeenEnough;
  }

  /** Reads a record, or throws the reason why it is no box. */
  read(record: unknown, whereabouts?: Whereabouts): void {
    const { input, plans } = this;
    this.planned = undefined;
    this.selection = plans.selectionFor(record, whereabouts);
    const { mark } = plans;
    if (this.selection && !plans.filter!.keeps(record, this.selection, { whereabouts, mark })) {
      input.filtered++;
      return;
    }
    const planned = plans.of(record, whereabouts);
    const { plan } = planned;
    const recipe = planned.recipe ?? this.recipeFor(plan);
    const hasTimes = readNumbers(recipe, record, numbers);
    if (hasTimes || this.#hasTimes || !planned.recipe) {
      checkKinds(recipe, input.boxes > 0 ? input.valueKinds : recipe.kinds);
    }
    const parts = this.#complete(recipe, record);
    const labels = plan.groups.map((ref) => groupLabel(record, ref, whereabouts));
    const ownLabel = plan.label && groupLabel(record, plan.label, whereabouts);
    const chromosome = plan.chromosome && chromosomeName(record, plan.chromosome);

    if (!planned.recipe) this.#adopt(planned, recipe);
    this.planned = planned;
    input.boxes++;
    if (input.badRecords.isFailing) return;
    if (plan.watches.length > 0) this.#watch(plan, record);
    const group = input.isGrouped ? this.groupOf(labels) : 0;
    const layer = input.isLayered ? input.chromosomes.numberOf(chromosome!) : 0;
    const label = ownLabel === undefined ? 0 : input.labels.numberOf(ownLabel);
    this.#builder.add(parts?.[0] ?? box, 0, recipe.slots.length, group, layer, label);
    for (let i = 1; parts && i < parts.length; i++) {
      this.#builder.add(parts[i], 0, recipe.slots.length, group, layer, label);
      this.#builder.markPart();
    }
    this.#lastRecord = record;
  }

  /** Throws unless boxes of this plan form one union with those before them. */
  recipeFor(plan: Plan): Recipe {
    const { input } = this;
    const isAlike = isLayered(plan) === input.isLayered &&
      this.#fieldsOf(plan) === input.groupFields;
    if (input.boxes > 0 && !isAlike) {
      throw new InputError(
        "genome intervals and point sets form no union with other formats or records; " +
          "measure them apart",
      );
    }
    return recipeOf(plan, input.orderOf(plan.axes), input.settings);
  }

  #fieldsOf({ groups }: Plan): number {
    return this.#origin.format === "sets" ? 1 : groups.length;
  }

  /** The group of a record with these labels. */
  groupOf(labels: Label[]): number {
    const { groups } = this.input;
    if (this.#origin.format === "sets") {
      this.set ??= ++this.input.sets;
      labels = [this.set];
    }
    for (let field = 0; field < labels.length; field++) {
      this.#labelNumbers[field] ??= new Int32Array(1);
      this.#labelNumbers[field][0] = groups.labelsOf(field).numberOf(labels[field]);
    }
    return groups.numberOf(this.#labelNumbers, 0);
  }

  /** Makes `box` of `numbers`. Returns the record's boxes instead, if it may have several. */
  #complete(recipe: Recipe, record: unknown): number[][] | undefined {
    const { rules, axes, slots: { length }, plan } = recipe;
    const fault = completeBox(rules, numbers, box);
    if (!fault) return plan.split?.(record, Array.from(box.subarray(0, length)));
    const axis = fault.slot % axes.length;
    const { longitude } = axes[axis];
    const sides = longitude && sidesAcross(numbers[axis], numbers[axes.length + axis]);
    if (!sides) throw explain(fault, recipe, numbers);
    if (longitude.note) this.input.note(longitude.note);
    return sides.map(([west, east]) => {
      numbers[axis] = west;
      numbers[axes.length + axis] = east;
      const otherFault = completeBox(rules, numbers, box);
      if (otherFault) throw explain(otherFault, recipe, numbers);
      return Array.from(box.subarray(0, length));
    });
  }

  /** The first box of a form fixes its recipe; that of a file or a job fixes more. */
  #adopt(planned: Planned, recipe: Recipe): void {
    const { input } = this;
    const { plan, form } = planned;
    planned.recipe = recipe;
    for (const note of plan.notes) input.note(note);
    if (input.boxes === 0) {
      input.axes = recipe.axes;
      input.valueKinds = recipe.kinds.slice(0, recipe.axes.length);
      input.isLayered = isLayered(plan);
      input.groupFields = this.#fieldsOf(plan);
      input.isGrouped ||= input.groupFields > 0;
      input.fitWindow(recipe.rules);
    }
    if (this.#hasBoxes) return;
    this.#hasBoxes = true;
    this.#hasTimes = input.valueKinds.some((kind) => kind !== "number");
    const report = input.reports.at(-1);
    if (report) report.axes = recipe.axes;
    const used = new Set(refsOf(plan.axes).map(({ path }) => path[0]));
    if (form.fields.length > used.size && !isGenomeFormat(this.#origin)) {
      this.#totalRow = new TotalRowCheck(recipe.axes.length, recipe.rules.closed);
    }
  }

  #watch({ watches }: Plan, record: unknown): void {
    const { firstValues, endedWatches } = this.input;
    for (const { ref, note, judge } of watches) {
      if (endedWatches.has(note)) continue;
      const value = valueAt(record, ref);
      if (!firstValues.has(note)) firstValues.set(note, value);
      const verdict = judge(value, firstValues.get(note), record);
      if (verdict !== "fine") endedWatches.add(note);
      if (verdict === "doubt") this.input.note(note);
    }
  }

  /** Passes on boxes that were made elsewhere by the same plans, after those read before them. */
  *pass(batch: Batch, lastRecord: () => unknown): Generator<Batch> {
    const { coords, count, dimensions, groupOf, layerOf, labelOf } = batch;
    this.input.boxes += count;
    if (this.input.badRecords.isFailing) return;
    if (count >= LEAST_OWN_BATCH) {
      yield* this.flush();
      yield this.#inspected(batch, lastRecord);
      return;
    }
    const stride = 2 * dimensions;
    for (let row = 0; row < count; row++) {
      this.#builder.add(
        coords,
        row * stride,
        stride,
        groupOf?.[row] ?? 0,
        layerOf?.[row] ?? 0,
        labelOf?.[row] ?? 0,
      );
    }
    this.#lastRecord = this.#totalRow && lastRecord();
    if (this.mustFlush) yield* this.flush();
  }

  /** The boxes that wait. Then throws a bad record's error, if enough was seen after it. */
  *flush(): Generator<Batch> {
    if (this.#builder.count > 0) {
      yield this.#inspected(this.#builder.take(this.input), () => this.#lastRecord);
    }
    if (this.input.badRecords.hasSeenEnough) this.input.check();
  }

  #inspected(batch: Batch, lastRecord: () => unknown): Batch {
    this.#totalRow?.add(batch, lastRecord);
    this.input.inspect(batch);
    return batch;
  }

  /** For when no more records are at hand: nothing may wait, neither boxes nor an error. */
  *pause(): Generator<Batch> {
    yield* this.flush();
    this.input.check();
  }

  *finish(): Generator<Batch> {
    yield* this.pause();
    this.plans.filter?.finish();
    this.#totalRow?.finish();
  }
}

/** Chromosomes that are groups anyway need no axis of their own. */
export function isLayered({ chromosome, groups }: Plan): boolean {
  const isChromosome = ({ path, attribute }: Ref): boolean =>
    attribute === undefined && String(path) === String(chromosome!.path);
  return chromosome !== undefined && !groups.some(isChromosome);
}

function groupLabel(record: unknown, ref: Ref, whereabouts?: Whereabouts): Label {
  const value = labelAt(record, ref, whereabouts);
  if (value === undefined) {
    throw new InputError(
      `this record has no ${quote(ref.name)} to group or label it by; --where can leave it out`,
    );
  }
  if (typeof value !== "object" || value === null) return value as Label;
  throw new InputError("a group must be a text, a number, true, false or null", {
    field: ref.name,
  });
}

function chromosomeName(record: unknown, ref: Ref): string {
  const name = asText(valueAt(record, ref));
  if (name !== "") return name;
  throw new DamagedRecordError("the chromosome is missing; correct the record", {
    field: ref.name,
  });
}
