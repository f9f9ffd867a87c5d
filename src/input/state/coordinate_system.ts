import { InputError, quote } from "../../base/errors.ts";
import type { FirstBox } from "../mapping/first_box.ts";
import type { Axis, Unit } from "../mapping/mapping.ts";
import { FileError } from "../settings/faults.ts";
import { doubt, type Note } from "../settings/note.ts";
import type { Crs } from "../values/crs.ts";

const NONE: FirstBox = {
  axes: [],
  kinds: [],
  isLayered: false,
  hasChromosomeLayers: false,
  groupTitles: [],
  extraTitles: [],
  hasChromosomes: false,
  hasLabel: false,
  isYDown: false,
  groupFields: 0,
  chromosomeField: -1,
  taken: 0,
  added: 0,
  areWhole: false,
};
const MAX_DEGREES = { longitude: 360, latitude: 90 };

/** The axes that all boxes of a job share. */
export class CoordinateSystem {
  #first = NONE;
  #isInDegrees = true;
  #reference?: number[];
  #crs?: Crs;

  get first(): Readonly<FirstBox> {
    return this.#first;
  }

  get unit(): Unit | undefined {
    const { unit } = this.#first;
    return unit === "deg2" && !(this.#isInDegrees && this.#crs?.isInDegrees !== false)
      ? undefined
      : unit;
  }

  get crs(): Crs | undefined {
    return this.#crs;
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

  /**
   * Takes a file's reference system. Throws if it does not suit the job, or gives the doubt about
   * it.
   */
  declareCrs(crs: Crs, isOnGlobe: boolean): Note | undefined {
    const remedy = "reproject first, as with ogr2ogr -t_srs EPSG:4326";
    if (isOnGlobe && !crs.isInDegrees) {
      throw new FileError(
        `--globe needs longitudes and latitudes in degrees, but the file declares ${crs.name}; ` +
          `drop --globe to measure in its own unit, or ${remedy}`,
      );
    }
    const known = this.#crs ?? crs;
    if (known.isImplied || !this.#crs) this.#crs = crs;
    if (known.id === crs.id) return undefined;
    if (!known.isImplied && !crs.isImplied) {
      const other = known.name === crs.name ? "another of the same name" : crs.name;
      throw new FileError(`the reference system changes from ${known.name} to ${other}; ${remedy}`);
    }
    const text =
      `some boxes are in ${this.#crs.name}, and others in GeoJSON without a "crs", which ` +
      `means degrees of WGS 84; if they do differ, ${remedy}`;
    return doubt("crs", text);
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
    const maximum = this.#first.axes.map(({ role }) => MAX_DEGREES[role as "latitude"]);
    if (bounds.some((end, slot) => Math.abs(end) > maximum[slot % 2])) this.#isInDegrees = false;
  }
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
