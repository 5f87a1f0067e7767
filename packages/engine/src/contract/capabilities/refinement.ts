import type { Facts, SourceFile } from "../facts.ts";

/** For a language in which the imports of a file depend on other files. */
export interface Refinement<Read extends Facts> {
  /** Corrects what `read` found, with the whole workspace in view. */
  refine(source: SourceFile<Read>): Read;
  /** Whether `refine` has asked another program. The plan is then not cached. */
  isVolatile(): boolean;
}
