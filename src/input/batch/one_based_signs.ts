import { flagsOf } from "../../base/flags.ts";
import type { FirstBox } from "../mapping/first_box.ts";
import { doubt, type Note } from "../settings/note.ts";
import type { Batch } from "./batch.ts";

/** So many first intervals are looked at. */
const MAX_JUDGED = 1000;
/** By chance, few intervals begin just one after another's end, and as many at its very end. */
const MIN_APART_SHARE = 1 / 4;
const MAX_ABUTTING_PER_APART = 1 / 10;
/** Half-open data has an empty interval only here and there, as for an insertion. */
const MIN_EMPTY_SHARE = 1 / 10;

/** Looks for signs that ranges of whole numbers, which are read as half-open, include both ends. */
export class OneBasedSigns {
  readonly #intervals: { track: string; start: number; end: number }[] = [];
  #areBases = false;

  add({ coords, count, groupOf, layerOf }: Batch, first: FirstBox): void {
    const { axes, kinds, taken, added } = first;
    const areHalfOpen = axes.length === 1 && kinds[0] === "number" && taken + added === 0;
    if (!areHalfOpen || axes[0].kind !== "ends") return;
    this.#areBases = first.hasChromosomes && first.areWhole;
    for (let box = 0; box < count && this.#intervals.length < MAX_JUDGED; box++) {
      const track = `${groupOf?.[box]} ${layerOf?.[box]}`;
      this.#intervals.push({ track, start: coords[2 * box], end: coords[2 * box + 1] });
    }
  }

  get doubt(): Note | undefined {
    const sign = this.#sign;
    const other = this.#areBases ? { oneBased: true } : { discrete: true };
    const text = `${sign}, but they are read as half-open; ${flagsOf(other)} includes both ends`;
    return sign ? doubt("one-based", text, { others: [other] }) : undefined;
  }

  get #sign(): string | undefined {
    const all = this.#intervals;
    const solid = all.filter(({ start, end }) => start < end);
    // Nothing that counts from 1 has a 0. Intervals that are all empty have their own doubt.
    if (solid.length === 0 || (this.#areBases && all.some(({ start }) => start === 0))) {
      return undefined;
    }
    if (all.some(({ start, end }) => start % 1 !== 0 || end % 1 !== 0)) return undefined;
    const ends = new Set(solid.map(({ track, end }) => `${track} ${end}`));
    const following = (gap: number): number =>
      all.filter(({ track, start }) => ends.has(`${track} ${start - gap}`)).length;
    const apart = following(1);
    // Off chromosomes nothing else speaks for closed ranges, so most of them must be one apart.
    const minApart = this.#areBases ? MIN_APART_SHARE * all.length : (all.length + 1) / 2;
    if (apart >= minApart && following(0) <= MAX_ABUTTING_PER_APART * apart) {
      return "intervals begin one after their neighbour's end";
    }
    const empty = all.length - solid.length;
    return this.#areBases && empty > 1 && empty >= MIN_EMPTY_SHARE * all.length
      ? "many intervals end where they begin"
      : undefined;
  }
}
