/** All that a double tells apart. */
const MAX_DIGITS = 16;

export interface Tick {
  pixel: number;
  label: string;
}

/** Maps one axis of the data to pixels. */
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
    // A range of doubles may be too wide for a double; its half is not.
    const scale = this.#greatest - this.#least < Infinity ? 1 : 0.5;
    const least = scale * this.#least;
    const share = (scale * x - least) / (scale * this.#greatest - least);
    return this.#from + share * (this.#to - this.#from);
  }

  /** At most about `maxTicks` round values, each with a label that tells it from its neighbours. */
  ticks(maxTicks: number): Tick[] {
    const values = roundValues(this.#least, this.#greatest, maxTicks);
    return values.map((x) => ({ pixel: this.pixel(x), label: shortest(x) }));
  }
}

function roundValues(least: number, greatest: number, maxTicks: number): number[] {
  const roughStep = greatest / maxTicks - least / maxTicks;
  const power = Number(`1e${Math.floor(Math.log10(roughStep))}`);
  const step = power * ([1, 2, 5].find((factor) => factor * power >= roughStep) ?? 10);
  const digits = Math.ceil(Math.log10(Math.max(-least, greatest) / step)) + 2;
  if (!(digits <= MAX_DIGITS)) return [least, greatest];
  const first = Math.ceil(least / step);
  const values = Array.from({ length: maxTicks + 1 }, (_, i) => {
    return Number(((first + i) * step).toPrecision(Math.max(1, digits)));
  });
  return values.filter((x) => x >= least && x <= greatest);
}

function shortest(x: number): string {
  return x.toExponential().length + 2 < String(x).length ? x.toExponential() : String(x);
}
