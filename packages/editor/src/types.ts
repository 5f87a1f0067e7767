// The public types of the editor. They import nothing, so they can be read on their own.

/** Starlark that is not plain data, such as a variable, a `glob()` or a sum. */
export interface Expression {
  readonly source: string;
  readonly [Symbol.toStringTag]: "Expression";
}

/** `null` is `None`, an array is a list, and a plain object is a dict. */
export type Value =
  | string
  | number
  | boolean
  | null
  | Expression
  | readonly Value[]
  | { readonly [key: string]: Value };

/** Lines and columns count from 1, and columns count UTF-16 code units. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** A part of a file that a query found. */
export interface Match {
  /** The path of the file from the workspace root. */
  readonly file: string;
  /** The label of the rule that holds it, if that has a name. */
  readonly label: string | null;
  /** The kind of that rule, or `load`. */
  readonly kind: string;
  readonly start: Position;
  /** Just past its last character. */
  readonly end: Position;
  /** Its source text, without the indent of its first line. */
  readonly text: string;
  readonly value: Value;
}

export interface Load {
  readonly module: string;
  /** From each name in this file to its name in the module. */
  readonly symbols: Readonly<Record<string, string>>;
}

/**
 * A BUILD file, or any other Starlark file, in memory. Each edit changes only the bytes that it
 * names and writes new code in the file's style. One that cannot be made throws an `EditError`.
 */
export interface BuildFile {
  /** From the workspace root, with forward slashes. */
  readonly path: string;
  /** The directory of the file, from the workspace root. */
  readonly package: string;
  readonly text: string;
  /** Whether `text` differs from what was read or last saved. */
  readonly changed: boolean;

  /** The rules in order, or those whose kind and name match. `*` and `?` are wildcards. */
  rules(filter?: { readonly kind?: string; readonly name?: string }): Rule[];
  rule(name: string): Rule | undefined;
  /** Adds a rule at the end of the file, or next to another. */
  addRule(
    kind: string,
    attributes: Readonly<Record<string, Value>>,
    place?: { readonly before: Rule } | { readonly after: Rule },
  ): Rule;

  loads(): Load[];
  /** Loads symbols that are not yet loaded from the module. Write an alias `local=exported`. */
  addLoad(module: string, ...symbols: string[]): void;
  /** Removes symbols by their names in this file, and each load that is then empty. */
  removeLoad(...symbols: string[]): void;

  /** Finds parts of the file as `deplark query` does, as in `query("%ts_*", "deps[0]")`. */
  query(targets: string, path?: string): Match[];
  /** Makes a value of any Starlark expression, as in `expression('glob(["*.ts"])')`. */
  expression(source: string): Expression;

  /**
   * Writes the file atomically, unless it has changed on disk. Returns whether there was anything
   * to write.
   */
  save(): boolean;
}

/** A call of a rule or a macro as it is written. It follows the call through later edits. */
export interface Rule {
  /** The name of the function that it calls. */
  kind: string;
  /** `undefined` unless `name` is a plain string. */
  readonly name: string | undefined;
  readonly label: string | undefined;
  readonly line: number;
  readonly text: string;

  attributes(): string[];
  get(attribute: string): Value | undefined;
  set(attribute: string, value: Value): void;
  unset(attribute: string): void;

  /** The strings in the lists of an attribute, or only in one `select()` branch. */
  items(attribute: string, condition?: string): string[];
  /** Like `items`, with the files that each `glob()` of plain strings matches on disk. */
  files(attribute: string): string[];
  /** Adds strings that are not there yet, always or under one `select()` condition. */
  add(attribute: string, items: readonly string[], condition?: string): void;
  /**
   * Removes strings, however their labels are spelled. If that leaves the attribute as `[]` without
   * a comment, the attribute is removed too.
   */
  remove(attribute: string, items: readonly string[], condition?: string): void;

  /** The comments of the rule, of an attribute or of an item, a line each and without `#`. */
  comment(attribute?: string, item?: string): string | undefined;
  /** Replaces those comments. `null` removes them. */
  setComment(text: string | null, attribute?: string, item?: string): void;

  /** Removes the rule and its comments. */
  delete(): void;
}
