import { type Findings, noFindings } from "./facts.ts";

/** Words that are reserved, or may be keywords, somewhere in an import. */
const KEYWORDS = `
  arguments as await break case catch class const continue debugger default defer delete do else
  enum eval export extends false finally for from function if implements import in instanceof
  interface let new null package private protected public return source static super switch this
  throw true try type typeof var void while with yield
`
  .trim()
  .split(/\s+/);

const GAP = String.raw`[ \t\r\n]`;
const NAME = String.raw`(?!(?:${KEYWORDS.join("|")})(?![\w$]))[A-Za-z_$][\w$]*`;
const NAME_OR_DEFAULT = `(?:default|${NAME})`;
/** Renaming `createRequire` hides a loader, which is for the full parsers to note. */
const IMPORTED = `(?:(?!createRequire as )${NAME}(?: as ${NAME})?|default as ${NAME})`;
const EXPORTED = `${NAME_OR_DEFAULT}(?: as ${NAME_OR_DEFAULT})?`;
/** Printable ASCII without quotes and escapes. */
const SPECIFIER = String.raw`[ !#-&(-[\]-~]*`;

function braces(item: string): string {
  return String.raw`\{${GAP}*(?:${item}${GAP}*(?:,${GAP}*|(?=\})))*\}`;
}

function statementPattern(withTypes: boolean): RegExp {
  const type = withTypes ? "(?:type )?" : "";
  const bindings = String.raw`(?:\* as ${NAME}|${braces(type + IMPORTED)})`;
  const clauses = [
    `import (?:${bindings}|${NAME}(?:, ${bindings})?)`,
    String.raw`export (?:\*(?: as ${NAME})?|${braces(type + EXPORTED)})`,
    ...(withTypes
      ? [`import type (?:${braces(IMPORTED)}|${NAME})`, `export type ${braces(EXPORTED)}`]
      : []),
  ];
  const start = `(?:(?:${clauses.join("|")}) from|import)`;
  return new RegExp(String.raw`${start} (?:"${SPECIFIER}"|'${SPECIFIER}')(?=;|\r?\n|$)`, "y");
}

const IN_TYPESCRIPT = statementPattern(true);
const IN_JAVASCRIPT = statementPattern(false);
const TRIVIA = new RegExp(String.raw`(?:${GAP}+|//.*|/\*[^]*?\*/)*`, "y");
/** Far longer texts could exhaust the stack of a regular expression. */
const MAX_LENGTH = 100_000;

/**
 * Reads a text of nothing but comments and ordinary `import` and `export … from` statements, which
 * is how nearly every file starts. It finds what swc would, in a small part of the time, and gives
 * `undefined` for any other text.
 */
export function parsePlain(text: string, isTypeScript: boolean): Findings | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const statement = isTypeScript ? IN_TYPESCRIPT : IN_JAVASCRIPT;
  const found = noFindings();
  for (let at = skipTrivia(text, 0); at < text.length;) {
    statement.lastIndex = at;
    if (!statement.test(text)) return undefined;
    const end = statement.lastIndex;
    const offset = text.lastIndexOf(text.charAt(end - 1), end - 2);
    const form = text.startsWith("type ", at + "import ".length) ? "erased" : undefined;
    found.imports.push({ specifier: text.slice(offset + 1, end - 1), offset, form });
    at = skipTrivia(text, text[end] === ";" ? end + 1 : end);
  }
  found.isModule = found.imports.length > 0;
  found.isEmpty = !found.isModule;
  return found;
}

function skipTrivia(text: string, at: number): number {
  TRIVIA.lastIndex = at;
  TRIVIA.test(text);
  return TRIVIA.lastIndex;
}
