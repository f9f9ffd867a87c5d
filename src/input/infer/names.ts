// The one table of field names, for columns and keys alike.
import { InputError, quote } from "../../base/errors.ts";
import { isBareUnit, isDurationWithUnit } from "../values/durations.ts";
import type { AxisKind } from "../mapping/mapping.ts";
import { plainName, wordsOf } from "../values/words.ts";

/** An axis, and the numbers of its two fields. Fields that hold vectors give several axes. */
export interface NamedAxis {
  name: string;
  kind: AxisKind;
  low: number;
  high: number;
}

/** The axes that names describe, in their usual order. Two of them may have the same name. */
export interface Naming {
  axes: NamedAxis[];
  /** Such as an end without its partner. It counts only if the axes are used as they stand. */
  fault?: InputError;
}

/** Words for the two ends, before or after an axis's name, or alone. */
const ENDS = [
  ["min", "max"],
  ["minimum", "maximum"],
  ["lo", "hi"],
  ["low", "high"],
  ["lower", "upper"],
  ["start", "end"],
  ["start", "stop"],
  ["begin", "end"],
];
const SIDES: [axis: string, low: string, high: string, kind: AxisKind][] = [
  ["x", "left", "right", "ends"],
  ["y", "top", "bottom", "either"],
  ["x", "west", "east", "ends"],
  ["y", "south", "north", "ends"],
];
/**
 * Short names that may mean other things. They count only all four together, and as a last resort.
 */
const RECTANGLES = [
  ["l", "r", "t", "b"],
  ["xtl", "xbr", "ytl", "ybr"],
  ["llx", "urx", "lly", "ury"],
  ["ulx", "lrx", "uly", "lry"],
  ["xleft", "xright", "ytop", "ybottom"],
];
/** Per axis, the names of its corner in order of preference, and those of its size. */
const SIZES: [axis: string, corners: string[], sizes: string[]][] = [
  ["x", ["x", "left", "xmin", "minx", "x0", "x1"], ["width", "w"]],
  ["y", ["y", "top", "bottom", "ymin", "miny", "y0", "y1"], ["height", "h"]],
  ["z", ["z", "zmin", "minz", "z0", "z1"], ["depth", "d"]],
];
const CENTRES = ["c", "center", "centre"];
const DURATIONS = ["duration", "dur"];
/** Spans of time that count only where there is no other axis. */
const LAST_RESORTS: [lows: string[], highs: string[], kind: AxisKind][] = [
  [["onset", "timestamp", "time", "ts"], DURATIONS, "size"],
  [["onset"], ["offset"], "ends"],
  [["from"], ["to"], "ends"],
  [["startedat", "started"], ["finishedat", "finished", "completedat", "stoppedat"], "ends"],
];
/** What flattening a nested box puts before its names. */
const BOX_PREFIX = /^(bbox|box|boundingbox)(?=.)/;
/** Axes that are recognised even when glued to an end word and without a partner, as in `zmin`. */
const WELL_KNOWN = /^([xyzt]|\d+|lat|lon|lng|latitude|longitude|time|depth)$/;
/** Further axes whose pair of fields leaves no doubt. */
const LIKELY = /^((x|d|dim|axis)\d+|hour|alt|altitude|elevation)$/;
/** Axes that `x`, `y`, `width` and `height` would describe a second time. */
const PLANAR = /^([xy]|\d+|lat|lon|lng|long|latitude|longitude|row|col|column)$/;

/** Whether the axis belongs to a box in the plane, or is the canonical `min` and `max`. */
export function isPlanar({ name }: { name: string }): boolean {
  return name === "" || PLANAR.test(name);
}

/** Whether a pair of fields may be no axis at all, such as `min_score` and `max_score`. */
export function isFree(axis: { name: string }): boolean {
  return !isPlanar(axis) && !WELL_KNOWN.test(axis.name) && !LIKELY.test(axis.name);
}

/** More than a file's header has, and a bound where every record has new names. */
const MAX_REMEMBERED = 1000;
const MAX_REMEMBERED_LENGTH = 10_000;
const remembered = new Map<string, Naming>();

export function namingOf(names: string[]): Naming {
  const key = JSON.stringify(names);
  const naming = remembered.get(key) ?? new NameTable(names).naming();
  if (remembered.size >= MAX_REMEMBERED) remembered.clear();
  if (key.length < MAX_REMEMBERED_LENGTH) remembered.set(key, naming);
  return naming;
}

export function givenTwice(first: string, second: string): InputError {
  return new InputError(
    `${quote(first)} and ${quote(second)} give the same axis twice; ` +
      "name the coordinate fields with --columns",
  );
}

