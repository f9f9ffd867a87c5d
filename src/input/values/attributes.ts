// The ninth column of GFF: pairs as in GFF3 (`key=a,b`) or GTF (`key "a"; key "b"`).

/** Per key, its values. */
export type Attributes = Map<string, string[]>;

/** A record's attributes are asked for one by one, so the last ones are kept. */
let lastText = "";
let lastAttributes: Attributes = new Map();

export function attributesIn(text: string): Attributes {
  if (text === lastText) return lastAttributes;
  const attributes: Attributes = new Map();
  const keyAndSign = /\s*([^\s=;]*)\s*(=?)/y;
  for (let at = 0; at < text.length; at++) {
    keyAndSign.lastIndex = at;
    const [, key, sign] = keyAndSign.exec(text)!;
    const start = keyAndSign.lastIndex;
    at = sign ? pairEnd(text, start) : quotedPairEnd(text, start);
    const value = text.slice(start, at).trim();
    if (key === "" || (value === "" && !sign)) continue;
    if (!attributes.has(key)) attributes.set(key, []);
    const values = attributes.get(key)!;
    if (!sign) values.push(withoutQuotes(value));
    else for (const part of value.split(",")) values.push(unescaped(part.trim()));
  }
  lastText = text;
  lastAttributes = attributes;
  return attributes;
}

function pairEnd(text: string, at: number): number {
  const end = text.indexOf(";", at);
  return end < 0 ? text.length : end;
}

/** In GTF, quotes may enclose a semicolon. One that is never closed is plain text. */
function quotedPairEnd(text: string, at: number): number {
  for (; at < text.length && text[at] !== ";"; at++) {
    if (text[at] === '"') at = Math.max(at, text.indexOf('"', at + 1));
  }
  return at;
}

function withoutQuotes(value: string): string {
  const isQuoted = value.length > 1 && value[0] === '"' && value.at(-1) === '"';
  return isQuoted ? value.slice(1, -1).replaceAll('""', '"') : value;
}

/** A character takes at most four escapes. Those that spell none stay as they are. */
function unescaped(value: string): string {
  if (!value.includes("%")) return value;
  return value.replace(/%[0-7][\da-f]|%[c-f][\da-f](%[89ab][\da-f]){1,3}/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}
