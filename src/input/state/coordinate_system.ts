import { InputError, quote } from "../../base/errors.ts";
import { type Axis, isLayered, type Mapping, type Unit } from "../mapping/mapping.ts";
import { volumeUnitOf } from "../mapping/slots.ts";
import { isSameField } from "../records/field.ts";
import { inOwnTerms } from "../values/time_text.ts";
import type { ValueKind } from "../values/times.ts";

/** What the first box fixes. All others must match. */
export interface FirstBox {
  axes: Axis[];
  kinds: ValueKind[];
  /** Whether chromosomes are a further axis. */
  isLayered: boolean;
  groupFields: number;
  /** The place of the chromosome among those, or -1. */
  chromosomeField: number;
  unit?: Unit;
  /** What was taken from each min and added to each max, to make the boxes half-open. */
  taken: number;
  added: number;
  areWhole: boolean;
}

export function firstBoxOf(
  mapping: Mapping,
  { kinds, box, groupFields }: Pick<FirstBox, "kinds" | "groupFields"> & { box: Float64Array },
): FirstBox {
  const { axes, rules, groups, chromosome } = mapping;
  return {
    axes,
    kinds,
    isLayered: isLayered(mapping),
    groupFields,
    chromosomeField: groups.findIndex((ref) => chromosome && isSameField(ref, chromosome)),
    unit: rules.reference.length > 0 ? undefined : volumeUnitOf(mapping, kinds, box),
    taken: Number(rules.oneBased),
    added: Number(rules.closed),
    areWhole: rules.integers ?? false,
  };
}

/** How the input writes and counts the ends of a side. */
export type Counting = Pick<FirstBox, "kinds" | "taken" | "added">;

/** Corners as the input would write them. */
export interface OwnCorners {
  min: (number | string)[];
  max: (number | string)[];
}

const NONE: FirstBox = {
  axes: [],
  kinds: [],
  isLayered: false,
  groupFields: 0,
  chromosomeField: -1,
  taken: 0,
  added: 0,
  areWhole: false,
};
const MOST_DEGREES = { longitude: 360, latitude: 90 };

/** The axes that all boxes of a job share. */
export class CoordinateSystem {
  #first = NONE;
  #isInDegrees = true;
  #reference?: number[];

  get first(): Readonly<FirstBox> {
    return this.#first;
  }

  get unit(): Unit | undefined {
    return this.#isInDegrees ? this.#first.unit : undefined;
  }

  /** The reference that `"auto"` found. */
  get reference(): number[] | undefined {
    return this.#reference;
  }

  fix(first: FirstBox): void {
    this.#first = first;
  }

  fixReference(reference: number[]): void {
    this.#reference = reference;
  }

  /** Per axis of the first box, its place among `axes`. They are matched by name, if names tell. */
  orderOf(axes: Axis[]): number[] {
    const own = this.#first.axes;
    const inPlace = axes.map((_, place) => place);
    if (own.length === 0) return inPlace;
    if (axes.length !== own.length) {
      throw new InputError(
        `the dimension changes from ${own.length} to ${axes.length}; measure these boxes apart`,
      );
    }
    const places = new Map(axes.map(({ name }, place) => [name, place]));
    const order = own.map(({ name }) => places.get(name) ?? -1);
    if (!order.includes(-1)) return order;
    if (String(axisKeys(axes)) === String(axisKeys(own))) return inPlace;
    const [before, now] = [own, axes].map((all) => quote(all.map(({ name }) => name).join()));
    throw new InputError(`the axes change from ${before} to ${now}; give them the same names`);
  }

  /** Projected maps have the same names and formats, and only their numbers tell. */
  checkDegrees(bounds: Float64Array): void {
    if (this.unit !== "deg2") return;
    const most = this.#first.axes.map(({ role }) => MOST_DEGREES[role as "latitude"]);
    if (bounds.some((end, slot) => Math.abs(end) > most[slot % 2])) this.#isInDegrees = false;
  }
}

/** Of the half-open box at `coords[at]`. */
export function ownCorners(
  coords: ArrayLike<number>,
  at: number,
  { kinds, taken, added }: Counting,
): OwnCorners {
  return {
    min: kinds.map((kind, axis) => inOwnTerms(coords[at + axis] + taken, kind)),
    max: kinds.map((kind, axis) => inOwnTerms(coords[at + kinds.length + axis] - added, kind)),
  };
}

/**
 * The axes' names. One that only tells a position (x, y, z, a number, a bare start) becomes that.
 */
export function axisKeys(axes: Axis[]): string[] {
  return axes.map(({ name }, i) => {
    const isPositional = ["xyz"[i], String(i), String(i + 1), "", "start"].includes(name);
    return isPositional ? String(i) : name;
  });
}
