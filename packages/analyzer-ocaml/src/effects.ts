import { lazy } from "@deplark/bazel";
import type { Node } from "web-tree-sitter";
import { namesIn, plainText } from "./bindings.ts";
import type { Purity } from "./facts.ts";
import { hasToken, nameOf, partsOf, partsOfType } from "./nodes.ts";
import { type Callee, PURE_FUNCTIONS } from "./pure-functions.ts";

/** Code that runs nothing. */
const INERT = new Set([
  ...["type_definition", "module_type_definition", "exception_definition", "class_type_definition"],
  ...["floating_attribute", "item_attribute", "lazy_expression", "constructor_path", "tag"],
  ...["string", "quoted_string", "number", "character", "boolean", "unit"],
  ...["field_path", "label_name"],
]);

/** Code that only runs its parts. Whatever is not known to be harmless counts as an effect. */
const COMPOUND = new Set([
  ...["expression_item", "sequence_expression", "if_expression", "then_clause", "else_clause"],
  ...["tuple_expression", "list_expression", "array_expression", "cons_expression", "guard"],
  ...["record_expression", "field_expression", "field_get_expression", "labeled_argument"],
  ...["match_expression", "try_expression"],
]);

const MAX_DEPTH = 400;

/** What running some code gives: a known function, some other value, or an effect. */
type Result = Callee | "value" | "effect";

/** The names in force. An `open` may hide any of those before it. */
type Scope =
  | { readonly name: string; readonly value: Result; readonly outer: Scope }
  | { readonly opened: string; readonly outer: Scope }
  | "standard"
  | "unknown";

function hide(names: readonly string[], scope: Scope): Scope {
  return names.reduce((outer: Scope, name) => ({ name, value: "value", outer }), scope);
}

function forces(pattern: Node | null): boolean {
  return !!pattern?.descendantsOfType("lazy_pattern").length;
}

/** On what terms linking a module does nothing. Nothing if it may do something, such as register. */
export function purityOf(root: Node): Purity | undefined {
  const runner = new Runner();
  if (runner.items(partsOf(root), "standard") === undefined) return undefined;
  return { standard: [...runner.standard], opened: [...runner.opened] };
}

/** Follows what a module runs when it is linked. */
class Runner {
  readonly standard = new Set<string>();
  readonly opened = new Set<string>();
  private depth = 0;

  /** The scope after some definitions, or nothing if they have an effect. */
  items(nodes: readonly Node[], outer: Scope): Scope | undefined {
    let scope: Scope | undefined = outer;
    for (const node of nodes) if (scope) scope = this.item(node, scope);
    return scope;
  }

  private item(node: Node, scope: Scope): Scope | undefined {
    switch (node.type) {
      case "value_definition":
      case "module_definition":
        return this.define(node, scope);
      case "external":
        return hide(partsOf(node).flatMap(namesIn), scope);
      case "class_definition":
        return node.descendantsOfType("let_class_expression").length > 0 ? undefined : scope;
      case "open_module":
      case "include_module": {
        const module = node.childForFieldName("module");
        if (this.run(module, scope) === "effect") return undefined;
        const name = module?.text ?? "";
        const isOutside = /^\w+$/.test(name) && this.find(name, scope) === undefined;
        return isOutside ? { opened: name, outer: scope } : "unknown";
      }
      default:
        return this.run(node, scope) === "effect" ? undefined : scope;
    }
  }

  private define(definition: Node, outer: Scope): Scope | undefined {
    const bindings = partsOf(definition).filter(({ type }) => type !== "item_attribute");
    // The rest are `let*`, which is a call, and `let%test`, which a ppx may make one.
    if (!bindings.every(({ type }) => type.endsWith("_binding"))) return undefined;
    const namesOf = (binding: Node): string[] =>
      binding.type === "module_binding"
        ? [nameOf(binding)]
        : namesIn(binding.childForFieldName("pattern"));
    const inner = hasToken(definition, "rec") ? hide(bindings.flatMap(namesOf), outer) : outer;
    let scope = outer;
    for (const binding of bindings) {
      const pattern = binding.childForFieldName("pattern");
      const value = this.abstraction(binding, inner);
      if (value === "effect" || forces(pattern)) return undefined;
      const names = namesOf(binding);
      const isName = !pattern || /^(value_name|parenthesized_operator)$/.test(pattern.type);
      scope = isName ? { name: names[0] ?? "", value, outer: scope } : hide(names, scope);
    }
    return scope;
  }

