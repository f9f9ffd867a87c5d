// Detections and pages: COCO, YOLO, Detectron2, OCR.
import { InputError, quote } from "../../base/errors.ts";
import { isAmong } from "./conditions.ts";
import type { Context } from "./evidence.ts";
import type { Field, Form } from "./form.ts";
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
const PICTURE =
  /^((image|img|page|frame)(id|name|path|file|num|no|number|index|idx)?|file(name)?)$/;

/** The layout of a list of numbers in `box`, if the options or the fields beside it tell. */
export function bboxLayout(
  form: Form,
  box: Field,
  siblings: Field[],
  { settings }: Context,
): Layout | undefined {
  if (plainName(box.name) !== "bbox") return undefined;
  const mode = form.called(/^bboxmode$/, siblings);
  const isCoco = form.called(/^imageid$/, siblings) !== undefined;
  if (settings.layout) return isCoco ? settings.layout : undefined;
  if (!mode) return isCoco ? "xywh" : undefined;
  for (const [layout, modes] of BBOX_MODES) if (form.isAmong(mode, modes)) return layout;
  throw new InputError(
    `${quote(asText(mode.value))} is neither corners (0) nor corner and size (1); ` +
      "give --layout if the boxes are upright",
    { field: mode.name },
  );
}

/** A class, and then shares of the image's size. */
export function looksLikeYolo(rows: number[][]): boolean {
  const isLabel = ([kind, ...shares]: number[]): boolean =>
    Number.isInteger(kind) && shares.length === 5 && shares.every((x) => x >= 0 && x <= 1);
  return rows.length > 0 && rows.every(isLabel);
}

/** Rotated boxes, and boxes of several pictures that would be laid over each other. */
export function pictureWatches(form: Form, siblings: Field[], { settings }: Context): Watch[] {
  const fields = [...new Set([...siblings, ...form.fields])].filter(({ isNamed }) => isNamed);
  const attributes = fields.find(({ name, value }) => name === "attributes" && isObject(value));
  const rotation = form.called(ROTATION, fields) ??
    (attributes && form.called(ROTATION, form.open(attributes)));
  const watches = rotation ? [rotationWatch(rotation)] : [];
  if (settings.groupBy.length > 0) return watches;
  const pictures = fields.filter(({ name, value }) =>
    PICTURE.test(plainName(name)) && typeof value !== "object"
  );
  return [...watches, ...pictures.map(pictureWatch)];
}

function rotationWatch(ref: Field): Watch {
  return {
    ref,
    note: `${quote(ref.name)} is not always 0, but boxes are measured upright; ` +
      "--where can leave the rotated ones out",
    judge: (value) =>
      isMissing(value) || numberIn(asText(value), undefined) === 0 ? "fine" : "doubt",
  };
}

function pictureWatch(ref: Field): Watch {
  return {
    ref,
    note: `${quote(ref.name)} has several values, and all their boxes lie on one plane; ` +
      "--group-by keeps them apart",
    judge: (value, first) => isAmong(asText(value), [asText(first)]) ? "fine" : "doubt",
  };
}
