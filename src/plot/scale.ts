/** Maps one axis of the data to pixels. Halves throughout: a range of doubles may be too wide for a double. */
export class Scale {
  readonly #least: number;
  readonly #greatest: number;
  readonly #from: number;
  readonly #to: number;

  constructor([least, greatest]: [number, number], [from, to]: [number, number]) {
    this.#least = least;
    this.#greatest = greatest;
    this.#from = from;
    this.#to = to;
  }

  pixel(x: number): number {
    const span = this.#greatest - this.#least;
    const share = span < Infinity
      ? (x - this.#least) / span
      : (x / 2 - this.#least / 2) / (this.#greatest / 2 - this.#least / 2);
    return this.#from + share * (this.#to - this.#from);
  }

  /** At most about `most` round values, each with a label that tells it from its neighbours. */
  ticks(most: number): { pixel: number; label: string }[] {
    const least = this.#least, greatest = this.#greatest, rough = greatest / most - least / most;
    const power = Number(`1e${Math.floor(Math.log10(rough))}`);
    const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10),
      first = Math.ceil(least / step);
    const digits = Math.ceil(Math.log10(Math.max(-least, greatest) / step)) + 2;
    const values = digits <= 16
      ? Array.from(
        { length: most + 1 },
        (_, i) => +((first + i) * step).toPrecision(Math.max(1, digits)),
      )
      : [least, greatest];
    return values.filter((x) => x >= least && x <= greatest).map((x) => ({
      pixel: this.pixel(x),
      label: shortest(x),
    }));
  }
}

function shortest(x: number): string {
  return x.toExponential().length + 2 < String(x).length ? x.toExponential() : String(x);
}
