import { compareArguments } from "./buildifier-order.ts";
import { quote } from "./literals.ts";
import type { Style } from "./style.ts";

/**
 * New code, to be printed in the style of the place where it goes. `spread` gives a lone item a
 * line of its own, as several items get anyway.
 */
export type Code =
  | { readonly kind: "string"; readonly value: string }
  | { readonly kind: "identifier"; readonly name: string }
  | { readonly kind: "list"; readonly items: readonly Code[]; readonly spread?: boolean }
  | {
      readonly kind: "dict";
      readonly entries: readonly (readonly [Code, Code])[];
      readonly spread?: boolean;
    }
  | { readonly kind: "select"; readonly branches: readonly (readonly [string, Code])[] }
  | { readonly kind: "sum"; readonly terms: readonly Code[] }
  | CallCode
  /** Any expression, as it would be written on a line with no indent. */
  | { readonly kind: "verbatim"; readonly text: string };

export interface CallCode {
  readonly kind: "call";
  readonly callee: string;
  readonly positional?: readonly Code[];
  /** The arguments are printed in the order given. For buildifier's order, use `ruleCode`. */
  readonly keywords?: readonly (readonly [string, Code])[];
  readonly spread?: boolean;
}

export function stringCode(value: string): Code {
  return { kind: "string", value };
}

export function stringList(values: readonly string[]): Code {
  return { kind: "list", items: values.map(stringCode) };
}

/** A call of a rule, with its attributes in buildifier's order. */
export function ruleCode(kind: string, attributes: Iterable<readonly [string, Code]>): CallCode {
  const keywords = [...attributes].sort(([a], [b]) => compareArguments(a, b));
  return { kind: "call", callee: kind, keywords };
}

/**
 * Prints code as buildifier would lay it out, on a line that begins with `indent`. Without an
 * indent, it prints on one line.
 */
export function print(code: Code, style: Style, indent: string | undefined): string {
  function printItems(items: readonly (readonly [string, Code])[], isBlock: boolean): string {
    if (indent === undefined || !isBlock || items.length === 0) {
      return items.map(([head, value]) => head + print(value, style, indent)).join(", ");
    }
    const inner = indent + style.indent;
    const lines = items.map(([head, value]) => {
      return style.lineBreak + inner + head + print(value, style, inner);
    });
    return lines.join(",") + (style.finalComma ? "," : "") + style.lineBreak + indent;
  }

  switch (code.kind) {
    case "string":
      return quote(code.value, style.quote);
    case "identifier":
      return code.name;
    case "verbatim":
      return shiftLines(code.text, "", indent ?? "").replace(/\r?\n/g, style.lineBreak);
    case "list": {
      const items = code.items.map((item) => ["", item] as const);
      return `[${printItems(items, items.length > 1 || !!code.spread)}]`;
    }
    case "dict": {
      const items = code.entries.map(([key, value]) => {
        return [`${print(key, style, undefined)}: `, value] as const;
      });
      return `{${printItems(items, items.length > 1 || !!code.spread)}}`;
    }
    case "select": {
      const entries = code.branches.map(([key, value]) => [stringCode(key), value] as const);
      return `select(${print({ kind: "dict", entries, spread: true }, style, indent)})`;
    }
    case "sum":
      return code.terms.map((term) => print(term, style, indent)).join(" + ");
    case "call": {
      const { positional = [], keywords = [] } = code;
      const items = [
        ...positional.map((value) => ["", value] as const),
        ...keywords.map(([name, value]) => [name + style.equals, value] as const),
      ];
      const isCompact = items.length <= 1 || (keywords.length === 0 && positional.every(isAtom));
      return `${code.callee}(${printItems(items, !isCompact || !!code.spread)})`;
    }
  }
}

function isAtom(code: Code): boolean {
  if (code.kind === "verbatim") return /^[-+]?[\w.]+$/.test(code.text);
  return code.kind === "string" || code.kind === "identifier";
}

const STRING_COMMENT_OR_INDENT =
  /"""(?:[^\\]|\\[^])*?"""|'''(?:[^\\]|\\[^])*?'''|"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'|#[^\n]*|\n([ \t]*)(?=\S)/g;

/** Moves the later lines of code from one indent to another. Lines inside a string stay. */
export function shiftLines(code: string, from: string, to: string): string {
  if (from === to) return code;
  return code.replace(STRING_COMMENT_OR_INDENT, (token, indent: string | undefined) => {
    return indent?.startsWith(from) ? `\n${to}${indent.slice(from.length)}` : token;
  });
}
