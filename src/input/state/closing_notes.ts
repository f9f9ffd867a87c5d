// The notes that only the end of the input can bring.
import { counted, quote } from "../../base/errors.ts";
import { doubt, information, type Note } from "../settings/note.ts";
import { hasWindow, type ReadSettings } from "../settings/options.ts";
import type { Axis } from "../mapping/mapping.ts";
import type { Counts } from "./counts.ts";

interface Outcome {
  settings: ReadSettings;
  counts: Counts;
  skipped: number;
  axes: Axis[];
  isLayered: boolean;
  chromosomes: number;
  openEnds: number;
  /** The boxes that add nothing, and an axis on which all are flat. */
  flat: number;
  flatAxis?: number;
  /** Whether one box holds all the others of its union. */
  isEnclosed: boolean;
}

export function closingNotes(outcome: Outcome): Note[] {
  const { counts: { boxes }, skipped, chromosomes, openEnds, flatAxis, settings } = outcome;
  if (boxes === 0) return [emptyNote(outcome)];
  const share = skipped > boxes ? `, more than the ${boxes} that were measured` : "";
  const remarks = [
    skipped > 0 && `skipped ${counted(skipped, "bad record")} in all${share}`,
    openEnds > 0 && `clipped ${counted(openEnds, "open end")} to the window`,
    hasWindow(settings) && chromosomes > 1 &&
    `the window lies on each of ${chromosomes} chromosomes; --where chrom=... picks one`,
    outcome.isEnclosed &&
    "one box holds all the others of its union, as a page's own row does; --where can leave it out",
  ];
  const notes = remarks.filter((text) => typeof text === "string").map(information);
  if (flatAxis !== undefined) notes.push(flatNote(flatAxis, outcome));
  if (settings.reference && outcome.flat > 0 && !hasWindow(settings)) {
    notes.push(pointNote(outcome));
  }
  return notes;
}

function emptyNote({ skipped, counts: { filtered, comments } }: Outcome): Note {
  const parts = [
    skipped > 0 && `every record${filtered > 0 ? " kept" : ""} is bad (skipped ${skipped})`,
    filtered > 0 && `--where filtered out ${counted(filtered, "record")}`,
    comments > 0 && `took ${counted(comments, "line")} for comments`,
  ].filter(Boolean);
  const text = `the input holds no boxes${parts.length > 0 ? `: ${parts.join("; ")}` : ""}`;
  return comments > 0 && parts.length === 1 ? doubt("comments", text) : information(text);
}

function flatNote(axis: number, { axes, isLayered }: Outcome): Note {
  const { low, high } = axes[axis];
  const remedy = isLayered
    ? "--one-based includes both ends"
    : "--columns can leave an axis out, and --discrete includes both ends";
  const fields = low === high ? quote(low.name) : `${quote(low.name)} to ${quote(high!.name)}`;
  const text = `every box is flat on axis ${axis + 1} (${fields}), so the volume is 0; ${remedy}`;
  return doubt("flat", text, { others: [isLayered ? { oneBased: true } : { discrete: true }] });
}

function pointNote({ flat, counts: { boxes }, settings: { maximize, directions } }: Outcome): Note {
  if (flat < boxes) {
    const verb = flat === 1 ? "does" : "do";
    return information(
      `${flat} of ${boxes} points ${verb} not dominate the reference, adding nothing`,
    );
  }
  const turn = maximize ? "drop --maximize if less is better" : "give --maximize if more is better";
  const text = `no point dominates the reference; ${directions ? "check --directions" : turn}`;
  return directions || maximize
    ? information(text)
    : doubt("direction", text, { others: [{ maximize: true }] });
}
