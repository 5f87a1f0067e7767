import type { Node } from "web-tree-sitter";
import { partsOf } from "./nodes.ts";

/** Code that is not run when the module is linked. */
const INERT = new Set([
  ...["fun_expression", "function_expression", "lazy_expression", "functor", "signature"],
  ...["type_definition", "module_type_definition", "exception_definition", "external"],
  ...["class_definition", "class_type_definition", "floating_attribute", "item_attribute"],
  ...["value_path", "string", "quoted_string"],
]);

/** Code that changes something, or that a ppx may turn into a registration, as it does tests. */
const EFFECTFUL = new Set([
  ...["set_expression", "assign_operator", "assert_expression", "method_invocation"],
  ...["new_expression", "while_expression", "for_expression", "let_operator", "hash_expression"],
  "attribute_id",
]);

const PURE_FUNCTION =
  /^(Stdlib\.)?(ref|not|fst|snd|succ|pred|min|max|abs|float|\w+_of_(int|float)|(Array|Atomic|Buffer|Bytes|Hashtbl|Queue|Stack|String)\.(create|make|length))$/;
const PURE_FUNCTOR = /^(Stdlib\.)?(Hashtbl|Map|Set|Weak)\.Make$/;
const PURE_OPERATOR = /^([-+*/]\.?|\*\*|[@^=<>]|[<>=!]=|<>|&&|\|\||mod|l(and|or|xor|sl|sr)|asr)$/;

/**
 * Whether linking a module may do something, such as registering a handler. That is so for any
 * call at its top level, but for a few of the standard library that only build a value.
 */
export function hasEffects(root: Node): boolean {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const { type } = node;
    if (INERT.has(type)) continue;
    if (EFFECTFUL.has(type) || isUnknownCall(node, type)) return true;
    const parts = partsOf(node);
    if (parts.some((part) => part.type === "parameter" || part.type === "module_parameter"))
      continue;
    for (const part of parts) pending.push(part);
  }
  return false;
}

function isUnknownCall(node: Node, type: string): boolean {
  const textOf = (field: string): string => node.childForFieldName(field)?.text ?? "";
  switch (type) {
    case "application_expression": {
      const callee = node.childForFieldName("function")?.type;
      const isConstructor = callee === "constructor_path" || callee === "tag";
      return !isConstructor && !PURE_FUNCTION.test(textOf("function"));
    }
    case "module_application":
      return !PURE_FUNCTOR.test(textOf("functor"));
    case "infix_expression":
      return !PURE_OPERATOR.test(textOf("operator"));
    case "prefix_expression":
      return textOf("operator") !== "!";
    default:
      return false;
  }
}
