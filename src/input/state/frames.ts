// `--frame`: each group's window, from fields that are read as its labels are.
import { dropFirst, withCapacity } from "../../base/arrays.ts";
import { counted, quote } from "../../base/errors.ts";
import { DateOrder } from "../../kernels/scan/opcodes.ts";
import type { Mapping } from "../mapping/mapping.ts";
import { boundFault, boundIn, type Corner } from "../settings/corners.ts";
import { FileError } from "../settings/faults.ts";
import type { Notation } from "../values/numbers.ts";
import type { Label } from "../values/values.ts";
import type { CoordinateSystem } from "./coordinate_system.ts";
import type { Groups } from "./groups.ts";
import { LabelTable } from "./label_table.ts";
import { Labels, SPACING } from "./labels.ts";
import type { Clipping } from "./clipping.ts";

const ORIGIN: Corner = { seconds: 0, spelling: 0, kind: "number" };
const PLAIN: Notation = { mark: ".", dateOrder: DateOrder.unknown };
const IMAGE_FIELD = "image_id";

/** COCO's list of images. */
interface Images {
  /** Its numbers are their places. */
  ids: LabelTable;
  /** As they are written. */
  ownIds: Label[];
  /** Per field, their labels. */
  columns: Int32Array[];
  /** 1 for those that have a group. */
  isUsed: Uint8Array;
}

export class Frames {
  readonly fields: string[];
  readonly #parts: { groups: Groups; clipping: Clipping; space: CoordinateSystem };
  readonly #labels: Labels[];
  /** Per group, the numbers of its frame's labels. */
  #numbers = new Int32Array(0);
  #images?: Images;
  /** Per group, the number of the last list of images that it was looked up in, from 1. */
  #lookedUpIn = new Int32Array(0);
  #lists = 0;

  constructor(
    fields: (string | number)[],
    parts: { groups: Groups; clipping: Clipping; space: CoordinateSystem },
  ) {
    this.fields = fields.map(String);
    this.#parts = parts;
    this.#labels = fields.map(() => new Labels(SPACING));
  }

  labelsOf(field: number): Labels {
    return this.#labels[field];
  }

  forget(groups: number): void {
    dropFirst(this.#numbers, groups * this.fields.length);
    dropFirst(this.#lookedUpIn, groups);
  }

  /** Each image is its id, and the values of the frame's fields. */
  listImages(images: Label[][]): void {
    const ids = new LabelTable(false);
    const ownIds: Label[] = [];
    const columns = this.#labels.map(() => new Int32Array(images.length));
    for (const image of images) {
      const known = ids.values.length;
      const place = ids.numberOf(plainId(image[0]));
      ownIds[place] = image[0];
      for (let field = 0; field < columns.length; field++) {
        const number = this.#labels[field].numberOf(image[1 + field]);
        if (place < known && number !== columns[field][place]) {
          throw new FileError(
            `two "images" have the id ${quote(String(image[0]))} and different frames`,
          );
        }
        columns[field][place] = number;
      }
    }
    this.#lists++;
    this.#images = { ids, ownIds, columns, isUsed: new Uint8Array(images.length) };
  }

  /** Makes a group of each image that no record has named, if groups are images. */
  addUnusedImages(groupBy: (string | number)[]): void {
    const { groups } = this.#parts;
    const images = this.#images;
    if (!images || String(groupBy) !== IMAGE_FIELD) return;
    for (const [place, id] of images.ownIds.entries()) {
      if (images.isUsed[place]) continue;
      const group = groups.numberOf([Int32Array.of(groups.labelsOf(0).numberOf(id))], 0);
      this.#takeRow(group, images.columns, place, PLAIN);
    }
  }

  /**
   * Takes the frame that a row gives to its group. `columns` are per field the rows' labels, or
   * none if the records have no frame.
   */
  take(group: number, columns: Int32Array[], row: number, mapping: Mapping): void {
    if (columns.length > 0) this.#takeRow(group, columns, row, mapping);
    else if (!this.#parts.clipping.has(group) || this.#hasNewImage(group, mapping)) {
      this.#lookUp(group, mapping);
    }
  }

  #takeRow(group: number, columns: Int32Array[], row: number, notation: Notation): void {
    if (!this.#parts.clipping.has(group)) return this.#set(group, columns, row, notation);
    for (let field = 0; field < columns.length; field++) {
      const known = this.#numbers[group * columns.length + field];
      const own = columns[field][row];
      if (known !== own) this.#compare(group, field, [known, own], notation);
    }
  }

  /** Whether a later document lists the group's image again, perhaps with another frame. */
  #hasNewImage(group: number, mapping: Mapping): boolean {
    if (!this.#images || this.#lookedUpIn[group] === this.#lists) return false;
    this.#lookedUpIn = withCapacity(this.#lookedUpIn, group + 1);
    this.#lookedUpIn[group] = this.#lists;
    const id = this.#imageIdOf(group, mapping);
    return id !== undefined && this.#images.ids.has(id);
  }

  /** Nothing unless the image is among the group fields. */
  #imageIdOf(group: number, { groups }: Mapping): Label | undefined {
    const field = groups.findIndex(({ name }) => name === IMAGE_FIELD);
    const labels = this.#parts.groups.values[group]!;
    return field < 0 ? undefined : plainId(Array.isArray(labels) ? labels[field] : labels);
  }

  #lookUp(group: number, mapping: Mapping): void {
    const images = this.#images;
    if (!images) throw new FileError(mapping.lackOfFrame!);
    const id = this.#imageIdOf(group, mapping);
    if (id === undefined) {
      throw new FileError(`each image has its own --frame; give --group-by ${IMAGE_FIELD}`);
    }

    if (!images.ids.has(id)) {
      throw new FileError(
        `"images" has no id ${quote(String(id))}, so it has no --frame; add it`,
      );
    }
    const place = images.ids.numberOf(id);
    images.isUsed[place] = 1;
    this.#takeRow(group, images.columns, place, PLAIN);
  }

