/** Marks a place in a template. Its JSON has unescaped quotes, so no user's text can contain it. */
const HOLE = [{ hole: true }];

/** The JSON of a record, cut where the values of these fields stand. Like records fill the cuts. */
export function jsonAround<T extends object>(record: T, fields: readonly (keyof T)[]): string[] {
  const holes = Object.fromEntries(fields.map((field) => [field, HOLE]));
  return JSON.stringify({ ...record, ...holes }).split(JSON.stringify(HOLE));
}
