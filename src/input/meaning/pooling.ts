// Boxes of several pictures, recordings or files, which would be laid over each other.
import { quote } from "../../base/errors.ts";
import { isAmong } from "./conditions.ts";
import type { Field } from "./form.ts";
import { doubt, type Note } from "./note.ts";
import type { Watch } from "./plan.ts";
import { asText } from "./values.ts";
import { plainName } from "./words.ts";

const SOURCES = "image|img|page|frame|recording|file|sequence|track|video|clip|audio|wav|scene|" +
  "document|utterance";
const PARTS = "id|name|path|file|filename|url|uri|num|no|number|index|idx";
const SOURCE_NAME = new RegExp(`^((${SOURCES})(${PARTS})?|(seq|rec|doc|utt)(id|name))$`);

/** Whether a field names the picture, recording or file that a box belongs to. */
export function namesSource({ name, value, isNamed }: Field): boolean {
  return isNamed && typeof value !== "object" && SOURCE_NAME.test(plainName(name));
}

export function pooledDoubt(name: string, dimensions: number, way: string = name): Note {
  const place = ["on one line", "on one plane"][dimensions - 1] ?? "in one space";
  const text = `${quote(name)} has several values, and all their boxes lie ${place}; ` +
    "--group-by keeps them apart";
  return doubt("pooled", text, { others: [{ groupBy: way }] });
}

export function pooledWatch(ref: Field, dimensions: number): Watch {
  return {
    ref,
    note: pooledDoubt(ref.name, dimensions, ref.path.length > 1 ? ref.path.join(".") : ref.name),
    judge: (value, first) => isAmong(asText(value), [asText(first)]) ? "fine" : "doubt",
  };
}
