import type { Node } from "web-tree-sitter";
import { nameOf, partsOf, partsOfType } from "./nodes.ts";
import { PURE_FUNCTIONS } from "./pure-functions.ts";

const NAMES = [
  ...["value_name", "value_pattern", "parenthesized_operator"],
  ...["field_name", "label_name", "module_name"],
];

/** A name or a path without its blanks, and without the parentheses of an operator. */
export function plainText(node: Node | null | undefined): string {
  return node?.text.replace(/[\s()]/g, "") ?? "";
}

/** Every name that a pattern may bind. */
export function namesIn(pattern: Node | null | undefined): string[] {
  return pattern?.descendantsOfType(NAMES).map(plainText) ?? [];
}

/**
 * What an `open` of a file hides: its modules, and those of its values that are named like a pure
 * one of the standard library. Nothing if it includes another module.
 */
export function namesHiddenBy(root: Node): string[] | undefined {
  const items = partsOf(root);
  if (items.some(({ type }) => type.startsWith("include_"))) return undefined;
  const isStandard = (name: string): boolean =>
    PURE_FUNCTIONS.has(name) || name === "|>" || name === "@@";
  return items.flatMap((item) => {
    switch (item.type) {
      case "module_definition":
        return partsOfType(item, "module_binding").map(nameOf);
      case "value_definition":
        return partsOfType(item, "let_binding")
          .flatMap((binding) => namesIn(binding.childForFieldName("pattern")))
          .filter(isStandard);
      case "value_specification":
      case "external":
        return partsOf(item).flatMap(namesIn).filter(isStandard);
      default:
        return [];
    }
  });
}
