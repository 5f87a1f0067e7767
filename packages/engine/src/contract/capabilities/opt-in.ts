/**
 * For a language that is off until deplark's own settings name it, since a workspace may have left it
 * to Gazelle. While it is off, a run goes as if deplark did not have the language. So its synonyms of
 * Gazelle's directives must stand for its own directives, or for those that take a language.
 */
export interface OptIn {
  readonly optIn: {
    /** Matches the labels of Gazelle's extension for the language, and of binaries that have it. */
    readonly gazelleExtension: RegExp;
    /** Set if a `gazelle` rule has that extension without naming a binary. */
    readonly isGazelleDefault?: boolean;
  };
}
