import type { Label } from "@deplark/bazel";
import type { ImportSite } from "./facts.ts";

/** What an import requires of the deps of its rule. */
export type Resolution =
  /** An import of the standard library is resolved with an empty list of needs. */
  | { readonly kind: "resolved"; readonly needs: readonly Need[] }
  /** deplark cannot know, and the import is not at fault. The rule loses no dep. */
  | { readonly kind: "blocked"; readonly reason: string }
  | Unresolved;

export interface Unresolved {
  readonly kind: "unresolved";
  /** Follows `cannot resolve "x"; ` in the message. */
  readonly reason?: string;
  readonly advice?: string;
  /** The imported file, if it exists and no rule owns it. */
  readonly file?: string;
  /**
   * Where the import leads, if that is in the workspace and no file is there. A target whose outputs
   * only Bazel knows may write it.
   */
  readonly missingPath?: string;
  /**
   * Set if the import does not point into the workspace. The engine then tries to learn its label
   * from other rules. It is an error only if the rule lists no dep that could provide it.
   */
  readonly isOutside?: boolean;
  /** Set if the program may well run without the import, so that a warning takes the error's place. */
  readonly isDoubtful?: boolean;
  /** The `attributes` of the need, should the engine learn a label. */
  readonly attributes?: readonly string[];
  /**
   * What an outside import needs if no label is learnt, where the language has a good guess. The
   * import is then not reported. An empty list suits an import that the system may provide.
   */
  readonly fallback?: readonly Need[];
}

/** One dep that an import requires, with every label that would do. */
export interface Need {
  /** If the rule lists none of these, the engine adds one. With an empty list, it adds nothing. */
  readonly providers: readonly Label[];
  /**
   * Set if all the providers give the same code, and the best comes first. Their order then decides
   * what visibility and the workspace's habits leave open.
   */
  readonly isRanked?: boolean;
  /** Labels that satisfy the need when the rule lists them, but are never added. */
  readonly alternatives?: readonly Label[];
  /** A listed target that holds this file satisfies the need too. */
  readonly file?: string;
  /**
   * For a kind with several attributes of deps: those in which a dep satisfies the need, and first the
   * one that a new dep goes to. By default any satisfies it, and a new dep goes to the kind's first.
   */
  readonly attributes?: readonly string[];
  /**
   * What a function such as `requirement` or `artifact` takes to give the provider. If the BUILD file
   * loads that function, a new dep is written as a call of it.
   */
  readonly callArgument?: string;
  /**
   * Set if only that function knows the provider's true label. It is the `load` statement that the
   * BUILD file must have to gain the dep.
   */
  readonly requiredLoad?: string;
}

export interface ResolvedImport {
  readonly site: ImportSite;
  readonly resolution: Resolution;
}
