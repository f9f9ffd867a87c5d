// Detections and pages: COCO, YOLO, Detectron2, OCR.
import { InputError, quote } from "../../base/errors.ts";
import type { Field } from "../records/field.ts";
import type { RecordView } from "../records/record_view.ts";
import { doubt } from "../settings/note.ts";
import type { Layout } from "../settings/options.ts";
import { asText, isObject } from "../values/values.ts";
import { plainName } from "../values/words.ts";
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
