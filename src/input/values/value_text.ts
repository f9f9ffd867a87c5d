import { counted, printable, shortened } from "../../base/errors.ts";
import { asText, isObject, isVector } from "./values.ts";

/** A value for a person: like JSON without quotes. Only as much is made as is shown. */
export function valueText(value: unknown, longest: number): string {
  let left = longest;
  function textOf(part: unknown): string {
    if (part instanceof Uint8Array) return textOf(`(${counted(part.length, "byte")})`);
    if (!isVector(part) && !isObject(part)) {
      const text = shortened(part === null ? "null" : asText(part), longest);
      left -= text.length + 1;
      return text;
    }
    const members: string[] = [];
    for (const key in part) {
      if (left-- < 0) break;
      members.push(
        (isVector(part) ? "" : `${key}:`) + textOf((part as Record<string, unknown>)[key]),
      );
    }
    return isVector(part) ? `[${members}]` : `{${members}}`;
  }
  return printable(shortened(textOf(value), longest));
}