class NameTable {
  readonly #names: string[];
  readonly #plain: string[];
  readonly #fields = new Map<string, number[]>();
  #fault?: InputError;

  constructor(names: string[]) {
    this.#names = names;
    this.#plain = withoutBoxPrefix(names.map(plainName));
    for (const [field, name] of this.#plain.entries()) {
      if (!this.#has(name)) this.#fields.set(name, []);
      this.#fields.get(name)!.push(field);
    }
  }

  naming(): Naming {
    const axes = [...this.#endPairs(), ...this.#numberedCorners(), ...this.#sides()];
    // Corners win over sizes: Pascal VOC tables carry the image's width and height.
    if (!axes.some(isPlanar)) axes.push(...this.#withSizes(axes, "size"));
    if (!axes.some(isPlanar)) axes.push(...this.#rectangle());
    if (!axes.some(isPlanar)) axes.push(...this.#withSizes(axes, "centre"));
    axes.push(...this.#durations(axes));
    for (const [lows, highs, kind] of LAST_RESORTS) {
      const ends = highs === DURATIONS ? this.#durationNames(DURATIONS) : highs;
      if (axes.length === 0) axes.push(...this.#pair("start", kind, lows, ends));
    }
    this.#refuseLoneEnds(axes);
    return { axes: axes.sort((first, second) => rank(first) - rank(second)), fault: this.#fault };
  }

  #has(name: string): boolean {
    return this.#fields.has(name);
  }

  /** The one field that has any of these plain names. */
  #find(...candidates: string[]): number | undefined {
    const fields = [...new Set(candidates)].flatMap((name) => this.#fields.get(name) ?? []);
    if (fields.length > 1) {
      this.#fault ??= givenTwice(this.#names[fields[0]], this.#names[fields[1]]);
    }
    return fields[0];
  }

  #pair(name: string, kind: AxisKind, lows: string[], highs: string[]): NamedAxis[] {
    const has = (candidate: string): boolean => this.#has(candidate);
    if (!lows.some(has) || !highs.some(has)) return [];
    return [{ name, kind, low: this.#find(...lows)!, high: this.#find(...highs)! }];
  }

  #endPairs(): NamedAxis[] {
    return this.#plain.flatMap((name) => {
      for (const [low, high] of ENDS) {
        for (const axis of axesAround(low, name)) {
          const title = axis === "" && isStart(low) ? "start" : axis;
          const pair = this.#pair(title, "ends", around(low, axis), around(high, axis));
          if (pair.length > 0) return pair;
        }
      }
      return [];
    });
  }

  #numberedCorners(): NamedAxis[] {
    return [..."xyzt"].flatMap((axis) => {
      const present = [0, 1, 2, 3].map((corner) => axis + corner).filter((name) => this.#has(name));
      if (present.length > 2) {
        if (axis !== "t") this.#find(present[0], present[2]);
        return [];
      }
      return [0, 1].flatMap((low) => this.#pair(axis, "ends", [axis + low], [axis + (low + 1)]));
    });
  }

  #sides(): NamedAxis[] {
    return SIDES.flatMap(([axis, low, high, kind]) => this.#pair(axis, kind, [low], [high]));
  }

  #rectangle(): NamedAxis[] {
    const names = RECTANGLES.find((set) => set.every((name) => this.#has(name)));
    if (!names) return [];
    const [left, right, top, bottom] = names.map((name) => [name]);
    return [...this.#pair("x", "ends", left, right), ...this.#pair("y", "either", top, bottom)];
  }

  #withSizes(others: NamedAxis[], kind: "size" | "centre"): NamedAxis[] {
    const open = SIZES.filter(([axis]) => !others.some(({ name }) => name === axis));
    const placesOf = (axis: string, corners: string[]): string[] =>
      kind === "size" ? corners : CENTRES.flatMap((word) => around(word, axis));
    const axes = open.flatMap(([axis, corners, sizes]) => {
      const place = placesOf(axis, corners).find((name) => this.#has(name));
      return place ? this.#pair(axis, kind, [place], sizes) : [];
    });
    for (const [axis, corners, [sizeName]] of axes.length > 0 ? open : []) {
      if (axes.some(({ name }) => name === axis)) continue;
      const places = placesOf(axis, corners.slice(0, 1));
      const place = this.#find(...places);
      const size = this.#find(sizeName);
      if (place !== undefined) this.#lone(place, sizeName);
      if (size !== undefined) this.#lone(size, places[0]);
    }
    return axes;
  }

  /** A start without an end, beside a duration. */
  #durations(others: NamedAxis[]): NamedAxis[] {
    const units = this.#plain.filter(isBareUnit);
    if (units.length === 0 && !this.#plain.some((name) => name.includes("dur"))) return [];
    return this.#plain.flatMap((name, field) => {
      const [axis] = [...axesAround("start", name), ...axesAround("begin", name)];
      if (axis === undefined || others.some(({ low }) => low === field)) return [];
      const isOwnWord = wordsOf(this.#names[field]).some((word) =>
        /^(start(ed)?|begin)$/.test(word)
      );
      if (!isOwnWord && !WELL_KNOWN.test(axis)) return [];
      const sizes = this.#durationNames(DURATIONS.flatMap((word) => [word, ...around(word, axis)]));
      return this.#pair(axis || "start", "size", [name], sizes.length > 0 ? sizes : units);
    });
  }

  /**
   * Those of the `usual` names that are there; or else one that has a unit, as `duration_ms` has.
   */
  #durationNames(usual: string[]): string[] {
    const present = usual.filter((name) => this.#has(name));
    return present.length > 0 ? present : this.#plain.filter(isDurationWithUnit).slice(0, 1);
  }

  /** An axis with one end is an error, never a dimension that is dropped. */
  #refuseLoneEnds(axes: NamedAxis[]): void {
    const used = new Set(axes.flatMap(({ low, high }) => [low, high]));
    const known = new Set(axes.map(({ name }) => name));
    for (const [field, name] of this.#plain.entries()) {
      if (this.#fault) return;
      if (used.has(field)) continue;
      this.#refuseEndWord(field);
      const [, axis, corner] = /^([xyz])([012])$/.exec(name) ?? [];
      if (axis && !known.has(axis)) {
        const besideOne = this.#has("x0") ? 0 : 2;
        this.#lone(field, axis + (corner === "1" ? besideOne : 1));
      }
      for (const [axis, low, high] of SIDES) {
        if (known.has(axis) || !(known.has("x") || known.has("y"))) continue;
        if (name === low || name === high) this.#lone(field, name === low ? high : low);
      }
    }
  }

  #refuseEndWord(field: number): void {
    const name = this.#plain[field];
    for (const pair of ENDS) {
      for (const [which, end] of pair.entries()) {
        const axes = axesAround(end, name);
        if (axes.length === 0) continue;
        const words = wordsOf(this.#names[field]);
        const isOwnWord = words[0] === end || words.at(-1) === end;
        // "hit" and "lot" are no ends of t.
        const isKnown = axes.some((axis) =>
          WELL_KNOWN.test(axis) && (end.length > 2 || axis !== "t")
        );
        if (!isOwnWord && !isKnown) continue;
        const place = new RegExp(name.startsWith(end) ? end : `${end}(?!.*${end})`, "i");
        this.#lone(field, this.#names[field].replace(place, pair[1 - which]));
      }
    }
  }

  #lone(field: number, partner: string): void {
    this.#fault ??= new InputError(
      `${quote(this.#names[field])} is one end of an axis, but there is no ${quote(partner)}; ` +
        "add it, or name the coordinate fields with --columns",
    );
  }
}

function isStart(word: string): boolean {
  return word === "start" || word === "begin";
}

/** Above the rank of any axis with a number of four digits. */
const PAST_NUMBERED = 1e5;

/** Vectors, then x, y and z, then numbered axes, then the others as they stand. */
function rank({ name, low }: NamedAxis): number {
  if (name === "") return -1;
  if (/^[xyz]$/.test(name)) return "xyz".indexOf(name);
  const isNumbered = /^\D?\d{1,4}$/.test(name);
  return isNumbered ? "xyz".length + Number(name.replace(/\D/, "")) : PAST_NUMBERED + low;
}

function withoutBoxPrefix(names: string[]): string[] {
  const prefixed = names.filter((name) => BOX_PREFIX.test(name));
  const others = new Set(names);
  const clashes = prefixed.some((name) => others.has(name.replace(BOX_PREFIX, "")));
  if (prefixed.length < 4 || clashes) return names;
  return names.map((name) => name.replace(BOX_PREFIX, ""));
}

function around(word: string, axis: string): string[] {
  return [word + axis, axis + word];
}

/** What is left of `name` when the word `end` is taken from its front or back. */
function axesAround(end: string, name: string): string[] {
  const axes: string[] = [];
  if (name.startsWith(end)) axes.push(name.slice(end.length));
  if (name.endsWith(end) && name !== end) axes.push(name.slice(0, -end.length));
  return axes;
}
