import type { LanguageWords } from "../../settings/vocabulary.ts";

/** For a language that adds words to the configuration. */
export type OwnSettings = Omit<LanguageWords, "name">;
