// The one table of field names, for CSV columns and JSON keys alike.
import { InputError, quote } from "../../base/errors.ts";
import type { AxisKind } from "../scan/plan.ts";

/** An axis, and the numbers of the two fields that give it. Fields that hold vectors give several axes at once. */
export interface NamedAxis {
  name: string;
  kind: AxisKind;
  low: number;
  high: number;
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
/** Per axis, the names of its corner in order of preference, and those of its size. */
const SIZES: [axis: string, corners: string[], sizes: string[]][] = [
  ["x", ["x", "left", "xmin", "minx", "x0", "x1"], ["width", "w"]],
  ["y", ["y", "top", "bottom", "ymin", "miny", "y0", "y1"], ["height", "h"]],
  ["z", ["z", "zmin", "minz", "z0", "z1"], ["depth", "d"]],
];
/** Axes that are recognised even when they are glued to an end word and have no partner, as in `zmin`. */
const WELL_KNOWN = /^([xyzt]|\d+|lat|lon|lng|latitude|longitude|time|depth)$/;
/** Axes that `x`, `y`, `width` and `height` would describe a second time. */
const PLANAR = /^([xy]|\d+|lat|lon|lng|long|latitude|longitude|row|col|column)$/;

/** The words of a name, without a unit in brackets: "X Min (m)" and "xMin" both give x, min. */
function wordsOf(name: string): string[] {
  const bare = name.slice(0, 200).replace(/[([][^()[\]\d][^()[\]]*[)\]]\s*$/, "");
  return bare.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").toLowerCase().split(/[\s_.\-[\]\ufeff]+/)
    .filter(Boolean);
}

/** A name without its case, spaces, `_`, `-`, `.` and unit. */
export function plainName(name: string): string {
  return wordsOf(name).join("");
}

/** The axes that the names describe, in their usual order; none if no name is known. */
export function axesOf(names: string[]): NamedAxis[] {
  const table = new NameTable(names);
  let axes = [...table.endPairs(), ...table.numberedCorners(), ...table.sides()];
  // Corners win over sizes: Pascal VOC tables carry the image's width and height.
  const isVectors = (axis: NamedAxis): boolean =>
    axis.name === "" && !/^(start|begin)$/.test(table.plain[axis.low]);
  if (!axes.some((axis) => PLANAR.test(axis.name) || isVectors(axis))) {
    axes = [...table.cornersWithSizes(axes), ...axes];
  }
  table.refuseLoneEnds(axes);
  const seen = new Map<string, NamedAxis>();
  for (const axis of axes) {
    if (axis.name === "" && !isVectors(axis)) axis.name = "start";
    const twin = seen.get(axis.name);
    if (twin) throw table.ambiguous(twin.low, axis.low);
    seen.set(axis.name, axis);
  }
  const rank = ({ name, low }: NamedAxis): number => {
    if (name === "") return -1;
    return /^[xyz]$/.test(name)
      ? "xyz".indexOf(name)
      : /^\D?\d{1,4}$/.test(name)
      ? 3 + +name.replace(/\D/, "")
      : 1e5 + low;
  };
  return axes.sort((first, second) => rank(first) - rank(second));
}

class NameTable {
  readonly plain: string[];
  readonly #names: string[];
  readonly #fields = new Map<string, number[]>();

  constructor(names: string[]) {
    this.#names = names;
    this.plain = names.map(plainName);
    this.plain.forEach((name, field) =>
      this.#fields.get(name)?.push(field) ?? this.#fields.set(name, [field])
    );
  }

  /** The one field that has any of these plain names. */
  #find(...candidates: string[]): number | undefined {
    const fields = [...new Set(candidates)].flatMap((name) => this.#fields.get(name) ?? []);
    if (fields.length > 1) throw this.ambiguous(fields[0], fields[1]);
    return fields[0];
  }

