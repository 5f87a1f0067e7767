import type { Facts, SourceFile } from "../facts.ts";

/** For a language in which the imports of a file depend on other files. */
export interface Refinement<Read extends Facts> {
  /** Corrects what `read` found, with the whole workspace in view. */
  refine(source: SourceFile<Read>): Read;
  /** Whether `refine` has asked another program. The plan is then not cached. Whatever the answer,
   * a resolver that has this is asked about all its rules in every run that plans. */
  isVolatile(): boolean;
}
