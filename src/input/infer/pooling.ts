// Boxes of several pictures, recordings or files, which would be laid over each other.
import { quote } from "../../base/errors.ts";
import { type Check, coordinateRefs } from "../mapping/mapping.ts";
import { type Field, isSameField, leavesOf, wordsAlong } from "../records/field.ts";
import type { RecordView } from "../records/record_view.ts";
import { doubt, type Note } from "../settings/note.ts";
import { plainName } from "../values/words.ts";
import { DAY_NAME, isClock, keepsClocksApart } from "./clocks.ts";
import { type Draft, fieldsNear, hasOwnSpace } from "./draft.ts";
import type { Evidence } from "./evidence.ts";

const SOURCES = "image|img|page|frame|recording|file|sequence|track|video|clip|audio|wav|scene|" +
  "document|utterance";
const PARTS = "id|name|path|file|filename|url|uri|num|no|number|index|idx|key|uuid|hash|label";
const SOURCE_NAME = new RegExp(`^((${SOURCES})(${PARTS})?|(seq|rec|doc|utt)(id|name))$`);

/** Enough for `metadata.source.page` inside one more object. */
const MAX_SOURCE_DEPTH = 4;

/** Whether a field names the picture, recording or file that a box belongs to. */
export function namesSource(field: Field): boolean {
  if (!field.isNamed || typeof field.value === "object") return false;
  // The last word, or the last two, as in audio_recording_id and image.name, but not in
  // image_width.
  const words = wordsAlong(field);
  return [plainName(field.name), words.at(-1), words.slice(-2).join("")].some((name) =>
    SOURCE_NAME.test(name ?? "")
  );
}

export function pooledDoubt(name: string, dimensions: number, way: string = name): Note {
  const place = ["on one line", "on one plane"][dimensions - 1] ?? "in one space";
  const text = `${quote(name)} has several values, and all their boxes lie ${place}; ` +
    "--group-by keeps them apart";
  return doubt("pooled", text, { others: [{ groupBy: way }] });
}

/** Watches the unused fields that may tell apart what is laid into one union. */
export function poolingChecks(view: RecordView, evidence: Evidence, draft: Draft): Partial<Draft> {
  if (hasOwnSpace(draft) || evidence.settings.groupBy.length > 0) return {};
  const { axes, notes = [] } = draft;
  // Such as a weekday, or a date in a spelling that is not read.
  const isOtherDay = ({ name }: Field): boolean =>
    DAY_NAME.test(plainName(name)) && !keepsClocksApart(evidence) &&
    !notes.some((note) => note.name === "dates") &&
    axes.some(({ low }) => !low.date && isClock(low, evidence));
  const used = coordinateRefs(draft);
  const sources = leavesOf(fieldsNear(view, draft), MAX_SOURCE_DEPTH)
    .filter((field) => field.isNamed && (namesSource(field) || isOtherDay(field)))
    .filter((field) => !used.some((ref) => isSameField(ref, field)));
  const checks = sources.map((ref): Check => {
    const way = ref.path.length > 1 ? ref.path.join(".") : ref.name;
    return { kind: "constant", ref, note: pooledDoubt(ref.name, axes.length, way) };
  });
  return { checks };
}
