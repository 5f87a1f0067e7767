import { memoize } from "@deplark/bazel";
import type { Setting, Settings } from "./settings.ts";

/** Says why the words of a setting cannot be understood. */
export class Invalid {
  constructor(readonly reason: string) {}
}

export interface DirectiveSpec<Value> {
  readonly key: string;
  /**
   * A name for each word. `LANG` is checked and given as the analyzer's name, `a|b` must be one of
   * those words, `[X]` may be left out, and `X...` takes the rest.
   */
  readonly parameters: readonly string[];
  /** One sentence for the JSON Schema. */
  readonly summary: string;
  /** Whether several values add up, rather than the last one winning. */
  readonly repeats?: boolean;
  /** Whether the last word is a whole number, which `deplark.json` may give without quotes. */
  readonly isNumeric?: boolean;
  /** Paths and labels among the words are relative to `directory`. */
  parse(words: readonly string[], directory: string): Value | Invalid;
}

/** For each foreign key, a function from its words to settings, each a key followed by words. */
export type Synonyms = Readonly<
  Record<string, (words: readonly string[]) => readonly (readonly string[])[] | Invalid>
>;

/** One key of the configuration, and the typed way to read it. */
export class Directive<Value> {
  private readonly parsed = new WeakMap<Setting, Value | Invalid>();
  private readonly values = new WeakMap<Settings, readonly Value[]>();

  constructor(readonly spec: DirectiveSpec<Value>) {}

  parse(setting: Setting): Value | Invalid {
    const value = this.parsed.get(setting) ?? this.spec.parse(setting.words, setting.directory);
    this.parsed.set(setting, value);
    return value;
  }

  /** Every value in force, the one that wins first. */
  all(settings: Settings): readonly Value[] {
    let values = this.values.get(settings);
    if (!values) {
      values = settings
        .filter(({ key }) => key === this.spec.key)
        .map((setting) => this.parse(setting))
        .flatMap((value) => (value instanceof Invalid ? [] : [value]))
        .reverse();
      this.values.set(settings, values);
    }
    return values;
  }

  get(settings: Settings): Value | undefined {
    return this.all(settings)[0];
  }
}

/** A directive whose first word is a language. */
export class LanguageDirective<Value> extends Directive<readonly [string, Value]> {
  private readonly byLanguage = memoize<string, WeakMap<Settings, readonly Value[]>>(
    () => new WeakMap(),
  );

  constructor(spec: DirectiveSpec<Value>) {
    super({
      ...spec,
      parameters: ["LANG", ...spec.parameters],
      parse([language = "", ...words], directory) {
        const value = spec.parse(words, directory);
        return value instanceof Invalid ? value : [language, value];
      },
    });
  }

  /** The values for one language, the one that wins first. */
  of(language: string, settings: Settings): readonly Value[] {
    const known = this.byLanguage(language);
    const values =
      known.get(settings) ??
      this.all(settings).flatMap(([name, value]) => (name === language ? [value] : []));
    known.set(settings, values);
    return values;
  }
}
