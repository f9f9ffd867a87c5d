// Detections and pages: COCO, YOLO, Detectron2, OCR.
import { InputError, quote } from "../../base/errors.ts";
import { numberOf } from "../decode/coordinates.ts";
import { coordinateRefs, isSized } from "../mapping/mapping.ts";
import { type Field, type FieldRef, isSameField, leavesOf, wordsAlong } from "../records/field.ts";
import { fieldAt, type Nesting } from "../records/nesting.ts";
import type { RecordView } from "../records/record_view.ts";
import { doubt } from "../settings/note.ts";
import type { Layout } from "../settings/options.ts";
import { asText, isObject, valueAt } from "../values/values.ts";
import { plainName, wordsOf } from "../values/words.ts";
import { columnsOf } from "./column_names.ts";
import { type Draft, fieldsNear, hasOwnSpace } from "./draft.ts";
import type { Evidence } from "./evidence.ts";

/** Detectron2's modes, by number and by name. */
const BBOX_MODES: [Layout, string[]][] = [
  ["corners", ["0", "2", "XYXY_ABS", "XYXY_REL", "BoxMode.XYXY_ABS"]],
  ["xywh", ["1", "3", "XYWH_ABS", "XYWH_REL", "BoxMode.XYWH_ABS"]],
];
const ROTATION = /^(rotation|rotate|rot|angle|theta)(angle|deg|degrees|rad)?$/;

/** The layout of a list of numbers in `box`, if the options or the fields near it tell. */
export function bboxLayout(
  view: RecordView,
  box: Field,
  siblings: Field[],
  { settings, parent }: Evidence,
): Layout | undefined {
  if (plainName(box.name) !== "bbox") return undefined;
  const mode = view.called(/^bboxmode$/, siblings);
  const near = [...siblings, ...view.fields, ...parent?.fields ?? []];
  const isCoco = view.called(/^imageid$/, near) !== undefined;
  if (settings.layout) return isCoco && settings.layout !== "outline" ? settings.layout : undefined;
  if (!mode) return isCoco ? "xywh" : undefined;
  for (const [layout, modes] of BBOX_MODES) if (view.isAmong(mode, modes)) return layout;
  throw new InputError(
    `${quote(asText(mode.value))} is neither corners (0) nor corner and size (1); ` +
      "give --layout if the boxes are upright",
    { field: mode.name },
  );
}

/** A class, and then shares of the image's size, perhaps with a confidence. */
export function looksLikeYolo(rows: number[][]): boolean {
  const isLabel = ([kind, ...shares]: number[]): boolean =>
    Number.isInteger(kind) && [4, 5].includes(shares.length) &&
    shares.every((x) => x >= 0 && x <= 1) && !shares.every(Number.isInteger);
  return rows.length > 0 && rows.every(isLabel);
}

/** Rotated boxes are measured upright. */
export function rotationChecks(view: RecordView, _: Evidence, draft: Draft): Partial<Draft> {
  if (draft.axes.length !== 2 || draft.outline || hasOwnSpace(draft)) return {};
  const fields = fieldsNear(view, draft).filter(({ isNamed }) => isNamed);
  const attributes = fields.find(({ name, value }) => name === "attributes" && isObject(value));
  const ref = view.called(ROTATION, fields) ??
    (attributes && view.called(ROTATION, view.open(attributes)));
  if (!ref) return {};
  const text = `${quote(ref.name)} is not always 0, but boxes are measured upright; ` +
    "--where can leave the rotated ones out";
  return { checks: [{ kind: "zero", ref, note: doubt("rotation", text) }] };
}

/** Packing programs write three sizes in the order x, y, z, whatever they call them. */
export function sizeOrderDoubts(view: RecordView, _: Evidence, draft: Draft): Partial<Draft> {
  const { axes } = draft;
  if (axes.length !== 3 || !axes.every(isSized)) return {};
  const fields = fieldsNear(view, draft);
  const placeOf = (ref: FieldRef): number => fields.findIndex((field) => isSameField(field, ref));
  const written = axes.map(({ high }) => high!).sort((first, second) =>
    placeOf(first) - placeOf(second)
  );
  const places = axes.map(({ low }) => placeOf(low));
  // Keys in alphabetical order, as some writers of JSON sort them, tell nothing.
  const isSorted = fields.every(({ name }, i) => i === 0 || fields[i - 1].name <= name);
  if (isSorted || places.includes(-1) || written.every((ref, i) => ref === axes[i].high)) return {};
  const [width, height, depth] = axes.map(({ high }) => quote(high!.name));
  const text = `${width}, ${height} and ${depth} are read as the sizes along x, y and z, though ` +
    "they stand in another order; --columns states which is meant";
  const columns = columnsOf(view, [...axes.map(({ low }) => low), ...written]);
  const layout = axes[0].kind === "centre" ? "cxcywh" : "xywh";
  return { notes: [doubt("columns", text, { others: [{ columns, layout }] })] };
}

