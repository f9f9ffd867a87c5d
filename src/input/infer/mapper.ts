import { InputError } from "../../base/errors.ts";
import { decodeBox, type ExpectedKinds, newDecoded } from "../decode/decode_box.ts";
import { applyFilter } from "../decode/filter.ts";
import type { Filter, Mapping } from "../mapping/mapping.ts";
import type { Nesting } from "../records/nesting.ts";
import type { RecordView } from "../records/record_view.ts";
import type { Schema } from "../records/schema.ts";
import { StructureCache } from "../records/structure.ts";
import type { ReadSettings } from "../settings/options.ts";
import type { Mark } from "../values/numbers.ts";
import type { Evidence, Prior } from "./evidence.ts";
import { inferMapping, viewOf } from "./infer_mapping.ts";
import { inferFilter } from "./labels.ts";

/** A record, with what syntax knows about it. */
export interface NestedRecord extends Nesting {
  record: unknown;
}

/** The first records of a file, with all else that inference rests on. */
export interface Sample {
  settings: ReadSettings;
  schema: Schema;
  records: NestedRecord[];
}

/** Thrown through inference when it asks for records that have not been read yet. */
const WANTS_MORE = Symbol("wants more");

const ANY_KINDS: ExpectedKinds = { kinds: [], areFixed: false };

/**
 * Gives each record of one file its mapping and its filter. It infers them once for each structure.
 */
export class Mapper {
  readonly #settings: ReadSettings;
  readonly #schema: Schema;
  readonly #dimensions: () => number | undefined;
  readonly #prior: Prior = {};
  readonly #mappings = new StructureCache<Mapping>();
  readonly #filters = new StructureCache<Filter>();
  #sampled: NestedRecord[] = [];
  /** The sampled records that `--where` keeps. */
  #kept: NestedRecord[] = [];
  #canWait = false;

  /** `dimensions` are those of the job's boxes, once it has any. */
  constructor(
    settings: ReadSettings,
    schema: Schema,
    dimensions: () => number | undefined = () => undefined,
  ) {
    this.#settings = settings;
    this.#schema = schema;
    this.#dimensions = dimensions;
    if (settings.decimal) this.#prior.mark = settings.decimal === "comma" ? "," : ".";
  }

  get mark(): Mark {
    return this.#prior.mark;
  }

  get sample(): Sample {
    return { settings: this.#settings, schema: this.#schema, records: this.#sampled };
  }

  /** The first record that `--where` keeps. */
  get first(): unknown {
    return this.#kept[0]?.record;
  }

  /**
   * Takes a file's first records as evidence, and says whether they suffice. They must if no more
   * can be had. Bad records are left for their own turn.
   */
  takeSample(records: NestedRecord[], canWait: boolean): boolean {
    this.#sampled = records;
    this.#kept = records;
    this.#canWait = canWait;
    try {
      this.#kept = records.filter((first) => this.#isKept(first));
      const [first] = this.#kept;
      if (canWait && first) {
        const context = { expected: ANY_KINDS, nesting: first, decoded: newDecoded() };
        decodeBox(this.mappingFor(first.record, first), first.record, context);
      }
      return !canWait || first !== undefined;
    } catch (error) {
      if (!canWait) throw error;
      // Advice on a fault needs all of the first records.
      return false;
    } finally {
      this.#canWait = false;
    }
  }

  viewOf(record: unknown): RecordView {
    return viewOf(record, this.#evidence(record))[0];
  }

  /** Whether a record of this structure has been met. */
  knows(record: unknown): boolean {
    const isFiltered = this.#settings.conditions.length > 0;
    return Boolean(this.#mappings.find(record) && (!isFiltered || this.#filters.find(record)));
  }

  /** Nothing without `--where`. */
  filterFor(record: unknown, nesting?: Nesting): Filter | undefined {
    if (this.#settings.conditions.length === 0) return undefined;
    return this.#filters.find(record) ??
      this.#filters.add(inferFilter(...viewOf(record, this.#evidence(record, nesting))));
  }

  mappingFor(record: unknown, nesting?: Nesting): Mapping {
    const known = this.#mappings.find(record);
    if (known) return known;
    const mapping = inferMapping(...viewOf(record, this.#evidence(record, nesting)));
    const prior = this.#prior;
    prior.layout ??= mapping.guessedLayout;
    prior.countsFromOne ??= mapping.countsFromOne;
    prior.sources ??= mapping.sources;
    prior.extras ??= mapping.extras.map(({ title }) => title);
    if (prior.nameField === undefined) prior.nameField = mapping.label?.name ?? null;
    prior.hasFrame ??= mapping.frame.length > 0;
    prior.mark ??= mapping.mark;
    prior.dateOrder ||= mapping.dateOrder;
    return this.#mappings.add(mapping);
  }

  #isKept(first: NestedRecord): boolean {
    try {
      const filter = this.filterFor(first.record, first);
      return !filter || applyFilter(filter, first.record, this.mark, first).isKept;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  #evidence(record: unknown, nesting?: Nesting): Evidence {
    const withRecord = (sampled: NestedRecord[], atHand: boolean = false): unknown[] => {
      if (this.#canWait && !atHand) throw WANTS_MORE;
      const records = sampled.map((first) => first.record);
      // The record is most often the first of them.
      return records.includes(record) ? records : [record, ...records];
    };
    return {
      ...this.#schema,
      settings: this.#settings,
      prior: { ...this.#prior, dimensions: this.#dimensions() },
      record,
      parent: nesting?.parent,
      firstRecords: (atHand) => withRecord(this.#kept, atHand),
      unfilteredRecords: () => withRecord(this.#sampled),
      firstNested: () => {
        if (this.#canWait) throw WANTS_MORE;
        return this.#kept;
      },
    };
  }
}
