import { IGNORED, NESTED } from "../../../kernels/scan/opcodes.ts";
import { kindOf, membersOf, type Span } from "../../formats/json/json_tree.ts";
import { keyOf, type Matcher } from "./matcher.ts";
import { bytesWords } from "./steps.ts";

/** A longer one would crowd the others out of the scanner's memory. */
const MAX_WORDS = 12_000;

/**
 * The template (see `kernels/scan/json_pattern.ts`) of a valid record, or nothing if the scanner
 * cannot read records of its structure. Whatever structure the plan rests on stays in it as text.
 */
export function templateOf(record: Span, matcher: Matcher): number[] | undefined {
  const { bytes } = record.chunk;
  const nodes = new Set(matcher.nodes.map(keyOf));
  for (const key of matcher.roles.keys()) {
    const path: (string | number)[] = JSON.parse(key);
    while (path.pop() !== undefined) nodes.add(keyOf({ path }));
  }
  const unplaced = new Set(matcher.roles.keys());
  const words: number[] = [];
  let copied = record.start;
  const addText = (end: number): void => {
    for (const word of bytesWords(bytes.subarray(copied, end))) words.push(word);
  };

  function visit(span: Span, parent: (string | number)[]): boolean {
    const keys = new Set<string | number>();
    for (const [key, member] of membersOf(span)) {
      if (keys.has(key) || words.length > MAX_WORDS) return false;
      keys.add(key);
      const path = [...parent, key];
      const name = keyOf({ path });
      const isNested = (matcher.roles.get(name) ?? IGNORED) < -NESTED;
      if (nodes.has(name) && !isNested && kindOf(member) !== "plain") {
        if (!visit(member, path)) return false;
        continue;
      }
      addText(member.start);
      words.push(
        nodes.has(name) ? matcher.plainRole({ path }) : matcher.roles.get(name) ?? IGNORED,
      );
      unplaced.delete(name);
      copied = member.end;
    }
    return true;
  }
  if (!visit(record, []) || unplaced.size > 0 || words.length === 0) return undefined;
  addText(record.end);
  return words;
}
