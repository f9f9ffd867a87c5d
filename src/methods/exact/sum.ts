/** A compensated (Neumaier) sum, whose error does not grow with the number of terms. */
export class Sum {
  #rounded = 0;
  #lost = 0;

  add(term: number): void {
    this.#lost += lostIn(this.#rounded, term);
    this.#rounded += term;
  }

  get value(): number {
    return this.#rounded + this.#lost;
  }

  /** Subtracts it from a larger sum, without first rounding it. */
  takeFrom(whole: Sum): void {
    whole.add(-this.#rounded);
    whole.add(-this.#lost);
  }

  copy(): Sum {
    const copy = new Sum();
    copy.#rounded = this.#rounded;
    copy.#lost = this.#lost;
    return copy;
  }
}

/** Many such sums, side by side. */
export class Sums {
  readonly #rounded: Float64Array;
  readonly #lost: Float64Array;

  constructor(count: number) {
    this.#rounded = new Float64Array(count);
    this.#lost = new Float64Array(count);
  }

  add(index: number, term: number): void {
    const sum = this.#rounded[index];
    const lost = lostIn(sum, term);
    // A page that is never written costs nothing.
    if (lost !== 0) this.#lost[index] += lost;
    this.#rounded[index] = sum + term;
  }

  /** It ends the adding. */
  get values(): Float64Array {
    const values = this.#rounded;
    for (let i = 0; i < values.length; i++) values[i] += this.#lost[i];
    return values;
  }
}

export function lostIn(sum: number, term: number): number {
  const next = sum + term;
  return Math.abs(sum) >= Math.abs(term) ? sum - next + term : term - next + sum;
}
