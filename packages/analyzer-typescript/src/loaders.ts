import type { Findings, FoundImport } from "./facts.ts";

/** How one parser's expressions are read. Each function looks through parentheses and casts. */
export interface Syntax<Node> {
  /** The dotted name of an expression, with `()` for each call in it, as in `jest.resetModules().mock`. */
  nameOf(node: Node): string;
  /** The value of an expression, if it is a constant string. */
  textOf(node: Node): string | undefined;
  isFilledArray(node: Node): boolean;
  offsetOf(node: Node): number;
}

const MOCKS = [
  "mock|doMock|setMock|unmock|doUnmock|dontMock|deepUnmock",
  "requireActual|requireMock|importActual|importMock",
  "createMockFromModule|genMockFromModule|unstable_mockModule|unstable_unmockModule",
].join("|");

const MADE_REQUIRE = String.raw`(?:.*\.)?createRequire\(\)`;
const REQUIRE = String.raw`(?:(?:module\.)?require|__non_webpack_require__|${MADE_REQUIRE})`;
const MOCK = String.raw`(?:import\.meta\.)?(?:jest|vi|vitest)(?:\.\w+\(\))*\.(?:${MOCKS})`;

function oneOf(...patterns: string[]): RegExp {
  return new RegExp(`^(?:${patterns.join("|")})$`);
}

/** The functions whose first argument names a module that must exist. */
const LOADER = oneOf("import", String.raw`${REQUIRE}(?:\.resolve)?`, MOCK);
/** The functions whose first argument names a module that may be missing. */
const LENIENT_LOADER = oneOf(
  String.raw`import\.meta\.resolve|require\.resolveWeak|(?:\w+\.)?mock\.module`,
);
/** The functions that load by a pattern, or from some other place than the file. */
const OPAQUE_LOADER = oneOf(
  String.raw`import\.meta\.(?:glob|globEager|webpackContext)`,
  String.raw`require\.(?:context|ensure|call|apply|bind)`,
  String.raw`(?:globalThis|global|window|self|require\.main|module\.parent|process\.mainModule)\.require`,
);
const MAKER = /(?:^|\.)createRequire$/;
const IS_MADE = oneOf(MADE_REQUIRE);
const OWN_PLACE = oneOf(String.raw`import\.meta\.(?:url|filename)|__filename`);
const CAUGHT_IMPORT = oneOf(String.raw`import\(\)(?:\.then\(\))*\.catch`);

