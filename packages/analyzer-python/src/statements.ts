import { codeOf, type Fault, type Token } from "./tokens.ts";

/** One module of `import a, b`, or the whole of `from a import b, c`. */
export interface Imported {
  /** As written, with the dots that make it relative. */
  readonly module: string;
  readonly names?: readonly string[];
  readonly start: number;
}

const isName = (text: string): boolean => /^[A-Za-z_\u0080-\uffff]/.test(text) && text !== "import";

/** Reads the statement that has the keyword `import` at an index of its line. */
export function readStatement(tokens: readonly Token[], keyword: number): Imported[] | Fault {
  let at = keyword;
  const peek = (): string => codeOf(tokens[at]);
  const accept = (text: string): boolean => peek() === text && ++at > 0;
  const fault = (expected: string): Fault => ({
    offset: (tokens[at] ?? tokens.at(-1))?.start ?? 0,
    message: `expected ${expected} in this import`,
  });

  /** Python takes the characters of a name in their compatibility form. */
  function readName(): string | undefined {
    return isName(peek()) ? codeOf(tokens[at++]).normalize("NFKC") : undefined;
  }

  function readDotted(): string | undefined {
    const parts = [readName()];
    while (accept(".")) parts.push(readName());
    return parts.includes(undefined) ? undefined : parts.join(".");
  }

  function readList(readItem: () => string | undefined): Imported[] | undefined {
    const items: Imported[] = [];
    do {
      if (peek() === ")" && items.length > 0) break;
      const start = tokens[at]?.start ?? 0;
      const module = readItem();
      if (module === undefined || (accept("as") && readName() === undefined)) return undefined;
      items.push({ module, start });
    } while (accept(","));
    return items;
  }

  function end(imports: Imported[]): Imported[] | Fault {
    return at === tokens.length || peek() === ";" ? imports : fault("the end of the line");
  }

  while (peek() !== "from" && at > 0 && isInModuleName(codeOf(tokens[at - 1]))) at--;
  if (!accept("from")) {
    at = keyword + 1;
    const modules = readList(readDotted);
    return modules ? end(modules) : fault("the name of a module");
  }

  const start = tokens[at]?.start ?? 0;
  let dots = "";
  while (accept(".")) dots += ".";
  const name = dots !== "" && at === keyword ? "" : readDotted();
  if (name === undefined || !accept("import")) return fault("the name of a module");
  const module = dots + name;
  if (accept("*")) return end([{ module, names: ["*"], start }]);
  const isEnclosed = accept("(");
  const names = readList(readName)?.map((each) => each.module);
  if (!names || (isEnclosed && !accept(")"))) return fault("a name");
  return end([{ module, names, start }]);
}

function isInModuleName(text: string): boolean {
  return text === "." || isName(text);
}

/**
 * Reads a call of `import_module` or `__import__` whose name is at an index of its line. The result
 * is `undefined` if the program computes the name of the module.
 */
export function readCall(tokens: readonly Token[], callee: number): Imported | undefined {
  let at = callee + 2;
  /** The next argument, if it is a single token. */
  function readArgument(keyword: string): Token | undefined {
    if (codeOf(tokens[at]) === keyword && codeOf(tokens[at + 1]) === "=") at += 2;
    at += 2;
    return [",", ")"].includes(codeOf(tokens[at - 1])) ? tokens[at - 2] : undefined;
  }

  const name = readArgument("name");
  if (name?.kind !== "string" || !/^[\p{L}\p{N}_.-]+$/u.test(name.text)) return undefined;
  const { text, start } = name;
  if (!text.startsWith(".")) return { module: text, start };
  const anchor = readArgument("package");
  if (codeOf(anchor) === "__package__") return { module: text, start };
  const isBelow = anchor?.kind === "string" && !text.startsWith("..");
  return isBelow ? { module: anchor.text + text, start } : undefined;
}
