import { plainName } from "../fields/names.ts";
import type { RecordShape } from "../fields/record_shape.ts";
import type { Ref } from "../fields/fields.ts";
import type { Chunk } from "../scan/chunk.ts";
import { MOST_TEMPLATE_WORDS, Role } from "../scan/plan.ts";
import { membersOf, QUOTE, type Span } from "./members.ts";

/**
 * The template (see `kernels/scan/json_record.ts`) of a valid record, or nothing if the scanner cannot read its like.
 * Whatever decided the record's shape stays in it as text: the keys, the lengths of vectors, and a `type`.
 */
export function templateOf(chunk: Chunk, record: Span, shape: RecordShape): number[] | undefined {
  const { bytes } = chunk, roles = new Map<string, number>(), parents = new Set<string>();
  for (const [slot, ref] of [...shape.slots, shape.group].entries()) {
    if (!ref) continue;
    if (roles.has(keyOf(ref.path))) return undefined;
    roles.set(keyOf(ref.path), slot < shape.slots.length ? slot : Role.label);
    for (let length = 1; length < ref.path.length; length++) {
      parents.add(keyOf(ref.path.slice(0, length)));
    }
  }
  const hasBbox = plainName(String(shape.slots[0]!.path[0])) === "bbox", steps: number[] = [];
  let copied = record.start, isUsable = true;
  const addText = (end: number): void => {
    steps.push(end - copied);
    for (let at = copied; at < end; at += 4) {
      steps.push(bytes[at] | bytes[at + 1] << 8 | bytes[at + 2] << 16 | bytes[at + 3] << 24);
    }
  };
  const visit = (at: number, path: Ref["path"]): void => {
    const members = [...membersOf(chunk, at)];
    if (new Set(members.map(({ key }) => key)).size < members.length) isUsable = false;
    for (const { key, start, end } of members) {
      const here = [...path, key], role = roles.get(keyOf(here)) ?? Role.ignored;
      if (parents.has(keyOf(here))) {
        visit(start, here);
      } else if (hasBbox && key === "type") {
        isUsable &&= role === Role.ignored;
      } else {
        const quotes = role >= 0 && bytes[start] === QUOTE ? 1 : 0;
        addText(start + quotes);
        steps.push(role);
        copied = end - quotes;
      }
    }
  };
  visit(record.start, []);
  addText(record.end);
  return isUsable && steps.length <= MOST_TEMPLATE_WORDS ? steps : undefined;
}

function keyOf(path: Ref["path"]): string {
  return JSON.stringify(path);
}

/** Where the value at the end of `path` stands. Of two equal keys the last one counts, as for `JSON.parse`. */
export function spanAt(chunk: Chunk, record: Span, { path }: Ref): Span {
  return path.reduce(
    (span, key) => [...membersOf(chunk, span.start)].findLast((member) => member.key === key)!,
    record,
  );
}
