// Bazel 9 accepts type syntax and ignores it. The grammar knows annotations, but not the rest.

import type { CallExpression, Statement } from "./tree.ts";

/** `type Name = ...` in masked text, where `type` has become `xxxx` and a statement is one line. */
const MASKED_ALIAS =
  /(?<=^|;[ \t]*)xxxx[ \t]+[\w\p{L}]+[ \t]*(?:\[[^\]\n]*\][ \t]*)?=[^;\n]*[^;\s]/gmu;
const TYPE_PARAMETERS = /(\bdef[ \t]+[\w\p{L}]+[ \t]*)\[[\w\p{L} \t,]+\]/gu;
const ALIAS = /^(type\s+)([\w\p{L}]+)/u;
const BINDS_CAST = /\bdef\s+cast\b|["']cast["']|\bcast\s*=[^=]|[(,]\s*cast\s*[,):]/;

/** Turns each alias into one long name, and the type parameters of each function into spaces. */
export function maskTypes(masked: string, original: string): string {
  return masked
    .replace(MASKED_ALIAS, (alias, start: number) => {
      return original.startsWith("type", start) ? "x".repeat(alias.length) : alias;
    })
    .replace(TYPE_PARAMETERS, (whole, head: string) => head.padEnd(whole.length));
}

/** If the name that spans `start` to `end` masks an alias, a statement that binds it to `None`. */
export function toAlias(text: string, start: number, end: number): Statement | undefined {
  const [, keyword, name] = ALIAS.exec(text.slice(start, end)) ?? [];
  if (keyword === undefined || name === undefined) return undefined;
  const at = start + keyword.length;
  const target = { kind: "identifier", start: at, end: at + name.length, name } as const;
  const value = { kind: "identifier", start: end, end, name: "None" } as const;
  return { kind: "assignment", start, end, target, operator: undefined, value };
}

/** Whether a callee is the `cast` of `cast(Type, value)`. A file may have a function of that name. */
export function isCast(callee: CallExpression["callee"], text: string): boolean {
  return callee.kind === "identifier" && callee.name === "cast" && !BINDS_CAST.test(text);
}
