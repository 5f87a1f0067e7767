import { type Facts, type Import, Lines, type Problem } from "@deplark/engine";
import { isClassName, simpleName, topLevelName } from "./names.ts";
import { type Outline, readOutline } from "./outline.ts";
import { dottedName, findLiterals, isWord, tokenize } from "./tokens.ts";

export interface JavaImport extends Import {
  /**
   * An `import` statement has no form, and its specifier is a top-level class or `a.b.*`. A name in
   * the body is `simple` or `qualified`, and counts only if it turns out to be a class.
   */
  readonly form?: "simple" | "qualified";
}

export interface JavaFacts extends Facts {
  readonly imports: readonly JavaImport[];
  readonly package: string;
  /** The simple names of the top-level types. */
  readonly classes: readonly string[];
  /** The simple names of the nested types that a subclass may inherit. */
  readonly members: readonly string[];
  /** The types that any type of the file extends or implements. An imported one has its full name. */
  readonly supertypes: readonly string[];
  /** Whether the first type is abstract or an interface, and so cannot be run as a test. */
  readonly isAbstract: boolean;
  /** The simple names of the annotations that the file uses. */
  readonly annotations: readonly string[];
  /** Whether the file declares an annotation that a running program can see. */
  readonly hasRuntimeAnnotation: boolean;
}

/** Marks by which a service loader, a container or a test runner finds a class that nothing names. */
const FOUND_BY_SCANNING = [
  ...["AutoService", "MetaInfServices", "ServiceProvider", "Plugin", "InstallIn", "Test"],
  ...["Component", "Service", "Repository", "Controller", "RestController", "ControllerAdvice"],
  ...["RestControllerAdvice", "Configuration", "AutoConfiguration", "Aspect", "Entity"],
  ...["Provider", "Path", "ApplicationScoped", "RequestScoped", "WebServlet", "WebFilter"],
];

/** The `package` and `import` statements. A number is the index of a token. */
interface Header {
  package: string;
  readonly imports: Map<string, number>;
  /** The full name for each simple name that a statement brings into scope. */
  readonly imported: Map<string, string>;
  /** The tokens with those of the statements blanked out. */
  readonly rest: string[];
  malformed: number | undefined;
}

function readHeader(texts: readonly string[]): Header {
  const header: Header = {
    package: "",
    imports: new Map(),
    imported: new Map(),
    rest: texts.slice(),
    malformed: undefined,
  };
  // Both words are reserved, so they start a statement wherever they stand.
  for (let index = 0; index < texts.length; index++) {
    const keyword = texts[index];
    if (keyword !== "package" && keyword !== "import") continue;
    const modifier = isWord(texts[index + 2]) ? texts[index + 1] : undefined;
    const start = index + (modifier === "static" || modifier === "module" ? 2 : 1);
    const { words, end } = dottedName(texts, start);
    const isWildcard = texts[end] === "." && texts[end + 1] === "*";
    const last = isWildcard ? end + 2 : end;
    if (!isWord(words[0]) || texts[last] !== ";") {
      header.malformed ??= index;
      continue;
    }
    header.rest.fill(";", index, last);
    if (keyword === "package") {
      header.package = words.join(".");
    } else {
      const specifier = specifierOf(words, modifier, isWildcard);
      if (!header.imports.has(specifier)) header.imports.set(specifier, start);
      if (!isWildcard) header.imported.set(words.at(-1) ?? "", words.join("."));
    }
  }
  return header;
}

function specifierOf(words: string[], modifier: string | undefined, isWildcard: boolean): string {
  const path = modifier === "static" && !isWildcard ? words.slice(0, -1) : words;
  // A package may have a capital too, as in `com.Acme.util.Log`, but nothing in a class lacks one.
  const packageEnd = path.findLastIndex((word) => !isClassName(word)) + 1;
  const isPackage = modifier === "module" || (isWildcard && modifier !== "static");
  if (isPackage && packageEnd === path.length) return `${path.join(".")}.*`;
  return path.slice(0, Math.max(packageEnd, 1) + 1).join(".");
}

