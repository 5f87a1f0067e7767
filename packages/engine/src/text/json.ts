import { errorAt, type Outcome } from "@deplark/bazel";
import { Lines, locate, MAX_NESTING } from "@deplark/starlark";
import { type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";

/** Parses JSON that may have comments and final commas. An empty file has no node. */
export function parseJson(path: string, text: string): Outcome<Node | undefined> {
  const refuse = (offset: number, message: string): Outcome<never> => {
    const location = locate({ path, lines: new Lines(text) }, offset);
    const advice = "Fix the file and run again.";
    return { ok: false, diagnostic: errorAt(location, "syntax", message, advice) };
  };
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\\n]|\\.)*"|\/\/.*|[[\]{}]/g)) {
    if (token === "]" || token === "}") depth--;
    if ((token === "[" || token === "{") && ++depth > MAX_NESTING) {
      return refuse(index, `brackets nest deeper than the limit of ${MAX_NESTING}`);
    }
  }
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [first] = errors;
  if (!first) return { ok: true, value: tree };
  const words = printParseErrorCode(first.error).replace(/\B[A-Z]/g, " $&");
  return refuse(first.offset, `syntax error: ${words.toLowerCase()}`);
}
