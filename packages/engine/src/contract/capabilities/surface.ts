import type { Facts } from "../facts.ts";

/** Lets `--changed` plan only the rules that hold an edited source. */
export interface Surface<Read extends Facts> {
  /**
   * Everything in a file that can change the deps of a rule which does not hold the file, as plain
   * data. The engine adds `isAmbient` and whether the file has errors. Leave the capability out if
   * the resolver reads more of other rules' sources than is worth describing.
   */
  surface(facts: Read): unknown;
}