export function readImports(path: string, text: string): JavaFacts {
  const { texts, offsetOf, unclosed } = tokenize(text);
  const header = readHeader(texts);
  const outline = readOutline(header.rest);
  const lines = new Lines(text);
  const at = (index: number) => lines.position(offsetOf(index));

  const imports: JavaImport[] = [];
  function add(
    specifier: string,
    index: number,
    form?: JavaImport["form"],
    isOptional?: true,
  ): void {
    const { line, column } = at(index);
    imports.push({ specifier, form, line, column, isOptional });
  }
  for (const [specifier, index] of header.imports) add(specifier, index);
  for (const [specifier, [index]] of outline.simpleNames) {
    if (index === undefined || header.imported.has(specifier)) continue;
    // The name may mean the constant, or a class that has the same name.
    add(specifier, index, "simple", outline.constants.has(specifier) || undefined);
  }
  for (const [specifier, index] of outline.qualifiedNames) {
    if (!header.imports.has(specifier)) add(specifier, index, "qualified");
  }

  const problems: Problem[] = [];
  const fault = faultOf(texts, unclosed, header, outline);
  if (fault) {
    problems.push({ severity: "error", message: `syntax error: ${fault[1]}`, ...at(fault[0]) });
  }
  if (/(?:^|\/)module-info\.java$/.test(path)) {
    const message = "a module may require a dep of which it imports nothing";
    problems.push({ severity: "note", message, line: 1, column: 1 });
  }
  return {
    imports,
    problems,
    package: header.package,
    classes: outline.classes,
    members: [...outline.members],
    supertypes: [...outline.supertypes].map((name) => {
      const [head = ""] = name.split(".");
      return header.imported.get(head) ?? (isClassName(head) ? head : name);
    }),
    isAbstract: outline.isAbstract,
    annotations: [...outline.annotations],
    hasRuntimeAnnotation: outline.annotations.has("Retention") && texts.includes("RUNTIME"),
    // A file without a class describes its module or its package to the compiler.
    isAmbient:
      /(?:^|\/)(?:module|package)-info\.java$/.test(path) ||
      FOUND_BY_SCANNING.some((name) => outline.annotations.has(name)),
  };
}

function faultOf(
  texts: readonly string[],
  unclosed: string | undefined,
  { malformed }: Header,
  { stray }: Outline,
): [index: number, message: string] | undefined {
  if (unclosed) return [texts.length - 1, `this ${unclosed} never ends`];
  if (malformed !== undefined) {
    return [malformed, `a name and a semicolon must follow "${texts[malformed]}"`];
  }
  return stray === undefined ? undefined : [stray, `this "${texts[stray]}" has no partner`];
}

/** A dotted name, or the path of a class file. `$` separates a nested class from its outer one. */
const NAME_IN_TEXT = /[\p{L}_][\p{L}\d_]{0,255}(?:[./][\p{L}_][\p{L}\d_]{0,255}){0,63}/gu;

/** The classes and packages that a text may name, such as an attribute or a service file. */
export function namesIn(text: string): string[] {
  return [...text.matchAll(NAME_IN_TEXT)].flatMap(([found]) => {
    const words = found.split(/[./]/);
    if (words.length < 2) return [];
    const name = topLevelName(words);
    return isClassName(simpleName(name)) ? name : `${name}.*`;
  });
}

/** The classes and packages that the strings of a source may name. */
export function readMentions(_path: string, text: string): JavaImport[] {
  const { texts, offsetOf } = findLiterals(text);
  const lines = new Lines(text);
  const mentions: JavaImport[] = [];
  texts.forEach((token, index) => {
    if (!token.startsWith('"') || !/[./]/.test(token)) return;
    for (const specifier of namesIn(token.replace(/\\[^]/g, " "))) {
      mentions.push({ specifier, ...lines.position(offsetOf(index)) });
    }
  });
  return mentions;
}
