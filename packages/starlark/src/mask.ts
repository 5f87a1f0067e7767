import { SyntaxFault } from "./syntax-fault.ts";
import type { Comment } from "./tree.ts";
import { maskTypes } from "./type-syntax.ts";

export const MAX_NESTING = 200;

export const STRING =
  /"""(?:[^"\\]|\\[^]|"(?!""))*"""|'''(?:[^'\\]|\\[^]|'(?!''))*'''|"(?!"")(?:[^"\\\n]|\\\r?[^])*"|'(?!'')(?:[^'\\\n]|\\\r?[^])*'/;
/** Names that the grammar takes for Python's keywords. */
const SOFT_KEYWORD =
  /assert_(?:eq|ne|contains|fails)?|async|await|case|exec|match|print|struct|type/;
const RESERVED =
  /as|assert|class|del|except|finally|from|global|import|is|nonlocal|raise|try|while|with|yield/;
export const KEYWORDS = new Set(
  `and|break|continue|def|elif|else|for|if|in|lambda|not|or|pass|return|${RESERVED.source}`.split(
    "|",
  ),
);
const TOKEN = new RegExp(
  [
    /#[^\n]*/.source,
    `(?:\\b[rR])?(?:${STRING.source})`,
    `\\b(?:${SOFT_KEYWORD.source}|${RESERVED.source})\\b`,
    /\\\r?\n|\r?\n|[()[\]{}"'\\]|[^\t\f\x20-\x7e\p{L}\p{Nd}]/u.source,
  ].join("|"),
  "gu",
);
const IS_RESERVED = new RegExp(`^(?:${RESERVED.source})$`);
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

export interface Masked {
  readonly text: string;
  readonly comments: readonly Comment[];
}

/**
 * Hides from tree-sitter whatever its Python-derived grammar gets wrong, under text of the same
 * length, so that offsets hold. Comments and line breaks within brackets become spaces, soft
 * keywords become plain names, and so do strings, which also halves the size of the tree.
 */
export function mask(text: string): Masked {
  const comments: Comment[] = [];
  const open: number[] = [];

  function maskToken(token: string, start: number): string {
    const first = token.charAt(0);
    if (first === "#") {
      const comment = token.endsWith("\r") ? token.slice(0, -1) : token;
      comments.push({ start, end: start + comment.length, text: comment });
      return " ".repeat(token.length);
    }
    if (token.endsWith("\n")) {
      return (open.length > 0 || first === "\\" ? " " : "\n").padStart(token.length);
    }
    if (token.length > 1 && /["']$/.test(token)) return maskString(text, start, token.length);
    if ("()[]{}".includes(first)) {
      trackBracket(text, start, open);
      return token;
    }
    if (IS_RESERVED.test(token)) {
      throw new SyntaxFault(start, `"${token}" is a reserved word that Starlark does not use`);
    }
    if (/^[a-z]/.test(token)) return "x".repeat(token.length);
    if (token === "\ufeff" && start === 0) return "\n";
    if (token === "\r") return " ";
    throw new SyntaxFault(start, describeStray(token, text));
  }

  const masked = text.replace(TOKEN, maskToken);
  const unclosed = open.at(-1);
  if (unclosed !== undefined) {
    throw new SyntaxFault(unclosed, `"${text.charAt(unclosed)}" is never closed`);
  }
  return { text: maskTypes(masked, text), comments };
}

/** The comments of a text that may not parse, found without building a tree. */
export function scanComments(text: string): Comment[] {
  return Array.from(text.matchAll(TOKEN))
    .filter(([token]) => token.startsWith("#"))
    .map(({ 0: token, index }) => {
      const comment = token.replace(/\r$/, "");
      return { start: index, end: index + comment.length, text: comment };
    });
}

function maskString(text: string, start: number, length: number): string {
  const touchesWord = /[\w\p{L}]/u.test(text.charAt(start - 1) + text.charAt(start + length));
  return touchesWord ? `"${"s".repeat(length - 2)}"` : "s".repeat(length);
}

function trackBracket(text: string, offset: number, open: number[]): void {
  const bracket = text.charAt(offset);
  if (bracket in CLOSERS) {
    if (open.push(offset) > MAX_NESTING) {
      throw new SyntaxFault(offset, `brackets nest deeper than the limit of ${MAX_NESTING}`);
    }
    return;
  }
  const opener = open.pop();
  const expected = opener === undefined ? undefined : CLOSERS[text.charAt(opener)];
  if (expected !== bracket) {
    const instead = expected === undefined ? "" : `, expected "${expected}"`;
    throw new SyntaxFault(offset, `unexpected "${bracket}"${instead}`);
  }
}

function describeStray(token: string, text: string): string {
  if (token === '"' || token === "'") return "this string is never closed";
  if (text.slice(0, 8).includes("\0")) return "the file is in UTF-16; Bazel needs it in UTF-8";
  const code = (token.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  return `unexpected character U+${code}`;
}
