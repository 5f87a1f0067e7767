import { globToRegexp, Invalid, type Synonyms } from "@deplark/engine";
import { LANGUAGE } from "./npm.ts";

const SWITCH: Readonly<Record<string, string>> = { enabled: "true", disabled: "false" };

function naming(key: string): Synonyms[string] {
  return (words) => [
    [key, LANGUAGE, ...words.map((word) => word.replaceAll("{dirname}", "{directory}"))],
  ];
}

/** The directives of Gazelle's JavaScript extensions. */
export const SYNONYMS: Synonyms = {
  js: ([word = ""]) =>
    Object.hasOwn(SWITCH, word)
      ? [["enable", LANGUAGE, SWITCH[word] ?? ""]]
      : new Invalid("expected: js enabled|disabled"),
  ts_enabled: ([word = "true"]) => [["enable", LANGUAGE, word]],
  js_resolve: ([glob, label, ...rest]) =>
    glob !== undefined && label !== undefined && rest.length === 0
      ? [["resolve_regexp", LANGUAGE, globToRegexp(glob), label.replaceAll("$", "$$$$")]]
      : new Invalid("expected: js_resolve PATTERN LABEL"),
  js_ignore_imports: (globs) => globs.map((glob) => ["ignore_imports", LANGUAGE, glob]),
  js_validate_import_statements: (words) => [["unresolved", LANGUAGE, ...words]],
  js_project_naming_convention: naming("rule_name"),
  js_tests_naming_convention: naming("test_name"),
  js_test_files: ([pattern = ""]) => [["test_pattern", LANGUAGE, pattern]],
  ts_npm_link_pattern: (words) => [
    ["package_label", LANGUAGE, ...words.map((word) => word.replaceAll("{pkg}", "{package}"))],
  ],
};
