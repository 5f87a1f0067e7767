import type { Position } from "@deplark/engine";
import type { Node } from "web-tree-sitter";
import { APPLY, type Key, typeKey } from "./outline.ts";

/** The named children of a node, without the comments and attributes that may stand anywhere. */
export function partsOf(node: Node): Node[] {
  return node.namedChildren.filter((child) => !child.isExtra);
}

export function partsOfType(node: Node, type: string): Node[] {
  return node.namedChildren.filter((child) => child.type === type);
}

export function hasToken(node: Node, token: string): boolean {
  return node.children.some((child) => child.type === token);
}

export function positionOf({ startPosition: { row, column } }: Node): Position {
  return { line: row + 1, column: column + 1 };
}

/** The compiler expands `[%extension_constructor]` itself. */
export function isBuiltInExtension(name: Node | null): boolean {
  return /^(ocaml\.)?extension_constructor$/.test(name?.text ?? "");
}

export function nameOf(node: Node): Key {
  return partsOfType(node, "module_name")[0]?.text ?? "_";
}

/** The steps of a path, and the arguments of the functors that it applies. */
export function stepsOf(path: Node): { steps: Key[]; applied: Node[] } {
  const steps: Key[] = [];
  const applied: Node[] = [];
  for (let node: Node | undefined = path; node;) {
    const parts = partsOf(node);
    const last = parts.pop();
    if (last?.type === "extended_module_path") {
      steps.push(APPLY);
      applied.push(last);
    } else if (last) {
      steps.push(last.type === "module_type_name" ? typeKey(last.text) : last.text);
    }
    node = parts[0];
  }
  return { steps: steps.reverse(), applied };
}
