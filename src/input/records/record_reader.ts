import { withRoom } from "../../base/arrays.ts";
import { InputError, LimitError, quote } from "../../base/errors.ts";
import { MAX_DIMENSIONS } from "../../base/limits.ts";
import { type Batch, BatchBuilder, Sequel } from "../batches/batch.ts";
import { DamagedRecordError } from "../meaning/faults.ts";
import type { Label, Labels } from "../state/groups.ts";
import type { InputState } from "../state/input_state.ts";
import { isGenomeFormat, type Origin } from "../meaning/evidence.ts";
import { sidesAcross } from "../meaning/maps.ts";
import { coordinateRefs, isSameField, type Plan, type Ref } from "../meaning/plan.ts";
import type { ValueKind } from "../meaning/times.ts";
import { asText, valueAt } from "../meaning/values.ts";
import { completeBox } from "../scan/box_rules.ts";
import { ENOUGH } from "../state/witness.ts";
import { checkKinds, kindsOfAxes, readNumbers, readOutline } from "./coordinates.ts";
import { explain } from "./explanations.ts";
import { type Recipe, recipeOf, unitOf } from "./recipe.ts";
import type { Selection } from "./filter.ts";
import { type Planned, Plans } from "./plans.ts";
import { labelsAt, type Whereabouts } from "./record.ts";
import { TotalRowCheck } from "../batches/total_row.ts";

/** Fewer scanned rows are gathered, because each batch costs as much as a hundred rows. */
const LEAST_OWN_BATCH = 128;

/** One record at a time is read, so all readers share these. */
const numbers = new Float64Array(2 * MAX_DIMENSIONS);
const box = new Float64Array(2 * MAX_DIMENSIONS);
const ONE_BOX = [box];
/** Its copies wait in one batch, outside the memory budget. */
const MOST_GROUPS_OF_RECORD = 1 << 16;

/** Turns the parsed records of one file into batches. All formats and sources end here. */
export class RecordReader {
  readonly input: InputState;
  readonly plans: Plans;
  /** How the last record was read, for the scanner to learn; no plan if it was filtered out. */
  selection?: Selection;
  planned?: Planned;
  /** The number of the point set being read, if the file has sets. */
  #set?: number;
  readonly #origin: Origin;
  readonly #builder = new BatchBuilder();
  /** Per key field, the number of the record's label. */
  readonly #labelNumbers: Int32Array[] = [];
  #groups = new Int32Array(1);
  #totalRow?: TotalRowCheck;
  #lastRecord: unknown;
  /** That of the file's first box. */
  #firstPlan?: Plan;
  #hasTimes = false;

  constructor(input: InputState, origin: Origin) {
    this.input = input;
    this.plans = new Plans(input, origin);
    this.#origin = origin;
  }

  /** Whether `flush` is due. */
  get mustFlush(): boolean {
    return this.#builder.isFull || this.input.badRecords.hasSeenEnough || this.#isWitnessed;
  }

