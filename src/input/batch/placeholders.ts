import { quote } from "../../base/errors.ts";
import { SECONDS_A_DAY } from "../../kernels/scan/opcodes.ts";
import type { FirstBox } from "../mapping/first_box.ts";
import type { Corners } from "../settings/corners.ts";
import { doubt, type Note } from "../settings/note.ts";
import { timeText } from "../values/time_text.ts";
import { isPlaceholderDay, LAST_SECOND, type ValueKind } from "../values/times.ts";
import type { Batch } from "./batch.ts";

/** A placeholder is far from the other times if it lies this many seconds from them: a year. */
const MIN_DISTANCE = 365 * SECONDS_A_DAY;
/** And at least this share of their whole span. */
const MIN_SPAN_SHARE = 1 / 2;

/** A file has one or two placeholders. More are real times of such a day. */
const MAX_KEPT = 16;

/** The times on one axis: the range of those that are real, and the placeholders. */
interface Times {
  least: number;
  greatest: number;
  /** By its value, 0 for a start and 1 for an end. */
  placeholders: Map<number, number>;
}

/** Looks for a time that stands for "none", such as year 1, and makes a box of centuries. */
export class Placeholders {
  readonly #axes: Times[] = [];

  /** `bounds` are those of the batch, unless its coordinates are whole numbers on chromosomes. */
  add({ coords, count, dimensions }: Batch, kinds: ValueKind[], bounds: Float64Array): void {
    for (const [axis, kind] of kinds.entries()) {
      if (kind === "number" || kind === "clock") continue;
      const times = this.#axes[axis] ??= {
        least: Infinity,
        greatest: -Infinity,
        placeholders: new Map(),
      };
      const scale = kind === "day" ? SECONDS_A_DAY : 1;
      // A placeholder that is far from all others is the first or the last time of its batch.
      const ends = [bounds[axis], bounds[dimensions + axis]].map((end) => scale * end);
      if (!ends.some(isPlaceholderDay)) {
        ends.forEach((end) => widen(times, end));
        continue;
      }
      for (let at = axis; at < 2 * dimensions * count; at += 2 * dimensions) {
        // A flat box cannot change the answer.
        for (let side = 0; side < 2 && coords[at] < coords[at + dimensions]; side++) {
          const time = scale * coords[at + side * dimensions];
          if (!isPlaceholderDay(time)) widen(times, time);
          else if (times.placeholders.size < MAX_KEPT) times.placeholders.set(time, side);
        }
      }
    }
  }

  /** The `corners` of a window are the user's own, and no placeholders. */
  doubtAbout({ axes, kinds }: FirstBox, corners: Corners = []): Note | undefined {
    for (const [axis, times] of this.#axes.entries()) {
      for (const [time, side] of times?.placeholders ?? []) {
        const { least, greatest } = times;
        const distance = Math.max(least - time, time - greatest);
        const isFar = distance > Math.max(MIN_DISTANCE, MIN_SPAN_SHARE * (greatest - least));
        const isCorner = corners.some(({ seconds }) => Math.abs(seconds - time) <= SECONDS_A_DAY);
        if (!isFar || distance === Infinity || isCorner) continue;
        const { name } = side === 0 ? axes[axis].low : axes[axis].high!;
        const shown = timeText(
          Math.min(time, LAST_SECOND),
          kinds[axis] === "zoned" ? "zoned" : "local",
        );
        const text =
          `${quote(name)} has the time ${shown}, far from all others, which may stand for ` +
          '"none"; --where leaves such records out, and --within clips them';
        return doubt("placeholder", text);
      }
    }
    return undefined;
  }
}

function widen(times: Times, time: number): void {
  times.least = Math.min(times.least, time);
  times.greatest = Math.max(times.greatest, time);
}