  #pair(name: string, kind: AxisKind, lows: string[], highs: string[]): NamedAxis[] {
    const has = (candidate: string): boolean => this.#fields.has(candidate);
    if (!lows.some(has) || !highs.some(has)) return [];
    return [{ name, kind, low: this.#find(...lows)!, high: this.#find(...highs)! }];
  }

  endPairs(): NamedAxis[] {
    return this.plain.flatMap((name) =>
      ENDS.flatMap(([low, high]) =>
        axesAround(low, name).flatMap((axis) =>
          this.#pair(axis, "ends", [low + axis, axis + low], [high + axis, axis + high])
        )
      ).slice(0, 1)
    );
  }

  numberedCorners(): NamedAxis[] {
    return [..."xyzt"].flatMap((axis) => {
      const present = [0, 1, 2, 3].map((corner) => axis + corner).filter((name) =>
        this.#fields.has(name)
      );
      if (present.length > 2 && axis !== "t") {
        throw this.ambiguous(this.#find(present[0])!, this.#find(present[2])!);
      }
      if (present.length > 2) return [];
      return [0, 1].flatMap((corner) =>
        this.#pair(axis, "ends", [axis + corner], [axis + (corner + 1)])
      );
    });
  }

  sides(): NamedAxis[] {
    return SIDES.flatMap(([axis, low, high, kind]) => this.#pair(axis, kind, [low], [high]));
  }

  cornersWithSizes(others: NamedAxis[]): NamedAxis[] {
    const axes = SIZES.flatMap(([axis, corners, sizes]) => {
      const corner = corners.find((name) => this.#fields.has(name));
      return corner && !others.some(({ name }) => name === axis)
        ? this.#pair(axis, "size", [corner], sizes)
        : [];
    });
    if (axes.length === 0) return axes;
    for (const [axis, corners, sizes] of SIZES) {
      if ([...axes, ...others].some(({ name }) => name === axis)) continue;
      const corner = this.#find(axis), size = this.#find(sizes[0]);
      if (corner !== undefined) throw this.#lone(corner, sizes[0]);
      if (size !== undefined) throw this.#lone(size, corners[0]);
    }
    return axes;
  }

  /** An axis with one end is an error, never a dimension that is dropped. */
  refuseLoneEnds(axes: NamedAxis[]): void {
    const used = new Set(axes.flatMap(({ low, high }) => [low, high])),
      known = new Set(axes.map(({ name }) => name));
    this.plain.forEach((name, field) => {
      if (used.has(field)) return;
      const words = wordsOf(this.#names[field]);
      for (const pair of ENDS) {
        pair.forEach((end, which) => {
          const isOwnWord = words[0] === end || words.at(-1) === end;
          for (const axis of axesAround(end, name)) {
            if (!isOwnWord && !(WELL_KNOWN.test(axis) && (end.length > 2 || axis !== "t"))) {
              continue;
            }
            const position = name.startsWith(end)
              ? new RegExp(end, "i")
              : new RegExp(`${end}(?!.*${end})`, "i");
            throw this.#lone(field, this.#names[field].replace(position, pair[1 - which]));
          }
        });
      }
      const [, axis, corner] = /^([xyz])([012])$/.exec(name) ?? [];
      if (axis && !known.has(axis)) {
        throw this.#lone(field, axis + (corner === "1" ? (this.#fields.has("x0") ? 0 : 2) : 1));
      }
      for (const [axis, low, high] of SIDES) {
        const isWanted = !known.has(axis) && (known.has("x") || known.has("y"));
        if (isWanted && (name === low || name === high)) {
          throw this.#lone(field, name === low ? high : low);
        }
      }
    });
  }

  #lone(field: number, partner: string): InputError {
    return new InputError(
      `${quote(this.#names[field])} is one end of an axis, but there is no ${quote(partner)}; ` +
        "add it, or name the coordinate fields with --columns",
    );
  }

  ambiguous(first: number, second: number): InputError {
    return new InputError(
      `${quote(this.#names[first])} and ${quote(this.#names[second])} give the same axis twice; ` +
        "name the coordinate fields with --columns",
    );
  }
}

/** What is left of `name` when the word `end` is taken from its front or back. */
function axesAround(end: string, name: string): string[] {
  const axes = new Set<string>();
  if (name.startsWith(end)) axes.add(name.slice(end.length));
  if (name.endsWith(end)) axes.add(name.slice(0, -end.length));
  return [...axes];
}
