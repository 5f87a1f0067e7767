import type { Rule } from "../rule.ts";

/** For a language from whose files the rules of other languages generate code. */
export interface Schemas {
  /** The files of a rule that can be read. Other languages ask for them with `view.schemasOf`. */
  schemasOf(rule: Rule): readonly Schema[];
}

/** What a code generator learns from one file. */
export interface Schema {
  readonly path: string;
  /** The name by which other schemas import the file. Generated files are usually named after it. */
  readonly importName: string;
  /** The import names of the schemas that it imports. */
  readonly imports: readonly string[];
  readonly package: string;
  /** Such as `2023`, for a file that has an edition in place of a syntax. */
  readonly edition?: string;
  /** The options of the whole file, with each string unquoted. */
  readonly options: Readonly<Record<string, string>>;
  /** The names of the types at the top level, and those of the services. */
  readonly types: readonly string[];
  readonly services: readonly string[];
}
