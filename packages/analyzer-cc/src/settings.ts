import { resolvePath } from "@deplark/bazel";
import { Directive, Invalid, type LanguageView, type Synonyms } from "@deplark/engine";
import { LANGUAGE } from "./kinds.ts";

export const GROUP = new Directive({
  key: "cc_group",
  parameters: ["directory|subdirectory|unit"],
  summary:
    "Whether a new cc_library holds a directory, one with its include and src directories, or a header and its source.",
  parse: ([word = ""]) => word,
});

export const UNIT_CYCLES = new Directive({
  key: "cc_group_unit_cycles",
  parameters: ["merge|warn"],
  summary: "Whether new units that include each other share one cc_library, or are reported.",
  parse: ([word = ""]) => word,
});

function subdirectories(role: string, contents: string): Directive<string> {
  return new Directive({
    key: `cc_group_subdirectory_${role}`,
    parameters: ["[PATTERN]"],
    summary: `A glob for the names of directories that hold ${contents}, in place of ${role}.`,
    repeats: true,
    parse: ([pattern = ""]) =>
      /\/|\*\*/.test(pattern) ? new Invalid(`${pattern} must match a single name`) : pattern,
  });
}

export const SUBDIRECTORIES = {
  include: subdirectories("include", "public headers"),
  src: subdirectories("src", "sources and private headers"),
  test: subdirectories("test", "tests"),
};

export const INDEX_FILE = new Directive({
  key: "cc_indexfile",
  parameters: ["[PATH]"],
  summary: "A JSON file that gives the labels of headers, by its path from the workspace root.",
  repeats: true,
  parse: ([path = ""]) =>
    resolvePath("", path) ?? new Invalid(`${path} lies outside the workspace`),
});

const leavesWorkspace = (path: string): boolean => path.split("/").includes("..");

const STRIP_INCLUDE_PREFIX = new Directive({
  key: "cc_strip_include_prefix",
  parameters: ["[PATH]"],
  summary: "The strip_include_prefix of a new cc_library.",
  parse: ([path = ""]) => (leavesWorkspace(path) ? new Invalid(`${path} holds ..`) : path),
});

const INCLUDE_PREFIX = new Directive({
  key: "cc_include_prefix",
  parameters: ["[PATH]"],
  summary: "The include_prefix of a new cc_library.",
  parse: ([path = ""]) =>
    path.startsWith("/") || leavesWorkspace(path)
      ? new Invalid(`${path} must be a relative path without ..`)
      : path,
});

export const DIRECTIVES: readonly Directive<unknown>[] = [
  ...[GROUP, UNIT_CYCLES, ...Object.values(SUBDIRECTORIES)],
  ...[INDEX_FILE, STRIP_INCLUDE_PREFIX, INCLUDE_PREFIX],
];

/** The attributes that the directives give a new library. */
export function configuredPrefixes(view: LanguageView, pkg: string): Record<string, string> {
  const settings = view.settings(pkg);
  const [strip, add] = [STRIP_INCLUDE_PREFIX.get(settings), INCLUDE_PREFIX.get(settings)];
  return { ...(strip && { strip_include_prefix: strip }), ...(add && { include_prefix: add }) };
}

/** The values of a repeated directive, oldest first. An empty value clears those before it. */
export function sinceReset(newestFirst: readonly string[]): string[] {
  const values = newestFirst.toReversed();
  return values.slice(values.lastIndexOf("") + 1);
}

const LEVELS = new Map([
  ["ignore", "off"],
  ["warn", "warn"],
  ["error", "error"],
]);

export const SYNONYMS: Synonyms = {
  // With `false`, gazelle_cc leaves the rules of a directory alone and still finds their headers.
  cc_generate(words) {
    const word = words.join(" ").toLowerCase();
    if (word === "true" || word === "false") return [["enable", LANGUAGE, word]];
    return new Invalid("expected: cc_generate true|false");
  },
  cc_unresolved_deps(words) {
    const level = LEVELS.get(words.join(" "));
    if (level) return [["unresolved", LANGUAGE, level]];
    return new Invalid("expected: cc_unresolved_deps ignore|warn|error");
  },
};
