/** A compensated (Neumaier) sum, whose error does not grow with the number of terms. */
export class Sum {
  #rounded = 0;
  #lost = 0;

  add(term: number): void {
    const sum = this.#rounded;
    const next = sum + term;
    this.#lost += Math.abs(sum) >= Math.abs(term) ? sum - next + term : term - next + sum;
    this.#rounded = next;
  }

  get value(): number {
    return this.#rounded + this.#lost;
  }
}