const PICTURE_WORD = /^(image|img|page|frame|original|canvas)$/;
/** Detectors' boxes may reach past the edge by rounding: by this share of the picture's side. */
const EDGE_TOLERANCE = 0.02;

/**
 * Gives the width and height of a record's picture, if the record or the objects around it have
 * them.
 */
function pictureSizes(
  view: RecordView,
  { parent, settings: { frame } }: Evidence,
  draft: Draft,
): ((nested: Nesting & { record: unknown }) => unknown[]) | undefined {
  const used = coordinateRefs(draft);
  const own = leavesOf(view.fields, 2).filter((field) =>
    !used.some((ref) => isSameField(ref, field))
  );
  const outer = leavesOf(parent?.fields ?? [], 2).map((field) => ({ ...field, isOuter: true }));
  const refs = [/^(width|w)$/, /^(height|h)$/].map((size, axis) =>
    [...own, ...outer].find((field) => {
      if (frame?.length === 2 && field.path.join(".") === frame[axis]) return true;
      const words = wordsAlong(field);
      const isOfPicture = words.some((word) => PICTURE_WORD.test(word)) ||
        (field.isOuter && words.length === 1);
      return isOfPicture && size.test(words.at(-1) ?? "");
    })
  ).flatMap((ref) => ref ? { ...ref, name: ref.path.join(".") } : []);
  if (refs.length === 2) return (nested) => refs.map((ref) => fieldAt(nested.record, ref, nested));
  const id = view.called(/^imageid$/);
  if (!id || !parent?.fields.some(({ name }) => name === "images")) return undefined;
  let images: unknown[] | undefined;
  return ({ record, parent }) => {
    images ??= Array.from(parent?.elementsOf("images") ?? []);
    const image = images.find((image) => isObject(image) && image.id === valueAt(record, id));
    return ["width", "height"].map((key) => valueAt(image, { path: [key] }));
  };
}

/** Boxes that leave their picture as corners, and all fit it as centres. */
export function centreDoubts(view: RecordView, evidence: Evidence, draft: Draft): Partial<Draft> {
  const { axes } = draft;
  if (evidence.settings.layout || axes.length !== 2 || axes.some(({ kind }) => kind !== "size")) {
    return {};
  }
  const sizesOf = pictureSizes(view, evidence, draft);
  if (!sizesOf) return {};
  const sides = evidence.firstNested().flatMap((nested) =>
    sizesOf(nested).map((whole, axis) => {
      const shareOf = (ref: FieldRef): number =>
        numberOf(valueAt(nested.record, ref), ".") / numberOf(whole, ".");
      return { place: shareOf(axes[axis].low), size: shareOf(axes[axis].high!) };
    })
  );
  const overflows = (start: number, size: number): boolean =>
    start < -EDGE_TOLERANCE || start + size > 1 + EDGE_TOLERANCE;
  const asCorners = sides.some(({ place, size }) => overflows(place, size));
  if (!asCorners || sides.some(({ place, size }) => overflows(place - size / 2, size))) return {};
  const text = "the boxes reach past their picture as corners, and fit it as centres; " +
    "if they are centres, give --layout cxcywh";
  return {
    notes: [doubt("layout", text, { answer: { layout: "xywh" }, others: [{ layout: "cxcywh" }] })],
  };
}

/** Pages and images count y from the top. Only a picture of the boxes depends on that. */
export function pictureAxes(view: RecordView, evidence: Evidence, draft: Draft): Partial<Draft> {
  const { axes, outline } = draft;
  if (axes.length !== 2 || hasOwnSpace(draft)) return {};
  const { low, high } = axes[1];
  if (!outline && wordsOf(low.name).includes("top")) {
    const [top, other] = [low, high!].map((ref) => numberOf(valueAt(evidence.record, ref), "."));
    return { isYDown: isSized(axes[1]) || !(top > other) };
  }
  const fields = [...leavesOf(fieldsNear(view, draft), 2), ...evidence.parent?.fields ?? []];
  const isOfPicture = (field: Field): boolean =>
    wordsAlong(field).some((word) => /^(images?|img|pages?|filename)$/.test(word));
  return { isYDown: evidence.format === "yolo" || fields.some(isOfPicture) };
}
