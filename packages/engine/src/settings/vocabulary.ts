import { distance } from "fastest-levenshtein";
import { didYouMean } from "../text/suggest.ts";
import { ALL, CORE_DIRECTIVES, ENABLE, LANG, RESOLVE, RESOLVE_REGEXP } from "./core-directives.ts";
import { type Directive, Invalid, type Synonyms } from "./directive.ts";
import { GENERATE_DIRECTIVES, GENERATE_SYNONYMS } from "./generate-directives.ts";
import type { Setting, Settings } from "./settings.ts";

/** The words that one language adds to the configuration. */
export interface LanguageWords {
  readonly name: string;
  /** Other spellings of the name in directives. Messages suggest the first. */
  readonly aliases?: readonly string[];
  /** Each of these is at once a directive, a key of `deplark.json` and an environment variable. */
  readonly directives?: readonly Directive<unknown>[];
  /** Directives of Gazelle's extensions that mean the same as one of deplark's. */
  readonly synonyms?: Synonyms;
  /** Gazelle's flags for the language, each with the key of the directive that takes its value. */
  readonly gazelleFlags?: Readonly<Record<string, string>>;
}

/** The keys and languages that the configuration may name, given the analyzers. */
export class Vocabulary {
  readonly directives: ReadonlyMap<string, Directive<unknown>>;
  /** Each spelling of a language, with the name of its analyzer. */
  readonly languages: ReadonlyMap<string, string>;
  private readonly synonyms: ReadonlyMap<string, Synonyms[string]>;
  /** Each key that belongs to one language, with the name of that language. */
  private readonly owners: ReadonlyMap<string, string>;

  /** The languages that are off until the settings name them. */
  private readonly later: ReadonlySet<string>;

  constructor(analyzers: readonly (LanguageWords & { readonly optIn?: object })[]) {
    this.later = new Set(analyzers.filter(({ optIn }) => optIn).map(({ name }) => name));
    const directives = [
      ...CORE_DIRECTIVES,
      ...GENERATE_DIRECTIVES,
      ...analyzers.flatMap((each) => each.directives ?? []),
    ];
    this.directives = new Map(directives.map((directive) => [directive.spec.key, directive]));
    this.languages = new Map(
      analyzers.flatMap(({ name, aliases = [] }) => [name, ...aliases].map((each) => [each, name])),
    );
    this.owners = new Map(
      analyzers.flatMap(({ name, directives = [], synonyms = {} }) =>
        [...directives.map(({ spec }) => spec.key), ...Object.keys(synonyms)].map((key) => [
          key,
          name,
        ]),
      ),
    );
    this.synonyms = new Map(
      [GENERATE_SYNONYMS, ...analyzers.map(({ synonyms = {} }) => synonyms)].flatMap((each) =>
        Object.entries(each),
      ),
    );
  }

  /**
   * Checks a setting and gives it in its canonical spelling. A `shared` setting is one that Gazelle
   * reads too, so an unknown key or language in it is ignored.
   */
  accept(given: Setting, shared: boolean): Setting[] | Invalid {
    const setting = shared ? { ...given, isShared: true } : given;
    const rewritten = this.synonyms.get(setting.key)?.(setting.words);
    if (rewritten instanceof Invalid) return rewritten;
    const accepted: Setting[] = [];
    for (const [key = "", ...words] of rewritten ?? [[setting.key, ...setting.words]]) {
      const result = this.check({ ...setting, key, words }, shared);
      if (result instanceof Invalid) return result;
      if (result) accepted.push(result);
    }
    return accepted;
  }

  /** The language that a setting is about, if it is about one. */
  languageOf({ key, words }: Setting): string | undefined {
    const named = words[isPair(key, words) ? 1 : 0] ?? "";
    const takesLanguage = this.directives.get(key)?.spec.parameters[0] === "LANG";
    return takesLanguage ? this.languages.get(named) : this.owners.get(key);
  }