/** Matches at least once in every statement that a parser has to see, even a broken one. */
export const MARKER = new RegExp(
  String.raw`\b(?:${[
    String.raw`(?:import|require|createRequire|__non_webpack_require__)\b`,
    String.raw`from\s*["'/]`,
    String.raw`export\s*(?:as\b|/|(?:type\s*)?(?:\*|\{[^{}"']*(?:["']|\}\s*(?:from\b|(?:\w+\s*)?["'\x60]))))`,
    String.raw`declare(?:\s+(?:global|module)\b|\s*/)`,
    String.raw`define\s*\(\s*(?:["'][^"'\n]*["']\s*,\s*)?[[/]`,
    String.raw`(?:${MOCKS}|mock\.module)\s*[(<]`,
  ].join("|")})`,
  "g",
);

const COMPUTED = "the name of what is imported there is computed";
const RENAMED = "require is used there under another name";

/** Finds what the expressions of a file load. Both parsers visit a node before its children. */
export class Loaders<Node> {
  /**
   * The offsets of the calls of `createRequire` whose result is known to be used as `require`. If
   * the result is called on the spot, the value is the import that this makes.
   */
  private readonly followed = new Map<number, FoundImport | undefined>();
  /** The ranges of code whose exceptions the program catches. */
  private readonly guarded: { start: number; end: number }[] = [];

  constructor(
    private readonly syntax: Syntax<Node>,
    private readonly found: Findings,
  ) {}

  /** Records an import. The result is `undefined` if its name is not a constant. */
  add(node: Node, form?: FoundImport["form"]): FoundImport | undefined {
    const specifier = this.syntax.textOf(node);
    if (specifier === undefined) return undefined;
    const imported = { specifier, offset: this.syntax.offsetOf(node), form };
    this.found.imports.push(imported);
    return imported;
  }

  /** Notes a `try` block, which reaches up to its `catch` clause. */
  guard(block: Node, handler: Node): void {
    this.guarded.push({ start: this.syntax.offsetOf(block), end: this.syntax.offsetOf(handler) });
  }

  call(node: Node, callee: Node, args: readonly Node[]): void {
    const { syntax } = this;
    const name = syntax.nameOf(callee);
    const [first] = args;
    if (first === undefined) return;
    for (const each of args) this.value(each);
    if (LOADER.test(name)) {
      const isTyped = syntax.nameOf(first) === "import()";
      const imported = this.add(first, this.formOf(node, name, args.length));
      if (!isTyped && !imported) this.giveUp(node, COMPUTED);
      if (name.includes("createRequire")) this.followed.set(syntax.offsetOf(node), imported);
    } else if (CAUGHT_IMPORT.test(name)) {
      const start = syntax.offsetOf(node);
      this.guarded.push({ start, end: start + 1 });
    } else if (LENIENT_LOADER.test(name)) {
      if (!this.add(first, "lenient")) this.giveUp(node, COMPUTED);
    } else if (OPAQUE_LOADER.test(name)) {
      this.giveUp(node, `deplark does not follow ${name}`);
    } else if (name === "define" && args.slice(0, 2).some((each) => syntax.isFilledArray(each))) {
      const isAmd = syntax.isFilledArray(first) || syntax.textOf(first) !== undefined;
      if (isAmd) this.giveUp(node, "deplark does not follow AMD's define");
    } else if (MAKER.test(name)) {
      const offset = syntax.offsetOf(node);
      if (!this.followed.has(offset)) this.giveUp(node, RENAMED);
      // A `require` that is made for some other file does not look among this file's packages.
      const imported = this.followed.get(offset);
      if (imported && !OWN_PLACE.test(syntax.nameOf(first))) imported.form = "optional";
    }
  }

  private formOf(call: Node, loader: string, argumentCount: number): FoundImport["form"] {
    // A mock with options may be of a module that does not exist.
    if (loader.includes("jest.") && argumentCount > 2) return "optional";
    // The options of `require.resolve` name other directories to look in.
    if (loader.endsWith(".resolve") && argumentCount > 1) return "optional";
    const offset = this.syntax.offsetOf(call);
    if (!this.guarded.some(({ start, end }) => start <= offset && offset < end)) return undefined;
    return loader === "import" ? "caught" : "optional";
  }

  construct(node: Node, callee: Node, [first, second]: readonly Node[]): void {
    if (first === undefined || second === undefined) return;
    const isUrl = /(?:^|\.)URL$/.test(this.syntax.nameOf(callee));
    const isOwn = isUrl && this.syntax.nameOf(second) === "import.meta.url";
    if (isOwn && !this.add(first, "url")) this.giveUp(node, COMPUTED);
  }

  /** Notes a declaration or an assignment. */
  bind(target: Node, value: Node): void {
    if (this.syntax.nameOf(target) !== "require") this.value(value);
    else if (IS_MADE.test(this.syntax.nameOf(value)))
      this.followed.set(this.syntax.offsetOf(value), undefined);
  }

  /** Notes an expression whose value goes to a place that deplark cannot follow. */
  value(node: Node): void {
    const name = this.syntax.nameOf(node);
    if (name === "require" || name === "require.resolve") this.giveUp(node, RENAMED);
  }

  /** Notes a name that an import renames, as `a` in `import { a as b }`. */
  rename(imported: Node): void {
    if (this.syntax.nameOf(imported) === "createRequire") this.giveUp(imported, RENAMED);
  }

  private giveUp(node: Node, message: string): void {
    this.found.unfollowed.push({ offset: this.syntax.offsetOf(node), message });
  }
}
