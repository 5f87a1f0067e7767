import type { Diagnostic, Label, Layout } from "@deplark/bazel";
import type { Location } from "@deplark/starlark";
import type { Draft } from "../draft.ts";
import type { Site } from "../site.ts";
import type { Tables } from "../tables.ts";

/** The flags that affect what commands do. */
export interface EditOptions {
  readonly keepGoing: boolean;
  /** Only rules of these kinds are edited. An empty list means every kind. */
  readonly kinds: readonly string[];
  readonly shortenLabels: boolean;
  readonly deleteWithComments: boolean;
  readonly endOfLineComments: boolean;
  readonly editVariables: boolean;
  readonly tables: Tables;
  /** Whether the caller passes each edited file through a formatter. */
  readonly isFormatted: boolean;
}

/** One printed value, in the shape that it has in buildozer's JSON. */
export type Field =
  | { readonly text: string; readonly quoteWhenPrinting?: true }
  | { readonly number: number }
  | { readonly error: "MISSING" | "MISSING_LIST_ITEM" }
  | { readonly list: { readonly strings?: readonly string[] } };

export interface Rename {
  readonly from: Label;
  /** The new name, in the same package. */
  readonly to: string;
  /** The call that makes the target. */
  readonly location: Location;
  /** Whether a name is that of a file, or of a target that the package is known to have. */
  readonly isKnown: (name: string) => boolean;
}

export interface EditedFile {
  readonly path: string;
  readonly before: string;
  readonly after: string;
}

/** The file that a command works on, and where the command puts its results other than edits. */
export interface FileContext {
  readonly draft: Draft;
  /** Absolute, or `-` for standard input. */
  readonly path: string;
  readonly layout: () => Layout;
  readonly options: EditOptions;
  readonly records: (readonly Field[])[];
  readonly diagnostics: Diagnostic[];
  readonly renames: Rename[];
}

export interface RuleContext extends FileContext {
  readonly site: Site;
}
