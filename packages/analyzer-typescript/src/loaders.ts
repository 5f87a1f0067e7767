import type { Findings, ScriptImport } from "./facts.ts";

/** How one parser's expressions are read. Each function looks through parentheses and casts. */
export interface Syntax<Node> {
  /** The dotted name that it is, with `()` for each call in it, as in `jest.resetModules().mock`. */
  nameOf(node: Node): string;
  /** The string that it is, if that is a constant. */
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
/** Those whose module need not. */
const LENIENT_LOADER = oneOf(
  String.raw`import\.meta\.resolve|require\.resolveWeak|(?:\w+\.)?mock\.module`,
);
/** Those that load by a pattern, or from some other place than the file. */
const OPAQUE_LOADER = oneOf(
  String.raw`import\.meta\.(?:glob|globEager|webpackContext)`,
  String.raw`require\.(?:context|ensure|call|apply|bind)`,
  String.raw`(?:globalThis|global|window|self|require\.main|module\.parent|process\.mainModule)\.require`,
);
const MAKER = /(?:^|\.)createRequire$/;
const IS_MADE = oneOf(MADE_REQUIRE);

/** Matches at least once in everything that a parser has to see, be it broken. */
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

/** Finds what the expressions of a file load. Both parsers show it each node before its children. */
export class Loaders<Node> {
  /** Where calls of `createRequire` stand whose result is known to be used as `require`. */
  private readonly followed = new Set<number>();

  constructor(
    private readonly syntax: Syntax<Node>,
    private readonly found: Findings,
  ) {}

  /** Records an import, and gives whether its name is a constant. */
  add(node: Node, form?: ScriptImport["form"]): boolean {
    const specifier = this.syntax.textOf(node);
    if (specifier === undefined) return false;
    this.found.imports.push({ specifier, offset: this.syntax.offsetOf(node), form });
    return true;
  }

  call(node: Node, callee: Node, args: readonly Node[]): void {
    const { syntax } = this;
    const name = syntax.nameOf(callee);
    const [first] = args;
    if (first === undefined) return;
    for (const each of args) this.value(each);
    if (LOADER.test(name)) {
      if (name.includes("createRequire")) this.followed.add(syntax.offsetOf(node));
      // A mock with options may be of a module that does not exist.
      const form = name.includes("jest.") && args.length > 2 ? "weak" : undefined;
      const isTyped = syntax.nameOf(first) === "import()";
      if (!isTyped && !this.add(first, form)) this.giveUp(node, COMPUTED);
    } else if (LENIENT_LOADER.test(name)) {
      if (!this.add(first, "optional")) this.giveUp(node, COMPUTED);
    } else if (OPAQUE_LOADER.test(name)) {
      this.giveUp(node, `deplark does not follow ${name}`);
    } else if (name === "define" && args.slice(0, 2).some((each) => syntax.isFilledArray(each))) {
      const isAmd = syntax.isFilledArray(first) || syntax.textOf(first) !== undefined;
      if (isAmd) this.giveUp(node, "deplark does not follow AMD's define");
    } else if (MAKER.test(name) && !this.followed.has(syntax.offsetOf(node))) {
      this.giveUp(node, RENAMED);
    }
  }

  construct(node: Node, callee: Node, [first, second]: readonly Node[]): void {
    if (first === undefined || second === undefined) return;
    const isUrl = /(?:^|\.)URL$/.test(this.syntax.nameOf(callee));
    const isOwn = isUrl && this.syntax.nameOf(second) === "import.meta.url";
    if (isOwn && !this.add(first, "url")) this.giveUp(node, COMPUTED);
  }

  /** A declaration or an assignment. */
  bind(target: Node, value: Node): void {
    if (this.syntax.nameOf(target) !== "require") this.value(value);
    else if (IS_MADE.test(this.syntax.nameOf(value)))
      this.followed.add(this.syntax.offsetOf(value));
  }

  /** An expression whose value goes on to some place that cannot be followed. */
  value(node: Node): void {
    const name = this.syntax.nameOf(node);
    if (name === "require" || name === "require.resolve") this.giveUp(node, RENAMED);
  }

  /** A name that an import takes under another. */
  rename(imported: Node): void {
    if (this.syntax.nameOf(imported) === "createRequire") this.giveUp(imported, RENAMED);
  }

  private giveUp(node: Node, message: string): void {
    this.found.unfollowed.push({ offset: this.syntax.offsetOf(node), message });
  }
}
