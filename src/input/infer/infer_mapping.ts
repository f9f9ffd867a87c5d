// The one step that gives records their meaning, whatever format or route they came by.
import type { BoxRules } from "../mapping/box_rules.ts";
import { coordinateRefs, type Mapping, slotsOf } from "../mapping/mapping.ts";
import { isSameField } from "../records/field.ts";
import {
  BED_COLUMNS,
  BED_FIELDS,
  formatOfRow,
  GFF_COLUMNS,
  PEAK_COLUMNS,
  YOLO_COLUMNS,
} from "../records/fixed_columns.ts";
import { RecordView } from "../records/record_view.ts";
import { DamagedRecordError } from "../settings/faults.ts";
import { type Format, hasWindow, type ReadSettings } from "../settings/options.ts";
import { isVector } from "../values/values.ts";
import type { Draft } from "./draft.ts";
import { type Evidence, inferDateOrder, inferMark } from "./evidence.ts";
import { explicitOptionsOf } from "./explicit_options.ts";
import {
  extraFields,
  frameFields,
  groupFields,
  nameField,
  periodField,
  requireLabel,
} from "./labels.ts";
import { applyRules } from "./rules.ts";

/** Formats that are tables with fixed names. */
const FIXED_NAMES: Partial<Record<Format, string[]>> = {
  bed: BED_COLUMNS,
  gff: GFF_COLUMNS,
  yolo: YOLO_COLUMNS,
};

/**
 * A view of the record, and the evidence with the format that a row without names turns out to
 * have.
 */
export function viewOf(record: unknown, evidence: Evidence): [RecordView, Evidence] {
  const { names, hasHeader, settings } = evidence;
  const isTableRow = names !== undefined;
  if (!isVector(record)) return [new RecordView(record), { ...evidence, format: undefined }];
  const mayBeGenome = !isTableRow && !settings.reference && !FIXED_NAMES[evidence.format!];
  const format = (mayBeGenome ? formatOfRow(record, settings.columns !== undefined) : undefined) ??
    evidence.format;
  const isPeak = format === "bed" && record.length === PEAK_COLUMNS.length;
  const fixed = isPeak ? PEAK_COLUMNS : FIXED_NAMES[format!];
  if (!fixed) return [new RecordView(record, names, isTableRow), evidence];
  const own = hasHeader ? names! : fixed;
  const length = Math.max(own.length, record.length, BED_FIELDS);
  const all = Array.from({ length }, (_, column) => own[column] ?? fixed[column] ?? column + 1);
  return [new RecordView(record, all, isTableRow), { ...evidence, format }];
}

/** The mapping for all records of this one's structure. It changes nothing but `view`. */
export function inferMapping(view: RecordView, evidence: Evidence): Mapping {
  if (view.fields.length === 0) {
    throw new DamagedRecordError('this record is no box, such as {"min":[0,0],"max":[2,1]}');
  }
  const { settings } = evidence;
  const groups = groupFields(view, evidence);
  const label = settings.label === undefined
    ? nameField(view, evidence)
    : settings.labelsPeriods
    ? periodField(view, evidence)
    : requireLabel(view, "--label", settings.label, evidence);
  const { frame, lackOfFrame } = frameFields(view, evidence);
  const listed = extraFields(view, evidence);
  // Boxes that differ in these fields are kept apart, or are laid over each other on purpose.
  const apart = settings.copiedFields ? groups : [
    ...groups,
    ...listed,
    ...settings.labelsPeriods && label ? [{ ...label, title: label.name }] : [],
  ];
  const draft = applyRules(view, evidence, { groups: apart, frame, label });

  const { outline, chromosome, blocks } = draft;
  const refs = outline && outline.kind !== "numbers" ? [] : coordinateRefs(draft);
  const { mark, note } = inferMark(refs, evidence.record, evidence, arePositions(draft));
  const dateOrder = inferDateOrder(refs, evidence);

  // Fields that were only guessed are never handed back as options to paste.
  const isInDoubt = draft.notes?.some(({ name }) => name === "columns") && !settings.columns;
  const explicitOptions = draft.isGuessed && isInDoubt ? {} : explicitOptionsOf(view, draft);
  const notes = [...draft.notes ?? [], ...note ? [note] : []]
    .filter(({ name }) => name !== "columns" || !settings.columns);

  return {
    structure: view.structure,
    axes: draft.axes,
    slots: slotsOf(draft.axes),
    order: [...draft.axes.keys()],
    rules: boxRulesOf(draft, settings),
    outline,
    crs: draft.crs,
    isYDown: draft.isYDown,
    chromosome,
    blocks,
    groups,
    // Chromosomes are summed over anyway.
    extras: listed.filter((ref) =>
      settings.copiedFields || !chromosome || !isSameField(ref, chromosome)
    ),
    frame,
    lackOfFrame,
    label,
    mark,
    dateOrder,
    checks: draft.checks ?? [],
    sources: evidence.prior.sources ?? draft.sources ?? [],
    notes,
    explicitOptions: draft.explicitOptions ?? explicitOptions,
    isGuessed: draft.isGuessed,
    guessedLayout: draft.guessedLayout,
    countsFromOne: draft.countsFromOne,
  };
}

/** Whether the coordinates are positions on a chromosome, and so whole numbers from 0 up. */
function arePositions({ chromosome, mayBeFractional }: Draft): boolean {
  return chromosome !== undefined && !mayBeFractional;
}

function boxRulesOf(draft: Draft, settings: ReadSettings): BoxRules {
  const { discrete = false, reference, unordered, globe } = settings;
  const { axes, chromosome, outline, isOneBased = false } = draft;
  const referenceOn = (axis: number): number =>
    reference === "auto" ? NaN : reference![axis] ?? reference![0];
  return {
    kinds: axes.map(({ kind }) => kind),
    integers: discrete || arePositions(draft) || isOneBased,
    closed: discrete && !chromosome && !isOneBased,
    nonnegative: arePositions(draft),
    oneBased: isOneBased,
    unordered,
    globe,
    open: hasWindow(settings) && !reference && !outline,
    reference: reference ? axes.map((_, axis) => referenceOn(axis)) : [],
  };
}
