// Detections and pages: COCO, YOLO, Detectron2, OCR.
import { InputError, quote } from "../../base/errors.ts";
import type { Context } from "./evidence.ts";
import type { Field, Form } from "./form.ts";
import { doubt } from "./note.ts";
import { numberIn } from "./numbers.ts";
import type { Layout, Watch } from "./plan.ts";
import { asText, isMissing, isObject } from "./values.ts";
import { plainName } from "./words.ts";

/** The last is optional. */
export const YOLO_COLUMNS = ["class", "cx", "cy", "w", "h", "confidence"];

/** Detectron2's modes, by number and by name. */
const BBOX_MODES: [Layout, string[]][] = [
  ["corners", ["0", "2", "XYXY_ABS", "XYXY_REL", "BoxMode.XYXY_ABS"]],
  ["xywh", ["1", "3", "XYWH_ABS", "XYWH_REL", "BoxMode.XYWH_ABS"]],
];
const ROTATION = /^(rotation|rotate|rot|angle|theta)(angle|deg|degrees|rad)?$/;

/** The layout of a list of numbers in `box`, if the options or the fields near it tell. */
export function bboxLayout(
  form: Form,
  box: Field,
  siblings: Field[],
  { settings, around }: Context,
): Layout | undefined {
  if (plainName(box.name) !== "bbox") return undefined;
  const mode = form.called(/^bboxmode$/, siblings);
  const near = [...siblings, ...form.fields, ...around?.fields ?? []];
  const isCoco = form.called(/^imageid$/, near) !== undefined;
  if (settings.layout) return isCoco && settings.layout !== "outline" ? settings.layout : undefined;
  if (!mode) return isCoco ? "xywh" : undefined;
  for (const [layout, modes] of BBOX_MODES) if (form.isAmong(mode, modes)) return layout;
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
export function rotationWatches(form: Form, fields: Field[]): Watch[] {
  const attributes = fields.find(({ name, value }) => name === "attributes" && isObject(value));
  const ref = form.called(ROTATION, fields) ??
    (attributes && form.called(ROTATION, form.open(attributes)));
  if (!ref) return [];
  const text = `${quote(ref.name)} is not always 0, but boxes are measured upright; ` +
    "--where can leave the rotated ones out";
  return [{
    ref,
    note: doubt("rotation", text),
    judge: (value) =>
      isMissing(value) || numberIn(asText(value), undefined) === 0 ? "fine" : "doubt",
  }];
}
