import { type Diagnostic, errorAt, type FileTree, markUnrepeatable } from "@deplark/bazel";
import { Lines, locate, type Location, scanComments, startsLine } from "@deplark/starlark";
import { readSourceText } from "../text/source-text.ts";
import { CONFIG_FILE, readConfigFile } from "./config-file.ts";
import { DIRECTIVE_FILE } from "./core-directives.ts";
import { Invalid } from "./directive.ts";
import type { Setting, Settings } from "./settings.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** The code of the diagnostics that stop a run before anything is written. */
export const CONFIGURATION = "configuration";

const DIRECTIVE = /^#\s*(deplark|gazelle):(\S+)(?:\s+(.*))?$/s;
const NEAR_DIRECTIVE = /^#+\s*deplark\s*:\s*(\w+)/i;

/** Stacks the layers of the configuration, and collects the errors in the layers that it has read. */
export class Configuration {
  /** A fault in one of Gazelle's directives has the language that the directive is about. */
  private readonly faults: { diagnostic: Diagnostic; language?: string }[] = [];
  /** The settings that apply before the directives of any BUILD file. */
  readonly base: Settings;
  private readonly overrides: Settings;

  /** `overrides` come from variables and flags, and win over every file. */
  constructor(
    private readonly tree: FileTree,
    readonly vocabulary: Vocabulary,
    overrides: Settings,
  ) {
    const listing = tree.list("");
    const text = listing.ok && listing.value.has(CONFIG_FILE) ? this.read(CONFIG_FILE) : "";
    const fromFile = readConfigFile(text, vocabulary, (at, reason) => this.refuse(at, reason));
    this.overrides = overrides.flatMap((setting) => this.accept(setting, false));
    this.base = [...fromFile.flatMap((setting) => this.accept(setting, false)), ...this.overrides];
  }

  /** The errors so far, without those in Gazelle's directives for the languages that are off. */
  errorsWithout(off: readonly string[]): Diagnostic[] {
    return this.faults
      .filter(({ language = "" }) => !off.includes(language))
      .map(({ diagnostic }) => diagnostic);
  }

  /** The settings of a directory, given those of its parent and its BUILD file. */
  extend(parent: Settings, directory: string, path: string, text: string): Settings {
    const own = this.directivesIn(directory, path, text);
    if (own.length === 0) return parent;
    return parent.toSpliced(parent.length - this.overrides.length, 0, ...own);
  }

  private directivesIn(directory: string, path: string, text: string, nested = false): Setting[] {
    if (!/gazelle:|deplark\s*:/i.test(text)) return [];
    const file = { path, lines: new Lines(text) };
    return scanComments(text).flatMap((comment) => {
      const [, tool, key, rest = ""] = DIRECTIVE.exec(comment.text.trim()) ?? [];
      const origin = locate(file, comment.start);
      if (key === undefined || !startsLine(text, comment.start)) {
        const meant = NEAR_DIRECTIVE.exec(comment.text)?.[1];
        if (meant === undefined || !this.vocabulary.resemblesKey(meant)) return [];
        const reason = `a directive stands on a line of its own, and is written "# deplark:${meant}"`;
        return this.refuse(origin, reason);
      }
      if (nested && key === DIRECTIVE_FILE.spec.key) {
        return this.refuse(origin, "a directive file cannot name another");
      }
      // A remark may follow, after a `#` that stands alone.
      const words = rest.replace(/(^|\s)#(\s.*)?$/s, "").split(/\s+/);
      const setting = { key, words: words.filter(Boolean), directory, origin };
      return this.accept(setting, tool === "gazelle");
    });
  }

  private accept(given: Setting, shared: boolean): Setting[] {
    const settings = this.vocabulary.accept(given, shared);
    if (settings instanceof Invalid) {
      const language = shared ? this.vocabulary.languageOf(given) : undefined;
      return this.refuse(given.origin, settings.reason, language);
    }
    return settings.flatMap((setting) => {
      const path = setting.key === DIRECTIVE_FILE.spec.key && DIRECTIVE_FILE.parse(setting);
      if (typeof path !== "string") return setting;
      return this.directivesIn(setting.directory, path, this.read(path, setting.origin), true);
    });
  }

  private read(path: string, namedAt?: Location): string {
    const text = readSourceText(this.tree, path);
    if (text.ok) return text.value;
    const { location, message } = text.diagnostic;
    this.refuse(namedAt ?? location, namedAt ? `${path}: ${message}` : message);
    return "";
  }

  private refuse(origin: Location, reason: string, language?: string): never[] {
    markUnrepeatable();
    this.faults.push({
      diagnostic: errorAt(origin, CONFIGURATION, reason, "Nothing was written."),
      language,
    });
    return [];
  }
}
