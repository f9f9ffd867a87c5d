import { isObject, type Label } from "../values/values.ts";
import { labelOf } from "./nesting.ts";
import { RecordView } from "./record_view.ts";
import type { Tree } from "./walk.ts";

/** For a COCO document: per image, its id and these fields. Nothing unless the first has them. */
export function imagesIn<Node>(
  tree: Tree<Node>,
  node: Node,
  fields: string[],
): Label[][] | undefined {
  for (const [key, list] of tree.kindOf(node) === "object" ? tree.members(node) : []) {
    if (key !== "images" || tree.kindOf(list) !== "list") continue;
    const images: Label[][] = [];
    for (const [, member] of tree.members(list)) {
      const image = tree.excerpt(member);
      const found = ["id", ...fields].map((name) =>
        isObject(image) ? image[name] ?? new RecordView(image).find(name)?.value : undefined
      );
      if (images.length === 0 && found.includes(undefined)) return undefined;
      images.push(found.map((value) => labelOf(value ?? null, { path: [], name: key }) as Label));
    }
    return images;
  }
  return undefined;
}
