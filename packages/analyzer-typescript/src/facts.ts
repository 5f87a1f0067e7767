import type { Facts, Import } from "@deplark/engine";

export interface ScriptImport extends Import {
  /**
   * Without a form, it is a module specifier. `path` and `types` are triple-slash references, and
   * `url` is relative to the file. A `weak` one keeps a dep, but neither adds one nor fails.
   */
  readonly form?: "path" | "types" | "url" | "weak";
}

export interface ScriptFacts extends Facts {
  readonly imports: readonly ScriptImport[];
  /** The names and patterns of its `declare module` statements. */
  readonly declares?: readonly string[];
  /** Present if it may hold JSX, with the package that its pragma names. */
  readonly jsx?: { readonly source?: string };
}

/** What a parser finds, by UTF-16 offset. Both parsers report in this form. */
export interface Findings {
  readonly imports: { specifier: string; offset: number; form?: ScriptImport["form"] }[];
  /** Where something is imported whose name is not a constant. */
  readonly computed: number[];
  readonly declared: { name: string; offset: number }[];
  /** Whether it has an `import` or `export` at the top level. */
  isModule: boolean;
  /** Whether it has `declare global` or `export as namespace`. */
  hasGlobals: boolean;
  isEmpty: boolean;
  error?: { readonly offset: number; readonly message: string };
}

export function noFindings(): Findings {
  const flags = { isModule: false, hasGlobals: false, isEmpty: true };
  return { imports: [], computed: [], declared: [], ...flags };
}

const MOCKS =
  "mock|doMock|unmock|requireActual|requireMock|importActual|importMock|unstable_mockModule";

/** The functions whose first argument names a module. */
export const LOADER = new RegExp(
  `^(?:import|require|require\\.resolve|(?:jest|vi)\\.(?:${MOCKS}))$`,
);

/** Matches at least once in everything that a parser has to see. */
export const MARKER = new RegExp(
  String.raw`\b(?:import\b|require\b|from\s*["'/]|declare\s+(?:global|module)\b|as\s+namespace\b|(?:${MOCKS})\s*[(<])`,
  "g",
);

/** A mock with options may be of a module that does not exist. */
export function formOfCall(callee: string, argumentCount: number): ScriptImport["form"] {
  return callee.startsWith("jest.") && argumentCount > 2 ? "weak" : undefined;
}
