// Boxes of several pictures, recordings, files or containers, which would be laid over each other.

import { quote } from "../../base/errors.ts";
import { type Check, coordinateRefs, type Mapping, type Watched } from "../mapping/mapping.ts";
import { type Field, type FieldRef, isSameField, leavesOf, wordsAlong } from "../records/field.ts";
import type { Parent } from "../records/parent.ts";
import type { RecordView } from "../records/record_view.ts";
import { doubt, type Note } from "../settings/note.ts";
import type { ReadSettings } from "../settings/options.ts";
import { plainName } from "../values/words.ts";
import { DAY_NAME, isClock, keepsClocksApart } from "./clocks.ts";
import { type Draft, fieldsNear, hasOwnSpace } from "./draft.ts";
import type { Evidence } from "./evidence.ts";

const SOURCES = "image|img|page|frame|recording|file|sequence|track|video|clip|audio|wav|scene|" +
  "document|utterance|pallet|container|uld|bin|truck";
const PARTS = "id|name|path|file|filename|url|uri|num|no|number|index|idx|key|uuid|hash|label";
const SOURCE_NAME = new RegExp(`^((${SOURCES})(${PARTS})?|(seq|rec|doc|utt)(id|name))$`);

/** These may also be things inside one source, as a tracked object is inside a video's frame. */
const INNER_NAME = /^(track|utt|seq)/;

/** Beside a span on one line, these are a histogram's bin or a vehicle, and hold no boxes. */
const SPATIAL_NAME = /^(bin|truck)/;

/** Enough for `metadata.source.page` inside one more object. */
const MAX_SOURCE_DEPTH = 4;

/** The part of a field's name that says that it names the source of a box, if any does. */
function sourceName(ref: FieldRef, dimensions: number): string | undefined {
  // The last word, or the last two, as in audio_recording_id and image.name, but not in
  // image_width.
  const words = wordsAlong(ref);
  return [words.slice(-2).join(""), plainName(ref.name), words.at(-1) ?? ""].find((name) =>
    SOURCE_NAME.test(name) && (dimensions > 1 || !SPATIAL_NAME.test(name))
  );
}

function pooledDoubt(name: string, dimensions: number, { groupBy }: ReadSettings): Note {
  const place = ["on one line", "on one plane"][dimensions - 1] ?? "in one space";
  const union = groupBy.length > 0 ? " within a group" : "";
  const text = `${quote(name)} has several values${union}, and all their boxes lie ${place}; ` +
    "--group-by keeps them apart, and --sum-over adds them up";
  const others = [{ groupBy: groupBy.length > 0 ? [...groupBy, name] : name }];
  return doubt("pooled", text, { others });
}

/** Watches the unused fields that may tell apart what is laid into one union. */
export function poolingChecks(view: RecordView, evidence: Evidence, draft: Draft): Partial<Draft> {
  if (hasOwnSpace(draft)) return {};
  const { axes, notes = [], groups = [] } = draft;
  const { settings, parent } = evidence;
  const isBySource = groups.some((ref) => sourceName(ref, axes.length));
  const namesSource = (field: Field): boolean => {
    const name = typeof field.value === "object" ? undefined : sourceName(field, axes.length);
    return name !== undefined && !(isBySource && INNER_NAME.test(name));
  };
  // Such as a weekday, or a date in a spelling that is not read.
  const isOtherDay = ({ name }: Field): boolean =>
    DAY_NAME.test(plainName(name)) && !keepsClocksApart(evidence) &&
    !notes.some((note) => note.name === "dates") &&
    axes.some(({ low }) => !low.date && isClock(low, evidence));
  const watched = ({ path, name }: Field, isOuter?: boolean): Watched => {
    const way = path.length > 1 ? path.join(".") : name;
    return { ref: { path, name: way, isOuter }, note: pooledDoubt(way, axes.length, settings) };
  };

  const used = [...coordinateRefs(draft), ...groups];
  const own = leavesOf(fieldsNear(view, draft), MAX_SOURCE_DEPTH)
    .filter((field) => field.isNamed && (namesSource(field) || isOtherDay(field)))
    .filter((field) => !used.some((ref) => isSameField(ref, field)))
    .map((field) => watched(field));
  const outer = leavesOf(parent?.listKey === "features" ? [] : parent?.fields ?? [], 2)
    .filter(namesSource)
    .map((field) => watched(field, true))
    .filter(({ ref }) => !groups.some(({ name }) => name === ref.name));
  // Within one union a field is constant, and the scanner checks that at no cost.
  return groups.length > 0
    ? { sources: [...own, ...outer] }
    : { sources: outer, checks: own.map((check): Check => ({ kind: "constant", ...check })) };
}

/**
 * The object around nested records that may be a picture or a container of its own, and the doubt
 * for when a union has boxes of two.
 */
export function enclosingSource(
  parent: Parent,
  { axes, groups, extras, chromosome }: Mapping,
  settings: ReadSettings,
): { holder: Parent; note: Note } | undefined {
  const { distinction, listKey } = parent;
  if (settings.reference || listKey === "features" || hasOwnSpace({ axes, chromosome })) {
    return undefined;
  }
  // Lists of spans, such as the words of sentences, often lie on one line by right.
  const mayBePictures = axes.length === 2 || distinction === "*";
  if (mayBePictures && ![...groups, ...extras].some(({ isOuter }) => isOuter)) {
    const text =
      `several lists ${quote(listKey)}, such as of pages or images, are laid over each ` +
      "other; --group-by a field beside them keeps them apart";
    const others = distinction ? pooledDoubt(distinction, axes.length, settings).others : [];
    return { holder: parent, note: doubt("pooled", text, { others }) };
  }
  for (let holder = parent; holder.outer; holder = holder.outer) {
    const list = holder.outer.listKey;
    const name = sourceName({ path: [], name: list.replace(/s$/, "") }, axes.length);
    if (!name || INNER_NAME.test(name)) continue;
    return { holder, note: pooledDoubt(list, axes.length, settings) };
  }
  return undefined;
}
