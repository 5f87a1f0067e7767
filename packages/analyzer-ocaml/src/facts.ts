import type { Label } from "@deplark/bazel";
import type { Facts, Import } from "@deplark/engine";
import type { Item } from "./outline.ts";

/** A module that a file names and does not define. */
export interface ModuleImport extends Import {
  /**
   * `alias` may use a dep but needs none: it is only the right side of `module A = B` under
   * `-no-alias-deps`, or is reached through an alias whose own file has the dep.
   * `payload` is only inside an attribute or an extension, so it may be no module at all.
   */
  readonly use: "code" | "payload" | "alias";
  /** An open module of unknown contents, of which this may be a submodule. */
  readonly behind?: string;
  /** Its rule, if it was reached through another module rather than by its name. */
  readonly target?: Label;
}

/** The terms on which linking a file does nothing. */
export interface Purity {
  /** The modules and values that must be those of the standard library. */
  readonly standard: readonly string[];
  /** The modules that are open where they are used. */
  readonly opened: readonly string[];
}

/** From one file alone, `imports` also has the submodules of what it opens. `refine` drops them. */
export interface OcamlFacts extends Facts {
  readonly imports: readonly ModuleImport[];
  /** Nothing if the file could not be parsed. */
  readonly outline?: readonly Item[];
  /** Whether it has an extension, such as `let%lwt`, that only a ppx can expand. */
  readonly hasExtensions: boolean;
  readonly purity?: Purity;
  /** The names of a `Purity` that an `open` of the file would hide, if they are known. */
  readonly hides?: readonly string[];
}