  /** Whether deplark's own settings name a language, which turns on one that is off by default. */
  isNamed(language: string, settings: Settings): boolean {
    const own = settings.filter(({ isShared }) => !isShared);
    const listed = own.findLast(({ key }) => key === LANG.spec.key)?.words ?? [];
    const isAbout = (setting: Setting): boolean =>
      this.languageOf(setting) === language &&
      !(setting.key === ENABLE.spec.key && setting.words[1] === "false");
    return listed.includes(language) || listed.includes(ALL) || own.some(isAbout);
  }

  unknownKey(key: string): Invalid {
    return new Invalid(`unknown setting "${key}"${didYouMean(key, this.keys)}`);
  }

  /**
   * Whether a word is a key, or an obvious misspelling of a key. Gazelle's words for a later language
   * do not count, or a variable such as `DEPLARK_PREFIX` would turn that language on.
   */
  resemblesKey(word: string): boolean {
    const isForeign = (key: string): boolean =>
      !this.directives.has(key) && this.later.has(this.owners.get(key) ?? "");
    return isNear(
      word,
      this.keys.filter((key) => !isForeign(key)),
    );
  }

  /**
   * Drops the languages that only Gazelle has from a list that both tools read. A misspelt name
   * stays, and so does a list that would become empty, so that both are reported.
   */
  ownLanguages(list: string): string {
    const own = list
      .split(",")
      .filter((name) => name === ALL || isNear(name, [...this.languages.keys()]));
    return own.length > 0 ? own.join() : list;
  }

  private get keys(): string[] {
    return [...this.directives.keys(), ...this.synonyms.keys()];
  }

  private check(given: Setting, shared: boolean): Setting | Invalid | undefined {
    const directive = this.directives.get(given.key);
    if (!directive) return shared ? undefined : this.unknownKey(given.key);
    const { key, parameters } = directive.spec;
    let words = given.words;

    if (parameters[0] === "LANG" && words[0] !== undefined) {
      const names = words.slice(0, isPair(key, words) ? 2 : 1);
      const [imported, language = imported] = names.map((name) => this.languages.get(name) ?? "");
      // The rules of a later language may generate code from the files of another.
      const isKnown = imported && language && (imported === language || this.later.has(language));
      if (!isKnown) return shared ? undefined : this.unknownLanguage(names);
      words = [language, ...words.slice(names.length)];
    }
    if (directive === LANG) {
      const names = LANG.spec.parse(words, "");
      if (names instanceof Invalid) return names;
      const unknown = names.filter((name) => name !== ALL && !this.languages.has(name));
      if (!shared && unknown.length > 0) return this.unknownLanguage(unknown);
      words = names.map((name) => this.languages.get(name) ?? name);
    }

    if (!fits(words, parameters)) return new Invalid(`expected: ${key} ${parameters.join(" ")}`);
    const setting = { ...given, words };
    const value = directive.parse(setting);
    return value instanceof Invalid ? new Invalid(`${key}: ${value.reason}`) : setting;
  }

  private unknownLanguage(names: readonly string[]): Invalid {
    const name = names.find((each) => !this.languages.has(each));
    if (name === undefined) return new Invalid(`${names.join(" and ")} are different languages`);
    const known = [...new Set(this.languages.values())].join(", ");
    return new Invalid(`unknown language "${name}"; the languages are ${known}`);
  }
}

/** Gazelle's `resolve` may name two languages: that of the imported file and that of its importer. */
function isPair(key: string, words: readonly string[]): boolean {
  return [RESOLVE.spec.key, RESOLVE_REGEXP.spec.key].includes(key) && words.length === 4;
}

function isNear(word: string, candidates: readonly string[]): boolean {
  return candidates.some((each) => distance(word, each) <= Math.floor((each.length + 1) / 4));
}

function fits(words: readonly string[], parameters: readonly string[]): boolean {
  const takesRest = parameters.at(-1)?.includes("...");
  if (!takesRest && words.length > parameters.length) return false;
  return parameters.every((parameter, index) => {
    const word = words[index];
    if (word === undefined) return parameter.startsWith("[");
    return word !== "" && (!parameter.includes("|") || parameter.split("|").includes(word));
  });
}