  /** A body, which waits for its parameters if it has any. */
  private abstraction(node: Node, scope: Scope): Result {
    const body = node.childForFieldName("body");
    const parameters = partsOf(node).filter(({ type }) => type.endsWith("parameter"));
    if (parameters.length === 0) return this.run(body, scope);
    if (parameters.some((each) => forces(each) || each.childForFieldName("default")))
      return "value";
    const labels = parameters.flatMap(({ text }) => /^[~?]\(?\s*(\w+)/.exec(text)?.[1] ?? []);
    const isPure = lazy(() => {
      return this.run(body, hide(parameters.flatMap(namesIn), scope)) !== "effect";
    });
    return { arity: parameters.length - labels.length, labels, isPure };
  }

  private run(node: Node | null | undefined, scope: Scope): Result {
    if (!node || this.depth >= MAX_DEPTH) return "effect";
    this.depth++;
    const result = this.step(node, scope);
    this.depth--;
    return result;
  }

  private all(nodes: readonly Node[], scope: Scope): Result {
    return nodes.some((node) => this.run(node, scope) === "effect") ? "effect" : "value";
  }

  private step(node: Node, scope: Scope): Result {
    const { type } = node;
    const field = (name: string): Node | null => node.childForFieldName(name);
    if (INERT.has(type)) return "value";
    if (COMPOUND.has(type)) return this.all(partsOf(node), scope);
    switch (type) {
      case "value_path":
      case "module_path":
        return this.lookUp(plainText(node), scope);
      case "fun_expression":
      case "functor":
        return this.abstraction(node, scope);
      case "function_expression":
        return { arity: 1, isPure: lazy(() => this.all(partsOf(node), scope) !== "effect") };
      case "match_case": {
        const [pattern = null, ...rest] = partsOf(node);
        return forces(pattern) ? "effect" : this.all(rest, hide(namesIn(pattern), scope));
      }
      case "structure":
        return this.items(partsOf(node), scope) ? "value" : "effect";
      case "let_expression":
      case "let_open_expression":
      case "let_module_expression": {
        const inner = this.items(partsOf(node).slice(0, -1), scope);
        return inner ? this.run(field("body"), inner) : "effect";
      }
      case "local_open_expression":
        return this.all(partsOf(node), "unknown");
      case "parenthesized_expression":
      case "parenthesized_module_expression":
      case "typed_expression":
      case "typed_module_expression":
      case "coercion_expression":
      case "package_expression":
        return this.run(partsOf(node)[0], scope);
      case "application_expression":
      case "module_application": {
        const [callee, ...given] = partsOf(node);
        if (callee?.type === "constructor_path" || callee?.type === "tag")
          return this.all(given, scope);
        if (isPlainFormat(callee, given[0]) && this.isStandard("Printf", scope))
          return this.all(given, scope);
        // `F ()` has no node for its argument.
        return this.apply(this.run(callee, scope), given.length > 0 ? given : [undefined], scope);
      }
      case "infix_expression": {
        const [operator, left, right] = [
          plainText(field("operator")),
          field("left"),
          field("right"),
        ];
        if (!left || !right) return "effect";
        if ((operator !== "|>" && operator !== "@@") || !this.isStandard(operator, scope))
          return this.apply(this.lookUp(operator, scope), [left, right], scope);
        const [callee, argument] = operator === "|>" ? [right, left] : [left, right];
        return this.apply(this.run(callee, scope), [argument], scope);
      }
      case "prefix_expression":
      case "sign_expression": {
        const operator = (type === "sign_expression" ? "~" : "") + plainText(field("operator"));
        const operand = partsOf(node).slice(1);
        if (type === "sign_expression" && operand[0]?.type === "number") return "value";
        return this.apply(this.lookUp(operator, scope), operand, scope);
      }
      default:
        return "effect";
    }
  }

  private apply(callee: Result, given: readonly (Node | undefined)[], scope: Scope): Result {
    if (typeof callee === "string") return "effect";
    const values = given.map((node) => (node ? this.run(node, scope) : "value"));
    const labels = given.flatMap((node) =>
      node?.type === "labeled_argument" ? partsOfType(node, "label_name").map(plainText) : [],
    );
    const arity = callee.arity - (given.length - labels.length);
    // Any further argument goes to the function that it returns, of which nothing is known.
    if (arity < 0 || labels.some((label) => !callee.labels?.includes(label))) return "effect";
    if (values.includes("effect")) return "effect";
    const [first] = values;
    const { callback } = callee;
    const isPure = (): boolean =>
      callee.isPure() &&
      (callback === undefined ||
        (typeof first === "object" &&
          !first.callback &&
          first.arity >= callback &&
          first.isPure()));
    if (arity > 0 && !callee.labels?.length) return { arity, isPure };
    return isPure() ? "value" : "effect";
  }

  private lookUp(path: string, scope: Scope): Result {
    const head = /^\p{Lu}[^.]*/u.exec(path)?.[0] ?? path;
    const standard = PURE_FUNCTIONS.get(path.replace(/^Stdlib\./, ""));
    const local = this.find(head, scope);
    if (local) return head === path ? local : "value";
    return standard && this.isStandard(head, scope) ? standard : "value";
  }

  /** What the file itself makes of a name, if it may make anything of it. */
  private find(name: string, innermost: Scope): Result | undefined {
    let isBehindOpen = false;
    let scope = innermost;
    for (; typeof scope === "object"; scope = scope.outer) {
      if ("opened" in scope) isBehindOpen = true;
      else if (scope.name === name) return isBehindOpen ? "value" : scope.value;
    }
    return scope === "unknown" ? "value" : undefined;
  }

  /** Takes a name that the file does not bind for the standard one, and records the assumption. */
  private isStandard(name: string, innermost: Scope): boolean {
    if (this.find(name, innermost)) return false;
    this.standard.add(name);
    for (let scope = innermost; typeof scope === "object"; scope = scope.outer)
      if ("opened" in scope) this.opened.add(scope.opened);
    return true;
  }
}

/** `%a` and `%t` call an argument, and an escape or a nested format may hide them. */
function isPlainFormat(callee: Node | undefined, format: Node | undefined): boolean {
  if (callee?.type !== "value_path" || callee.text !== "Printf.sprintf") return false;
  return format?.type === "string" && !/%[^a-zA-Z]*[at(]|\\[^nt"]/.test(format.text);
}