  #set(group: number, columns: Int32Array[], row: number, notation: Notation): void {
    const { clipping, space } = this.#parts;
    // Without any box, the fields are taken for sizes.
    const first = space.first.kinds.length > 0
      ? space.first
      : { ...space.first, kinds: columns.map(() => ORIGIN.kind) };
    const { length } = columns;
    this.#numbers = withCapacity(this.#numbers, (group + 1) * length);
    const ends = columns.map((numbers, field) => {
      this.#numbers[group * length + field] = numbers[row];
      return this.#cornerOf(group, field, numbers[row], notation);
    });
    const subject = (): string => this.#subjectOf(group);
    const dimensions = first.kinds.length;
    if (length === 2 * dimensions) return clipping.set(group, ends, first, subject);
    if (
      length !== dimensions || first.kinds.some((kind) => kind !== "number" && kind !== "clock")
    ) {
      throw new FileError(
        `--frame has ${counted(length, "field")} and the boxes ${
          counted(dimensions, "axis", "axes")
        }; ` +
          "give all mins and then all maxes, or a size for each axis that has no dates",
      );
    }
    const corners = [...ends.map(() => ORIGIN), ...ends];
    clipping.set(group, corners, { kinds: first.kinds, taken: 0, added: 0 }, subject);
  }

  #cornerOf(group: number, field: number, number: number, { mark, dateOrder }: Notation): Corner {
    const label = this.#labels[field].values[number];
    const corner = typeof label === "number"
      ? { ...ORIGIN, seconds: label }
      : boundIn(String(label), dateOrder, mark);
    const mustBeWhole = this.#parts.space.first.areWhole;
    if ((mustBeWhole ? Number.isSafeInteger : Number.isFinite)(corner.seconds)) return corner;
    const wanted = mustBeWhole ? "integers" : "numbers or times";
    throw new FileError(
      `${this.#subjectOf(group)} needs ${wanted}, ${boundFault(String(label), dateOrder)}`,
      { field: this.fields[field] },
    );
  }

  /** Two spellings may be one number. */
  #compare(group: number, field: number, numbers: number[], notation: Notation): void {
    const [known, own] = numbers.map((number) => this.#cornerOf(group, field, number, notation));
    if (known.seconds === own.seconds) return;
    const values = numbers.map((number) => quote(String(this.#labels[field].values[number])));
    throw new FileError(
      `${this.#subjectOf(group)} has both ${values.join(" and ")}; ` +
        "--group-by must keep different frames apart",
      { field: this.fields[field] },
    );
  }

  #subjectOf(group: number): string {
    const value = this.#parts.groups.values[group];
    return value === undefined ? "the --frame" : `the --frame of ${quote(String(value))}`;
  }
}

/** A table has as text the id that COCO has as a number. */
function plainId(id: Label): Label {
  return typeof id === "string" && String(Number(id)) === id ? Number(id) : id;
}
