/** What became of the input's lines, but for the bad records. */
export class Counts {
  #boxes = 0;
  #filtered = 0;
  #comments = 0;
  #sets = 0;
  #recordsOfA = Infinity;

  /** The records that became boxes. */
  get boxes(): number {
    return this.#boxes;
  }

  /** The records that `where` left out. */
  get filtered(): number {
    return this.#filtered;
  }

  get comments(): number {
    return this.#comments;
  }

  /** In a comparison, once the second set has begun. */
  get recordsOfA(): number {
    return this.#recordsOfA;
  }

  addBoxes(count: number): void {
    this.#boxes += count;
  }

  addFiltered(count: number): void {
    this.#filtered += count;
  }

  addComment(): void {
    this.#comments++;
  }

  /** Point sets are numbered within the job, or the file or the side that has its own. */
  nextSet(): number {
    return ++this.#sets;
  }

  restartSets(): void {
    this.#sets = 0;
  }

  endFirstSet(): void {
    this.#recordsOfA = this.#boxes;
  }
}
