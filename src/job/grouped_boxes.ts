import { type Buckets, bucketsOf, gatherRows, withCapacity } from "../base/arrays.ts";
import type { BoxStore } from "../geometry/box_store.ts";
import type { ClassifiedBoxes } from "../geometry/boxes.ts";
import { PlainSurvey } from "../geometry/plain_survey.ts";
import type { Groups } from "../input/state/groups.ts";
import { Random } from "../sampling/random.ts";

/**
 * Progress is reported once for this many unions, because a report costs more than a tiny group.
 */
export const UNIONS_PER_PAUSE = 1024;

/**
 * The boxes of a store, union by union. A union is its number, so that a million cost no objects.
 */
export class GroupedBoxes {
  readonly count: number;
  readonly boxes: ClassifiedBoxes;
  /** The numbers of each group's boxes; left out if there is one union. */
  readonly groups?: Buckets;
  readonly #classes: number;
  /** Per class, the last union that was seen to have it. */
  readonly #lastSeenIn: Int32Array;
  readonly #scratch: Required<ClassifiedBoxes>;

  /**
   * Of the `groups` that the store has, only the first `count` are taken. A lone group is measured
   * as all boxes are, unless it `isAlwaysGrouped`.
   */
  constructor(
    store: BoxStore,
    groups?: number,
    count: number = groups ?? 1,
    isAlwaysGrouped: boolean = false,
  ) {
    const { boxes } = store;
    this.count = count;
    this.boxes = boxes;
    if (groups !== undefined && (groups !== 1 || isAlwaysGrouped)) {
      const { order, starts } = bucketsOf(store.groupOf, groups);
      this.groups = {
        order: order.subarray(0, starts[count]),
        starts: starts.subarray(0, count + 1),
      };
    }
    this.#classes = store.classes;
    this.#lastSeenIn = new Int32Array(this.groups ? store.classes : 0).fill(-1);
    const plainSurvey = new PlainSurvey(boxes.dimensions);
    this.#scratch = {
      ...boxes,
      coords: new Float64Array(0),
      classOf: new Int32Array(0),
      plainSurvey,
    };
  }

  /** Its solid boxes. */
  sizeOf(union: number): number {
    const starts = this.groups?.starts;
    return starts ? starts[union + 1] - starts[union] : this.boxes.count;
  }

  /** For a group, their numbers among all boxes. */
  membersOf(union: number): Int32Array | undefined {
    return this.groups?.order.subarray(this.groups.starts[union], this.groups.starts[union + 1]);
  }

  /** They are valid until those of another union are asked for. */
  boxesOf(union: number): ClassifiedBoxes {
    const all = this.boxes;
    const count = this.sizeOf(union);
    // One point set is a group too, and needs no copy.
    if (count === all.count) return all;
    const scratch = this.#scratch;
    const members = this.membersOf(union)!;
    scratch.count = count;
    scratch.coords = withCapacity(scratch.coords, 2 * all.dimensions * count);
    scratch.classOf = withCapacity(scratch.classOf, count);
    gatherRows(all.coords, 2 * all.dimensions, members, scratch.coords);
    for (let i = 0; i < count; i++) scratch.classOf[i] = all.classOf[members[i]];
    scratch.plainSurvey.clear().add(scratch.coords, 0, count);
    return scratch;
  }

  /** May be asked only once for each union. */
  classesOf(union: number): number {
    if (!this.groups) return this.#classes;
    const { order, starts } = this.groups;
    let classes = 0;
    for (let i = starts[union]; i < starts[union + 1]; i++) {
      const shape = this.boxes.classOf[order[i]];
      classes += +(this.#lastSeenIn[shape] !== union);
      this.#lastSeenIn[shape] = union;
    }
    return classes;
  }
}

/** A union's own random numbers, which do not depend on the other unions. */
export function randomOf(
  union: number,
  { values, files }: Groups,
  seed: string,
  purpose: string,
): Random {
  const [group, file] = [values.at(union), files.at(union)];
  return new Random(
    seed,
    purpose,
    JSON.stringify(file === undefined ? group : [file, group]) ?? "",
  );
}
