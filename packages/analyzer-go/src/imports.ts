import { type Facts, type Import, Lines, type Problem } from "@deplark/engine";
import { type Fault, readConstraint } from "./build-lines.ts";
import { CARRIAGE_RETURNS, hasOnlyCarriageReturns } from "./line-ends.ts";
import { NEVER } from "./platforms.ts";
import { stringValue, type Token, tokenize } from "./tokens.ts";

export interface GoFacts extends Facts {
  /** The name in the package clause. It is empty if the clause cannot be read. */
  readonly package: string;
  /** The file's build constraint in the syntax of `//go:build`, if it has one. */
  readonly constraint?: string;
}

const DECLARATIONS = ["const", "func", "type", "var"];
const BAD_PATH = /^$|^\/|[\s\p{Cc}!"#$%&'()*,:;<=>?[\\\]^`{|}\ufffd]/u;

export function readImports(_path: string, text: string): GoFacts {
  return scan(text).facts;
}

export function readHead(_path: string, lines: string): GoFacts | undefined {
  const { facts, isSettled } = scan(lines);
  return isSettled ? facts : undefined;
}

/** Reads up to the first declaration that is no import. `isSettled` says that there is one. */
function scan(text: string): { facts: GoFacts; isSettled: boolean } {
  const next = tokenize(text);
  const paths: Token[] = [];
  let token = next();
  let name = "";
  const { constraint, fault: badConstraint } = readConstraint(text.slice(0, token.start));

  function accept(mark: string): boolean {
    const isThere = token.text === mark;
    if (isThere) token = next();
    return isThere;
  }

  function expected(what: string): Fault {
    const { kind, text: found, start: offset } = token;
    if (kind === "unclosed") {
      return {
        offset,
        message: `this ${found.startsWith("/") ? "comment" : "string"} does not end`,
      };
    }
    const shown = kind === "end" ? "the end of the file" : JSON.stringify(found.slice(0, 40));
    return { offset, message: `expected ${what}, but found ${shown}` };
  }

  function readSpec(): Fault | undefined {
    if (token.kind === "word" || token.text === ".") token = next();
    if (token.kind !== "string") return expected("the path of an import");
    if (BAD_PATH.test(stringValue(token.text))) return expected("a valid import path");
    paths.push(token);
    token = next();
    accept(";");
    return undefined;
  }

  function readHeader(): Fault | undefined {
    if (!accept("package")) return expected('"package"');
    if (token.kind !== "word") return expected("the name of the package");
    name = token.text;
    token = next();
    accept(";");
    while (accept("import")) {
      const isGroup = accept("(");
      let fault = isGroup ? undefined : readSpec();
      while (isGroup && !fault && !accept(")")) fault = readSpec();
      if (fault) return fault;
      accept(";");
    }
    const isOver = token.kind === "end" || DECLARATIONS.includes(token.text);
    return isOver ? undefined : expected("an import or a declaration");
  }

  const badHeader = hasOnlyCarriageReturns(text)
    ? { offset: 0, message: CARRIAGE_RETURNS }
    : readHeader();
  const lines = new Lines(text.slice(0, token.start + 1));
  const imports = paths.map(({ text: literal, start }): Import => {
    return { specifier: stringValue(literal), ...lines.position(start) };
  });
  // No build compiles a file under the tag `ignore`, which is often a template.
  const severity = constraint === NEVER ? "note" : "error";
  const problems = [badConstraint ?? [], badHeader ?? []]
    .flat()
    .map(({ offset, message }): Problem => {
      return { severity, message, ...lines.position(offset) };
    });
  return {
    facts: { package: name, imports, constraint, ...(problems.length > 0 && { problems }) },
    isSettled: !badHeader && token.kind !== "end",
  };
}
