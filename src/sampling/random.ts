import alea from "seedrandom/lib/alea.js";

/**
 * Seeded random numbers. `seedrandom` turns the text into a state, and sfc32 steps it: a 53-bit
 * double from `seedrandom` itself costs several times as much as locating a point.
 */
export class Random {
  readonly #state = new Int32Array(4);
  readonly #buffer = new Float64Array(64);
  #used = 64;

  /** Each `purpose` gives a stream of its own from the same seed. */
  constructor(seed: string, ...purpose: (string | number)[]) {
    const seeder: { int32(): number } = alea(JSON.stringify([seed, ...purpose]));
    for (let word = 0; word < 4; word++) this.#state[word] = seeder.int32();
    this.fill(this.#buffer, 8);
  }

  /** Writes `count` doubles that are uniform in [0, 1), with 53 random bits each. */
  fill(target: Float64Array, count: number): void {
    const state = this.#state;
    let a = state[0];
    let b = state[1];
    let c = state[2];
    let counter = state[3];
    for (let i = 0; i < count; i++) {
      const high = (a + b | 0) + counter | 0;
      a = b ^ b >>> 9;
      b = c + (c << 3) | 0;
      c = (c << 21 | c >>> 11) + high | 0;
      const low = (a + b | 0) + (counter + 1 | 0) | 0;
      a = b ^ b >>> 9;
      b = c + (c << 3) | 0;
      c = (c << 21 | c >>> 11) + low | 0;
      counter = counter + 2 | 0;
      target[i] = ((high >>> 5) * 2 ** 26 + (low >>> 6)) * 2 ** -53;
    }
    state[0] = a;
    state[1] = b;
    state[2] = c;
    state[3] = counter;
  }

  /** A double that is uniform in [0, 1). */
  next(): number {
    if (this.#used === this.#buffer.length) {
      this.fill(this.#buffer, this.#buffer.length);
      this.#used = 0;
    }
    return this.#buffer[this.#used++];
  }

  /** The gap between two arrivals of a Poisson process of rate 1. */
  exponential(): number {
    return -Math.log(1 - this.next());
  }
}

/** A seed for a run that was given none. */
export function freshSeed(): string {
  return Array.from(
    crypto.getRandomValues(new Uint8Array(8)),
    (byte) => byte.toString(16).padStart(2, "0"),
  ).join("");
}
