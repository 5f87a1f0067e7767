import { indentAt } from "./lines.ts";
import { type Code, shiftLines } from "./print.ts";
import { isKeyword, subexpressions } from "./traverse.ts";
import type { Expression, Span, StarlarkFile } from "./tree.ts";

/** The text of a node, as it would be on a line with no indent. */
export function sourceOf({ text }: StarlarkFile, { start, end }: Span): string {
  return shiftLines(text.slice(start, end), indentAt(text, start), "");
}

/**
 * Turns an expression into code to print elsewhere. A part that printing would change, such as one
 * with comments, is kept as written.
 */
export function codeOf(file: StarlarkFile, node: Expression): Code {
  const verbatim: Code = { kind: "verbatim", text: sourceOf(file, node) };
  const parts = subexpressions(node);
  const gaps = [...parts, { start: node.end }].map(({ start }, index) => {
    return file.text.slice(parts[index - 1]?.end ?? node.start, start);
  });
  if (node.kind === "string") {
    const isPlain = /^("[^"\\]*"|'[^'\\]*')$/.test(verbatim.text);
    return isPlain ? { kind: "string", value: node.value } : verbatim;
  }
  if (gaps.some((gap) => gap.includes("#"))) return verbatim;

  const spread = gaps.some((gap) => gap.includes("\n"));
  const convert = (part: Expression): Code => codeOf(file, part);
  switch (node.kind) {
    case "list":
      return { kind: "list", items: node.items.map(convert), spread };
    case "dict": {
      const entries = node.entries.map(({ key, value }) => [convert(key), convert(value)] as const);
      return { kind: "dict", entries, spread };
    }
    case "binary":
      return node.operator === "+" && !spread
        ? { kind: "sum", terms: parts.map(convert) }
        : verbatim;
    case "call": {
      if (node.arguments.some(({ kind }) => kind === "star" || kind === "starStar"))
        return verbatim;
      const positional = node.arguments.filter((argument) => !isKeyword(argument));
      return {
        kind: "call",
        callee: sourceOf(file, node.callee),
        positional: positional.map(({ value }) => convert(value)),
        keywords: node.arguments
          .filter(isKeyword)
          .map(({ name, value }) => [name.name, convert(value)]),
        spread,
      };
    }
    default:
      return verbatim;
  }
}
