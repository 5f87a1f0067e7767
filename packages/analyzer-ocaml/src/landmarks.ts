import type { Node } from "web-tree-sitter";

/** A stretch of a file that bears on modules. */
export interface Landmark {
  readonly node: Node;
  /** The type of the node, or `unpacked` for the code that sees the module of `(module M)`. */
  readonly type: string;
  readonly start: number;
  readonly end: number;
}

/** `a.(i)` is short for `Array.get a i`, with whichever `Array` is in scope. */
export const INDEXED: ReadonlyMap<string, string> = new Map([
  ["array_get_expression", "Array"],
  ["string_get_expression", "String"],
  ["bigarray_get_expression", "Bigarray"],
]);

const TYPES = [
  ...INDEXED.keys(),
  ...["module_path", "extended_module_path", "module_definition", "module_type_definition"],
  ...["open_module", "include_module", "include_module_type"],
  ...["let_module_expression", "let_open_expression", "local_open_expression"],
  ...["local_open_pattern", "local_open_type", "let_open_class_expression", "let_open_class_type"],
  ...["package_expression", "package_pattern", "package_type"],
  "attribute_payload",
];

/** The constructs whose patterns or parameters bind names for the rest of themselves. */
const BINDERS = new Set([
  ...["match_case", "fun_expression", "let_binding", "method_definition"],
  ...["class_binding", "class_function", "object_expression"],
]);

/**
 * Finds the landmarks of a file, outer ones before those inside them. Each step through a tree is a
 * call into WebAssembly, so one search is far quicker than a walk over every expression.
 */
export function findLandmarks(root: Node): Landmark[] {
  const landmarks: Landmark[] = [];
  const unpacked: Landmark[] = [];
  for (const node of root.descendantsOfType(TYPES)) {
    const { type } = node;
    landmarks.push({ node, type, start: node.startIndex, end: node.endIndex });
    const range = type === "package_pattern" && rangeSeeing(node);
    if (range) unpacked.push({ node, type: "unpacked", ...range });
  }
  return [...unpacked, ...landmarks].sort((a, b) => a.start - b.start || b.end - a.end);
}

function rangeSeeing(pattern: Node): { start: number; end: number } | undefined {
  for (let node = pattern, parent = node.parent; parent; node = parent, parent = node.parent) {
    if (!BINDERS.has(parent.type)) continue;
    if (parent.type !== "let_binding" || node.type === "parameter") {
      return { start: node.endIndex, end: parent.endIndex };
    }
    const body = parent.parent?.parent?.childForFieldName("body");
    return body ? { start: body.startIndex, end: body.endIndex } : undefined;
  }
  return undefined;
}
