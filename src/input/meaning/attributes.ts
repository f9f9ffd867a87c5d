// The ninth column of GFF.

/** The pairs of GFF3 (`key=value`) or GTF (`key "value"`). A repeated key has its values joined. */
export function attributesIn(text: string): Record<string, string> {
  const attributes: Record<string, string> = Object.create(null);
  for (const pair of text.match(/(?:[^;"]|"[^"]*"|")+/g) ?? []) {
    const [, key, sign, raw] = /^\s*([^\s=]+)\s*([=\s])\s*(.*?)\s*$/s.exec(pair) ?? [];
    if (key === undefined) continue;
    const bare = raw.replace(/^"(.*)"$/s, (_, inside) => inside.replaceAll('""', '"'));
    const value = sign === "=" ? bare.replace(/(%[\da-f]{2})+/gi, unescaped) : bare;
    attributes[key] = key in attributes ? `${attributes[key]},${value}` : value;
  }
  return attributes;
}

function unescaped(escapes: string): string {
  try {
    return decodeURIComponent(escapes);
  } catch {
    return escapes;
  }
}
