// A line sweeps each strip from the left. Each maximal run of covered cells on it, or of uncovered
// ones, is a rectangle for as long as it stays the same: O((n + pieces) log n).
import type { Work } from "../../base/work.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import { StripSides } from "../exact/strip_sides.ts";
import { SIDES_PER_PAUSE, stripsOf } from "../exact/strips.ts";
import { ListedRuns } from "./listed_runs.ts";
import { type Runs, Seam } from "./seam.ts";
import type { Sink } from "./sink.ts";
import { TreeRuns } from "./tree_runs.ts";

/** Its arrays are used again, because a job may have a million small unions. */
export class RectanglePieces {
  readonly #sink: Sink;
  readonly #seam: Seam;
  readonly #sides = new StripSides();
  readonly #shallow: Runs;
  readonly #deep: Runs;

  constructor(sink: Sink, wantsCovered: boolean) {
    this.#sink = sink;
    this.#seam = new Seam(sink);
    this.#shallow = new ListedRuns(this.#seam, wantsCovered);
    this.#deep = new TreeRuns(this.#seam, wantsCovered);
  }

  /** `region` holds all the boxes. */
  *find(boxes: Boxes, region: Float64Array): Work<void> {
    for (const strip of stripsOf(boxes, region)) {
      const sides = this.#sides.load(boxes.coords, strip);
      const runs = sides.isShallow ? this.#shallow : this.#deep;
      const total = 2 * strip.count;
      this.#seam.begin(strip.bottom, strip.top < region[3] ? strip.top : Infinity);
      runs.begin(sides, region[0]);
      for (let done = 0; done < total;) {
        done = this.#advance(runs, done, Math.min(total, done + SIDES_PER_PAUSE));
        if (!strip.members && !this.#sink.isFull) continue;
        yield { phase: "exact", done: strip.done + strip.share * done / total, total: 1 };
      }
      runs.end(region[2]);
      this.#seam.end();
    }
  }

  /** Passes the sides from `start` up to `end`, or until the sink is full. Returns the next. */
  #advance(runs: Runs, start: number, end: number): number {
    const sink = this.#sink;
    do runs.pass(start++); while (start < end && !sink.isFull);
    return start;
  }
}
