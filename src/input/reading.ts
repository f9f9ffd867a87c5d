import { InputError, LimitError, type Place, placed, quote } from "../base/errors.ts";
import type { GroupUse } from "../geometry/box_store.ts";
import type { Boxes } from "../geometry/boxes.ts";
import type { Crew } from "../threads/crew.ts";
import type { Axis } from "./fields/selection.ts";
import { Groups } from "./groups.ts";
import type { InputOptions, Layout } from "./options.ts";

/** Valid half-open boxes, flat ones too. The arrays are used again once the next batch is asked for. */
export interface Batch extends Boxes {
  /** Per box, the number of its group; left out if there are no groups. */
  groupOf?: Int32Array;
}

/** How one file was read, for `--stats`. */
export interface FileReport {
  file?: string;
  format: string;
  encoding: string;
  /** Such as the separator. */
  details: string[];
  axes?: Axis[];
}

const SKIPS_SHOWN = 5;

/** What the files of one job share while they are read. */
export class Reading {
  readonly options: InputOptions;
  readonly crew?: Crew;
  readonly groups: Groups = new Groups((note) => this.note(note));
  readonly reports: FileReport[] = [];
  grouping: GroupUse;
  /** The axes of the first box, which all others must match. */
  axes: Axis[] = [];
  boxes = 0;
  skipped = 0;
  /** The name of the file being read. */
  file?: string;
  /** The order that this file's unnamed numbers were found to have. */
  guessedLayout?: Layout;

  constructor(options: InputOptions, crew?: Crew) {
    this.options = options;
    this.crew = crew;
    this.grouping = options.groupBy === undefined ? "none" : "results";
  }

  note(text: string, line?: number): void {
    this.options.onNote?.(placed(text, { file: this.file, line }));
  }

  /** `error` with the file and line added to its place. */
  located(error: unknown, line?: number): unknown {
    const place: Place = { file: this.file, line };
    if (error instanceof InputError) {
      const known = Object.entries({ ...place, ...error.place }).filter(([, value]) =>
        value !== undefined
      );
      return new InputError(error.reason, Object.fromEntries(known));
    }
    return error instanceof LimitError && line
      ? new LimitError(placed(error.message, place))
      : error;
  }

  /** Throws a bad record's error, or counts it if such records are to be skipped. */
  reject(error: unknown, line: number): void {
    if (!(error instanceof InputError) || this.options.onError !== "skip") {
      throw this.located(error, line);
    }
    if (++this.skipped > SKIPS_SHOWN) return;
    const reason = error.reason.replace(/;[^;]*--on-error skip$/, "");
    this.options.onNote?.(`skipped ${placed(reason, { file: this.file, line, ...error.place })}`);
  }

  /** Settles what a file's groups are for, which must agree with the files before it. */
  groupAs(grouping: GroupUse): void {
    if (this.boxes > 0 && grouping !== this.grouping) {
      throw new InputError(
        "BED files and point sets form no union with other formats; measure them apart",
      );
    }
    this.grouping = grouping;
  }

  /** `axes` in the order of the first box's. Axes are matched by name, or by position if their names say no more. */
  align(axes: Axis[]): Axis[] {
    const report = this.reports.at(-1);
    if (this.boxes === 0) this.axes = axes;
    if (axes.length !== this.axes.length) {
      throw new InputError(
        `the dimension changes from ${this.axes.length} to ${axes.length}; measure these boxes apart`,
      );
    }
    if (axes.some(({ name }, i) => name !== this.axes[i].name)) {
      const byName = new Map(axes.map((axis) => [axis.name, axis])),
        ordered = this.axes.map(({ name }) => byName.get(name));
      const agree = String(axisKeys(axes)) === String(axisKeys(this.axes));
      const names = (axes: Axis[]): string => quote(axes.map(({ name }) => name).join(","));
      if (!ordered.includes(undefined)) axes = ordered as Axis[];
      else if (!agree) {
        throw new InputError(
          `the axes change from ${names(this.axes)} to ${names(axes)}; give them the same names`,
        );
      }
    }
    if (report && (this.boxes === 0 || !report.axes)) report.axes = axes;
    return axes;
  }
}

/** The axes' names, with those that only tell a position (x, y, z, numbers, a bare start) replaced by that position. */
export function axisKeys(axes: Axis[]): string[] {
  return axes.map(({ name }, i) =>
    ["xyz"[i], String(i), String(i + 1), "", "start"].includes(name) ? String(i) : name
  );
}
