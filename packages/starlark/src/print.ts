import { quote } from "./literals.ts";
import type { Style } from "./style.ts";

/** New code, to be printed in the style of the place where it goes. */
export type Code =
  | { readonly kind: "string"; readonly value: string }
  | { readonly kind: "list"; readonly items: readonly Code[] }
  | { readonly kind: "select"; readonly branches: readonly (readonly [string, Code])[] }
  | { readonly kind: "sum"; readonly terms: readonly Code[] };

export function stringList(values: readonly string[]): Code {
  return { kind: "list", items: values.map((value) => ({ kind: "string", value })) };
}

/**
 * Prints code as buildifier would lay it out, on a line that begins with `indent`. Without an
 * indent, it prints on one line.
 */
export function print(code: Code, style: Style, indent: string | undefined): string {
  const inner = indent === undefined ? undefined : indent + style.indent;
  switch (code.kind) {
    case "string":
      return quote(code.value, style.quote);
    case "list": {
      const block = code.items.length > 1;
      const items = code.items.map((item) => print(item, style, block ? inner : indent));
      return `[${printItems(items, style, block ? indent : undefined)}]`;
    }
    case "select": {
      const entries = code.branches.map(([key, value]) => {
        return `${quote(key, style.quote)}: ${print(value, style, inner)}`;
      });
      return `select({${printItems(entries, style, indent)}})`;
    }
    case "sum":
      return code.terms.map((term) => print(term, style, indent)).join(" + ");
  }
}

/** What stands between two brackets: one item a line, or all on one line without an indent. */
export function printItems(
  items: readonly string[],
  style: Style,
  indent: string | undefined,
): string {
  if (indent === undefined) return items.join(", ");
  const lines = items.map((item) => style.lineBreak + indent + style.indent + item);
  return lines.join(",") + (style.finalComma ? "," : "") + style.lineBreak + indent;
}
