/** Longer than any flag, and short enough for a quadratic comparison. */
const MAX_COMPARED_LENGTH = 40;

/** The beginning of a word is nearer to it than any slip of the finger. */
const BEGINNING_DISTANCE = 0.5;

/** "did you mean ...?", if one of the `known` words is near enough to what was typed. */
export function suggestion(typed: string, known: readonly string[]): string | undefined {
  const bare = (word: string): string =>
    word.slice(0, MAX_COMPARED_LENGTH).toLowerCase().replace(/^-+/, "");
  const distances = known.map((word) => {
    const isBeginning = bare(typed) !== "" && bare(word).startsWith(bare(typed));
    return isBeginning ? BEGINNING_DISTANCE : editDistance(bare(typed), bare(word));
  });
  const least = Math.min(...distances);
  return least <= Math.min(2, bare(typed).length / 2)
    ? `did you mean ${known[distances.indexOf(least)]}?`
    : undefined;
}

function editDistance(first: string, second: string): number {
  let row = Array.from({ length: second.length + 1 }, (_, j) => j);
  for (let i = 1; i <= first.length; i++) {
    const above = row;
    row = [i];
    for (let j = 1; j <= second.length; j++) {
      row[j] = Math.min(
        above[j] + 1,
        row[j - 1] + 1,
        above[j - 1] + +(first[i - 1] !== second[j - 1]),
      );
    }
  }
  return row[second.length];
}