  get #isWitnessed(): boolean {
    return this.input.witness?.isContentWith(this.input.records) ?? false;
  }

  /** It changes when shapes from before would stop at records that need not stop them any more. */
  get progress(): number {
    const { input, plans } = this;
    return (plans.filter?.tests ?? []).reduce(
      (sum, { isSeen, isLenient }) => sum + +isSeen + +isLenient,
      input.watches.endedCount + +(input.counts.boxes > 0) + +(plans.mark !== undefined),
    );
  }

  /** The next record begins another point set. */
  endSet(): void {
    this.#set = undefined;
  }

  /** Whether `where` leaves the record out, which is then counted. */
  filtersOut(record: unknown, whereabouts?: Whereabouts): boolean {
    const { plans } = this;
    this.planned = undefined;
    this.selection = plans.selectionFor(record, whereabouts);
    const { mark } = plans;
    if (!this.selection || plans.filter!.keeps(record, this.selection, { whereabouts, mark })) {
      return false;
    }
    this.input.counts.addFiltered(1);
    return true;
  }

  /** Reads a record, or throws the reason why it is no box. */
  read(record: unknown, whereabouts?: Whereabouts): void {
    if (this.filtersOut(record, whereabouts)) return;
    const { input } = this;
    const planned = this.plans.of(record, whereabouts);
    const { plan } = planned;
    const recipe = planned.recipe ?? this.recipeFor(plan);
    const isLarger = plan.outline !== undefined && readOutline(recipe, record, numbers);
    const hasTimes = !plan.outline && readNumbers(recipe, record, numbers, whereabouts);
    if (hasTimes || this.#hasTimes || !planned.recipe) checkKinds(recipe, this.#kindsFor(recipe));
    const parts = this.#complete(recipe, record);
    const labels = keyFields(plan).map((ref) => groupLabels(record, ref, whereabouts));
    const ownLabels = plan.label && groupLabels(record, plan.label, whereabouts);
    const chromosome = plan.chromosome && chromosomeName(record, plan.chromosome);

    if (!planned.recipe) this.#adopt(planned, recipe);
    this.planned = planned;
    input.counts.addBoxes(1);
    if (input.badRecords.isFailing) return;
    for (const watch of plan.watches) input.watches.look(watch, record);
    if (isLarger) input.watches.raise(plan.outline!.note);
    const layer = input.isLayered ? input.chromosomes.numberOf(chromosome!) : 0;
    const label = ownLabels ? input.labels.numberOf(oneLabel(ownLabels)) : 0;
    const { length } = recipe.slots;
    let sequel: number = Sequel.none;
    for (const combination of combinationsOf(labels)) {
      const group = input.isGrouped ? this.#groupOf(combination) : 0;
      for (const part of parts ?? ONE_BOX) {
        this.#builder.add(part, 0, length, group, layer, label);
        if (sequel !== Sequel.none) this.#builder.mark(sequel);
        sequel = Sequel.part;
      }
      sequel = Sequel.copy;
    }
    this.#lastRecord = record;
    const boxes = input.witness && (parts ?? [Array.from(box.subarray(0, length))]);
    if (boxes) input.witness!.seeBox({ record, boxes }, plan, planned.form.fields);
  }

  #kindsFor(recipe: Recipe): ValueKind[] {
    const { counts, space, windows } = this.input;
    return counts.boxes > 0 ? space.first.kinds : kindsOfAxes(recipe, windows?.kinds);
  }

  /** Throws unless boxes of this plan form one union with those before them. */
  recipeFor(plan: Plan): Recipe {
    const { input } = this;
    const isAlike = isLayered(plan) === input.isLayered &&
      this.#fieldsOf(plan) === input.space.first.groupFields;
    if (input.counts.boxes > 0 && !isAlike) {
      throw new InputError(
        "genome intervals and point sets form no union with other formats or records; " +
          "measure them apart",
      );
    }
    return recipeOf(plan, input.space.orderOf(plan.axes), input.settings);
  }

  #fieldsOf({ groups }: Plan): number {
    return this.#origin.format === "sets" ? 1 : groups.length;
  }

  /** How many `keyFields` the file's records have. */
  get keyCount(): number {
    return this.#firstPlan ? keyFields(this.#firstPlan).length : 0;
  }

  /** What numbers the labels of one of the `keyFields`. */
  labelsOf(field: number): Labels {
    const { groups, frames } = this.input;
    const inFrame = field - this.#firstPlan!.groups.length;
    return inFrame < 0 ? groups.labelsOf(field) : frames!.labelsOf(inFrame);
  }

  /** The groups of some rows, given per key field their labels. Valid until the next call. */
  groupsOf(keys: Int32Array[], count: number): Int32Array {
    const { groups, frames } = this.input;
    const plan = this.#firstPlan!;
    const groupOf = this.#groups = withRoom(this.#groups, count);
    const own = frames ? keys.slice(0, plan.groups.length) : keys;
    if (this.#origin.format === "sets") groupOf.fill(this.#groupOfSet(), 0, count);
    else for (let row = 0; row < count; row++) groupOf[row] = groups.numberOf(own, row);
    frames?.take(groupOf.subarray(0, count), keys.slice(own.length), plan);
    return groupOf;
  }

  #groupOfSet(): number {
    const { groups, counts } = this.input;
    this.#set ??= counts.nextSet();
    return groups.numberOf([Int32Array.of(groups.labelsOf(0).numberOf(this.#set))], 0);
  }

  #groupOf(labels: Label[]): number {
    for (let field = 0; field < labels.length; field++) {
      this.#labelNumbers[field] ??= new Int32Array(1);
      this.#labelNumbers[field][0] = this.labelsOf(field).numberOf(labels[field]);
    }
    return this.groupsOf(this.#labelNumbers, 1)[0];
  }

  /** Makes `box` of `numbers`. Returns the record's boxes instead, if it may have several. */
  #complete(recipe: Recipe, record: unknown): number[][] | undefined {
    const { rules, axes, slots: { length }, plan } = recipe;
    const fault = completeBox(rules, numbers, box);
    if (!fault) return plan.split?.(record, Array.from(box.subarray(0, length)));
    const axis = fault.slot % axes.length;
    const { crossing } = axes[axis];
    const sides = crossing &&
      sidesAcross(numbers[axis], numbers[axes.length + axis], rules.globe ?? false);
    if (!sides) throw explain(fault, recipe, numbers);
    if (crossing.note) this.input.note(crossing.note);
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
    if (input.counts.boxes === 0) {
      const { axes, rules } = recipe;
      const kinds = this.#kindsFor(recipe);
      input.settle({
        axes,
        kinds,
        isLayered: isLayered(plan),
        groupFields: this.#fieldsOf(plan),
        chromosomeField: plan.groups.findIndex((ref) =>
          plan.chromosome && isSameField(ref, plan.chromosome)
        ),
        unit: input.settings.reference ? undefined : unitOf(recipe, kinds, box),
        taken: Number(rules.oneBased),
        added: Number(rules.closed),
        areWhole: rules.integers ?? false,
      });
    }
    if (this.#firstPlan) return;
    this.#firstPlan = plan;
    this.#hasTimes = input.space.first.kinds.some((kind) => kind !== "number");
    input.reports.add({ axes: recipe.axes });
    const used = new Set(coordinateRefs(plan).map(({ path }) => path[0]));
    if (form.fields.length > used.size && !isGenomeFormat(this.#origin) && !plan.outline) {
      this.#totalRow = new TotalRowCheck(recipe.axes.length, recipe.rules.closed);
    }
  }

  /** Passes on boxes that were made elsewhere by the same plans, after those read before them. */
  *pass(batch: Batch, lastRecord: () => unknown): Generator<Batch> {
    const { coords, count, dimensions, groupOf, layerOf, labelOf } = batch;
    this.input.counts.addBoxes(count);
    if (this.input.badRecords.isFailing) return;
    if (count >= LEAST_OWN_BATCH) {
      yield* this.flush();
      yield this.#admitted(batch, lastRecord);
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
      yield this.#admitted(this.#builder.take(this.input), () => this.#lastRecord);
    }
    if (this.input.badRecords.hasSeenEnough || this.#isWitnessed) this.input.check();
    if (this.#isWitnessed) throw ENOUGH;
  }

  #admitted(batch: Batch, lastRecord: () => unknown): Batch {
    this.#totalRow?.add(batch, lastRecord);
    return this.input.admitted(batch);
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

/** Those that tell a record's group, and then those of the group's frame. */
export function keyFields({ groups, frame }: Plan): Ref[] {
  return frame.length > 0 ? [...groups, ...frame] : groups;
}

/** Chromosomes that are groups anyway need no axis of their own. */
export function isLayered({ chromosome, groups }: Plan): boolean {
  return chromosome !== undefined && !groups.some((group) => isSameField(group, chromosome));
}

/** Each way to take one of each field's labels. */
function combinationsOf(labels: Label[][]): Label[][] {
  if (labels.every(({ length }) => length === 1)) return [labels.map(([label]) => label)];
  if (labels.reduce((count, { length }) => count * length, 1) > MOST_GROUPS_OF_RECORD) {
    throw new LimitError("a record is in more than the limit of 65,536 groups");
  }
  return labels.reduce<Label[][]>(
    (earlier, own) => earlier.flatMap((start) => own.map((label) => [...start, label])),
    [[]],
  );
}

function oneLabel(labels: Label[]): Label {
  return labels.length > 1 ? labels.join() : labels[0];
}

function groupLabels(record: unknown, ref: Ref, whereabouts?: Whereabouts): Label[] {
  const values = labelsAt(record, ref, whereabouts);
  const [value] = values;
  if (value === undefined) {
    throw new InputError(
      `this record has no ${
        quote(ref.name)
      } to group, frame or label it by; --where can leave it out`,
    );
  }
  if (typeof value !== "object" || value === null) return values as Label[];
  throw new InputError("a group or a frame must be a text, a number, true, false or null", {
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
