import { parseConcrete } from "./concrete.ts";
import { Lines, locate, type Location } from "./lines.ts";
import { mask } from "./mask.ts";
import { parsePlain } from "./parse-plain.ts";
import { toStatements } from "./statements.ts";
import { SyntaxFault } from "./syntax-fault.ts";
import type { StarlarkFile } from "./tree.ts";

export type ParseResult =
  | { readonly ok: true; readonly file: StarlarkFile }
  | { readonly ok: false; readonly location: Location; readonly message: string };

/** Parses Starlark. `path` only names the file in locations. */
export function parse(path: string, text: string): ParseResult {
  const plain = parsePlain(text);
  const result: ParseResult = plain
    ? { ok: true, file: { path, text, lines: new Lines(text), ...plain } }
    : parseInFull(path, text);
  if (!isSpoiltByLineEnds(text, result)) return result;
  const message = "syntax error: the lines end in CR, and Starlark needs LF or CRLF";
  return { ok: false, location: { file: path, line: 1, column: 1 }, message };
}

/** With CR alone a file is one long line, and its first comment hides all the code that follows. */
function isSpoiltByLineEnds(text: string, result: ParseResult): boolean {
  const body = text.trim();
  if (body.includes("\n") || !body.includes("\r")) return false;
  return !result.ok || result.file.comments.some((each) => /\r[ \t]*[^\s#]/.test(each.text));
}

export function parseInFull(path: string, text: string): ParseResult {
  const lines = new Lines(text);
  try {
    const masked = mask(text);
    const statements = toStatements(parseConcrete(masked.text, text), text, masked.text);
    return { ok: true, file: { path, text, lines, statements, comments: masked.comments } };
  } catch (error) {
    if (!(error instanceof SyntaxFault)) throw error;
    const location = locate({ path, lines }, error.offset);
    return { ok: false, location, message: `syntax error: ${error.message}` };
  }
}
