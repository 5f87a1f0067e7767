import type { Facts, Import } from "@deplark/engine";

export interface ScriptImport extends Import {
  /**
   * How the specifier is meant, if it is not an ordinary module specifier:
   * - `erased`: only types are taken from the module.
   * - `lenient`: the import needs a dep if it resolves, and is no error if it does not.
   * - `path` and `types`: a triple-slash reference.
   * - `url`: a URL relative to the file.
   */
  readonly form?: "erased" | "lenient" | "path" | "types" | "url";
}

export interface ScriptFacts extends Facts {
  readonly imports: readonly ScriptImport[];
  /** The names and patterns of the file's `declare module` statements. */
  readonly declares?: readonly string[];
  /** Present if the file may hold JSX. `source` is the package that its pragma names. */
  readonly jsx?: { readonly source?: string };
}

/** An import as a parser reports it. */
export interface FoundImport {
  readonly specifier: string;
  readonly offset: number;
  /** `caught` marks an `import()` whose failure the program catches. */
  form?: ScriptImport["form"] | "optional" | "caught";
}

/** What a parser finds, by UTF-16 offset. Both parsers report in this form. */
export interface Findings {
  readonly imports: FoundImport[];
  /** The places that load a module in a way that deplark cannot follow. */
  readonly unfollowed: { offset: number; message: string }[];
  readonly declared: { name: string; offset: number }[];
  /** Whether the file has an `import` or `export` at the top level, or `import.meta` anywhere. */
  isModule: boolean;
  /** Whether the file has `declare global` or `export as namespace`. */
  hasGlobals: boolean;
  isEmpty: boolean;
  error?: { readonly offset: number; readonly message: string };
}

export function noFindings(): Findings {
  const flags = { isModule: false, hasGlobals: false, isEmpty: true };
  return { imports: [], unfollowed: [], declared: [], ...flags };
}
