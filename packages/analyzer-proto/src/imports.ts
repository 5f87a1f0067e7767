import { withLineFeeds } from "@deplark/bazel";
import { type Facts, type Import, Lines, type Problem } from "@deplark/engine";
import { stringValue, type Token, tokenize } from "./tokens.ts";

export interface ProtoImport extends Import {
  /** Set for `import option`, which brings in only the definitions of options. */
  readonly isOption?: true;
}

export interface ProtoFacts extends Facts {
  readonly imports: readonly ProtoImport[];
}

const KEYWORD = /import\b/g;
const MODIFIERS = ["public", "weak", "option"];

/**
 * Finds the imports of a file. For protoc, a `//` comment runs on past a line that ends in CR alone.
 * An import that is hidden in this way still counts, as its author meant, and gets a warning.
 */
export function readImports(_path: string, text: string): ProtoFacts {
  const compiled = scanImports(text);
  const mended = withLineFeeds(text);
  if (mended === text) return compiled;
  const meant = scanImports(mended);
  const hidden = meant.imports.find(({ specifier }) => {
    return !compiled.imports.some((each) => each.specifier === specifier);
  });
  if (!hidden) return compiled;
  const { line, column } = hidden;
  const message =
    "protoc takes this import for part of a comment, since the lines end in CR and not in LF";
  return { ...meant, problems: [{ line, column, severity: "warning", message }] };
}

/** Reads the imports as protoc does. It tokenizes only as far as the last place where one could be. */
function scanImports(text: string): ProtoFacts {
  const limit = lastKeyword(text);
  const lines = new Lines(text);
  const next = tokenize(text);
  const imports: ProtoImport[] = [];
  const problems: Problem[] = [];

  function complain({ start }: Token, message: string): void {
    if (problems.length === 0) {
      problems.push({ ...lines.position(start), severity: "error", message });
    }
  }

  /** Reads what follows the word `import`, and gives the first token that is not part of that. */
  function readImport(keyword: Token, startsStatement: boolean): Token {
    let token = next();
    const isOption = token.text === "option";
    if (MODIFIERS.includes(token.text)) token = next();
    const parts: Token[] = [];
    for (; token.kind === "string"; token = next()) parts.push(token);
    const [first] = parts;
    if (first) {
      const imported = { specifier: stringValue(parts), ...lines.position(first.start) };
      imports.push(isOption ? { ...imported, isOption } : imported);
    }

    if (token.kind === "broken") complain(token, unclosed(token));
    else if (!first && startsStatement) complain(token, "expected the quoted name of a file");
    else if (first && !startsStatement) complain(keyword, 'expected ";" or "}" before this import');
    else if (first && token.text !== ";") complain(first, 'expected ";" after this import');
    return token;
  }

  let depth = 0;
  let startsStatement = true;
  for (let token = next(); token.start <= limit;) {
    if (token.text === "import") {
      token = readImport(token, startsStatement);
      startsStatement = false;
      continue;
    }
    if (token.kind === "broken") complain(token, unclosed(token));
    if (token.text === "{") depth++;
    if (token.text === "}") depth--;
    startsStatement = depth === 0 && (token.text === ";" || token.text === "}");
    token = next();
  }
  return problems.length === 0 ? { imports } : { imports, problems };
}

function unclosed({ text }: Token): string {
  return `this ${text.startsWith("/") ? "comment" : "string"} is never closed`;
}

/** The offset of the last `import` that is not plainly in a comment, or -1. */
function lastKeyword(text: string): number {
  let commentStart = Infinity;
  for (const offset of Array.from(text.matchAll(KEYWORD), ({ index }) => index).reverse()) {
    if (offset >= commentStart) continue;
    commentStart = text.lastIndexOf("\n", offset) + 1;
    const before = text.slice(commentStart, offset);
    if (!before.trimStart().startsWith("//") || before.includes("*/")) return offset;
  }
  return -1;
}
