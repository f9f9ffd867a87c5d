// The spelling of field names.

/** No known name is nearly as long. */
const MAX_NAME_LENGTH = 200;
const UNIT = /[([]([^()[\]\d][^()[\]]*)[)\]]\s*$/;

/** The words of a name, without a unit in brackets: "X Min (m)" and "xMin" both give x, min. */
export function wordsOf(name: string): string[] {
  if (/^[a-z\d]+$/.test(name)) return [name];
  const bare = name.slice(0, MAX_NAME_LENGTH).replace(UNIT, "").replace(/^#/, "");
  const apart = bare.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase();
  return apart.split(/[\s_.\-[\]\ufeff]+/).filter(Boolean);
}

/** A name without its case, spaces, `_`, `-`, `.` and unit. */
export function plainName(name: string): string {
  return wordsOf(name).join("");
}

/** Whether it is what pandas calls an index without a name, in a table or in Parquet. */
export function isIndexName(name: string): boolean {
  return name === "" || /^__index_level_\d+__$/.test(name);
}

export function unitOf(name: string): string | undefined {
  return UNIT.exec(name.slice(0, MAX_NAME_LENGTH))?.[1].trim().toLowerCase();
}
