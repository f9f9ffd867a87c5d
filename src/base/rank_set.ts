const WORD_BITS = 5;
const IN_WORD = (1 << WORD_BITS) - 1;

/** A set of whole numbers below a bound. A bit on each level says that a word below it is not 0. */
export class RankSet {
  readonly #levels: Int32Array[] = [];

  constructor(bound: number) {
    do {
      bound = (bound >> WORD_BITS) + 1;
      this.#levels.push(new Int32Array(bound));
    } while (bound > 1);
  }

  has(rank: number): boolean {
    return (this.#levels[0][rank >> WORD_BITS] >> (rank & IN_WORD) & 1) === 1;
  }

  add(rank: number): void {
    for (let level = 0; level < this.#levels.length; level++, rank >>= WORD_BITS) {
      this.#levels[level][rank >> WORD_BITS] |= 1 << (rank & IN_WORD);
    }
  }

  delete(rank: number): void {
    for (let level = 0; level < this.#levels.length; level++, rank >>= WORD_BITS) {
      if ((this.#levels[level][rank >> WORD_BITS] &= ~(1 << (rank & IN_WORD))) !== 0) return;
    }
  }

  /** The greatest member that is at most `rank`, or -1. */
  upTo(rank: number): number {
    const levels = this.#levels;
    let level = 0;
    for (; rank >= 0; level++, rank = (rank >> WORD_BITS) - 1) {
      const bits = levels[level][rank >> WORD_BITS] << IN_WORD - (rank & IN_WORD);
      if (bits === 0) continue;
      rank -= Math.clz32(bits);
      while (level-- > 0) rank = (rank << WORD_BITS) + IN_WORD - Math.clz32(levels[level][rank]);
      return rank;
    }
    return -1;
  }

  /** The least member that is at least `rank`, or -1. */
  from(rank: number): number {
    const levels = this.#levels;
    for (let level = 0; level < levels.length; level++, rank = (rank >> WORD_BITS) + 1) {
      if (rank >> WORD_BITS >= levels[level].length) return -1;
      const bits = levels[level][rank >> WORD_BITS] >> (rank & IN_WORD);
      if (bits === 0) continue;
      rank += lowestBit(bits);
      while (level-- > 0) rank = (rank << WORD_BITS) + lowestBit(levels[level][rank]);
      return rank;
    }
    return -1;
  }
}

function lowestBit(bits: number): number {
  return IN_WORD - Math.clz32(bits & -bits);
}
