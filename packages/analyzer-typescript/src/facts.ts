import type { Facts, Import } from "@deplark/engine";

export interface ScriptImport extends Import {
  /**
   * Without a form, it is a module specifier, and so is an `erased` one, of which only types are
   * taken. `path` and `types` are triple-slash references, and `url` is relative to the file. An
   * `optional` one never fails. A `weak` one keeps a dep, but neither adds one nor fails.
   */
  readonly form?: "erased" | "path" | "types" | "url" | "optional" | "weak";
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
  /** Where something is loaded in a way that cannot be followed. */
  readonly unfollowed: { offset: number; message: string }[];
  readonly declared: { name: string; offset: number }[];
  /** Whether it has an `import` or `export` at the top level, or `import.meta` anywhere. */
  isModule: boolean;
  /** Whether it has `declare global` or `export as namespace`. */
  hasGlobals: boolean;
  isEmpty: boolean;
  error?: { readonly offset: number; readonly message: string };
}

export function noFindings(): Findings {
  const flags = { isModule: false, hasGlobals: false, isEmpty: true };
  return { imports: [], unfollowed: [], declared: [], ...flags };
}
