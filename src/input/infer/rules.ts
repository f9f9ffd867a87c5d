// The rules of inference, in the order in which they apply.

import { InputError, quote } from "../../base/errors.ts";
import type { Mapping } from "../mapping/mapping.ts";
import { type Field, isSameField, withoutIndex } from "../records/field.ts";
import type { RecordView } from "../records/record_view.ts";
import { doubt } from "../settings/note.ts";
import type { Layout } from "../settings/options.ts";
import { isObject, isVector } from "../values/values.ts";
import { chosenCoordinates } from "./chosen.ts";
import { withDates } from "./clocks.ts";
import { amended, type Draft } from "./draft.ts";
import { earthRoles, heightDoubts, positionDoubts } from "./earth.ts";
import type { Evidence } from "./evidence.ts";
import { guessedObjectives, trialDoubts } from "./fronts.ts";
import { genomeAxis, genomeRules, regionAxis } from "./genomes.ts";
import { declaredAxes, geoJsonCrs, mapAxes } from "./maps.ts";
import { boxAxes, boxField, hasOwnBox, namedAxes } from "./named.ts";
import { isPlanar } from "./names.ts";
import { differsFromGeometry, geometryFields, geometryOutline, statedOutline } from "./outlines.ts";
import { centreDoubts, pictureAxes, rotationChecks, sizeOrderDoubts } from "./pictures.ts";
import { poolingChecks } from "./pooling.ts";
import { innerListDoubts } from "./record_path.ts";
import { timeUnits } from "./time_axes.ts";
import { arrange, unnamedAxes } from "./unnamed.ts";

/** The fields that the options ask for besides the coordinates. */
export type LabelFields = Pick<Mapping, "groups" | "frame" | "label">;

/** Finds the coordinates, or passes. `fields` are those that may hold them. */
type Finder = (view: RecordView, evidence: Evidence, fields: Field[]) => Draft | undefined;

/** What a trade's convention changes in a draft, or doubts about it. */
type Convention = (view: RecordView, evidence: Evidence, draft: Draft) => Partial<Draft>;

/**
 * The first that finds anything wins: what the user says, what the file declares, and then guesses.
 */
const FINDERS: Finder[] = [
  chosenCoordinates,
  guessedObjectives,
  declaredAxes,
  mapAxes,
  statedOutline,
  regionAxis,
  bareValues,
  genomeAxis,
  namedOrDrawn,
  statedLayout,
];

/** All of these apply to boxes, each to the draft that those before it have left. */
const BOX_CONVENTIONS: Convention[] = [
  trialDoubts,
  genomeRules,
  innerListDoubts,
  geoJsonCrs,
  earthRoles,
  positionDoubts,
  withDates,
  timeUnits,
  heightDoubts,
  sizeOrderDoubts,
  centreDoubts,
  pictureAxes,
  rotationChecks,
  poolingChecks,
];

/** Under `--reference`, records are points, and only these apply. */
const POINT_CONVENTIONS: Convention[] = [trialDoubts];

export function applyRules(view: RecordView, evidence: Evidence, labels: LabelFields): Draft {
  const conventions = evidence.settings.reference ? POINT_CONVENTIONS : BOX_CONVENTIONS;
  let draft = amended(findCoordinates(view, evidence, labels), { groups: labels.groups });
  for (const convention of conventions) draft = amended(draft, convention(view, evidence, draft));
  return draft;
}

function findCoordinates(
  view: RecordView,
  evidence: Evidence,
  { groups, frame, label }: LabelFields,
): Draft {
  const labels = [...groups, ...frame, ...label ? [label] : []];
  // A label inside an object leaves the rest of that object to hold the coordinates.
  const isLabel = ({ path, value }: Field): boolean =>
    labels.some((ref) => ref.path[0] === path[0] && (ref.path.length === 1 || !isObject(value)));
  const fields = view.fields.filter((field) => !isLabel(field));
  for (const finder of FINDERS) {
    // A named coordinate may be grouped by too. But a frame's fields are only named like
    // coordinates.
    const own = finder === namedOrDrawn
      ? view.fields.filter((field) => !frame.some((ref) => isSameField(ref, field)))
      : fields;
    const draft = finder(view, evidence, own);
    if (draft) return draft;
  }
  throw new InputError(`no coordinates found: ${view.listed}`);
}

/** Values without names: a geometry, or the numbers of a box. */
function bareValues(view: RecordView, evidence: Evidence, fields: Field[]): Draft | undefined {
  const data = withoutIndex(fields);
  // pandas numbers the columns of a frame without names.
  if (data.some(({ name, isNamed }) => isNamed && !/^\d+$/.test(name))) return undefined;
  const geometry = geometryOutline(geometryFields(data, evidence), evidence);
  if (geometry) return geometry;

  // A list of numbers may be one of several under the name `bbox`.
  const box = { ...view.whole, name: evidence.parent?.listKey ?? "" };
  const draft = boxField([{ ...box, isNamed: true }]) && data.length === view.fields.length
    ? boxAxes(view, box, [], evidence)
    : unnamedAxes(view, data, evidence);
  if (draft.outline) return draft;
  const layout = draft.axes[0].kind === "size" ? "xywh" : draft.guessedLayout;
  return { ...draft, explicitOptions: { layout } };
}

/** A geometry counts where names give no box. */
function namedOrDrawn(view: RecordView, evidence: Evidence, fields: Field[]): Draft | undefined {
  const geometries = geometryFields(fields, evidence);
  if (geometries.length > 0 && !hasOwnBox(fields)) return geometryOutline(geometries, evidence);
  const found = namedAxes(view, fields, evidence);
  if (!found || geometries.length === 0) return found;
  if (found.axes.some(isPlanar) && !differsFromGeometry(found, geometries[0], evidence)) {
    return found;
  }
  const text = `the geometry in ${quote(geometries[0].name)} is ignored`;
  return amended(found, { notes: [doubt("columns", text)] });
}

/** Under `--layout`, plain fields are the numbers of a box, whatever their names. */
function statedLayout(
  _: RecordView,
  { settings, names }: Evidence,
  fields: Field[],
): Draft | undefined {
  const data = withoutIndex(fields);
  const isRow = names || data.every(({ value }) => !isObject(value) && !isVector(value));
  return settings.layout && isRow ? { axes: arrange(data, settings.layout as Layout) } : undefined;
}
