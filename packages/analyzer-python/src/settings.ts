import { parseLabel } from "@deplark/bazel";
import { Directive, Invalid, type Synonyms, testMatcher } from "@deplark/engine";
import { LANGUAGE } from "./kinds.ts";

// These have the names and the values of the directives of rules_python's Gazelle plugin.

const commaSeparated = (words: readonly string[]): string[] =>
  words.flatMap((word) => word.split(",")).filter(Boolean);

/** The plugin takes every spelling that Go does. */
function truthOf([word = ""]: readonly string[]): boolean | Invalid {
  if (/^(?:1|t|true)$/i.test(word)) return true;
  return /^(?:0|f|false)$/i.test(word)
    ? false
    : new Invalid(`expected true or false, not "${word}"`);
}

function flag(key: string, summary: string): Directive<boolean> {
  return new Directive({ key, parameters: ["BOOLEAN"], summary, parse: truthOf });
}

function namingConvention(kind: string, word: string, usual: string): Directive<string> {
  return new Directive({
    key: `python_${kind}_naming_convention`,
    parameters: ["TEMPLATE"],
    summary: `The name of a new ${kind} rule for Python. The default is ${usual}.`,
    parse: ([template = ""]) =>
      /^[\w.+=,@~-]+$/.test(template.replaceAll(word, "x"))
        ? template
        : new Invalid(`${template} is not the name of a target, with ${word} in it`),
  });
}

function visibilityIn(words: readonly string[]): string[] | Invalid {
  const labels = commaSeparated(words);
  const bad = labels.find((label) => !parseLabel(label.replaceAll("$python_root$", "x"), ""));
  return bad === undefined ? labels : new Invalid(`${bad} is not a label`);
}

export const ROOT = new Directive({
  key: "python_root",
  parameters: ["[REMARK...]"],
  summary: "Makes this directory the one from which the modules below it are named.",
  parse: (_, directory) => directory,
});

export const MANIFEST_NAME = new Directive({
  key: "python_manifest_file_name",
  parameters: ["NAME"],
  summary: "The name of the file that maps modules to packages, in place of gazelle_python.yaml.",
  parse: ([name = ""]) => name,
});

export const LABEL_CONVENTION = new Directive({
  key: "python_label_convention",
  parameters: ["TEMPLATE"],
  summary: "The name of an outside package's target, with $distribution_name$ in it.",
  parse: ([template = ""]) =>
    template.includes("$distribution_name$")
      ? template
      : new Invalid(`${template} lacks $distribution_name$`),
});

export const LABEL_NORMALIZATION = new Directive({
  key: "python_label_normalization",
  parameters: ["snake_case|pep503|none"],
  summary: "How the name of an outside package is spelt in its label.",
  parse: ([word = ""]) => word,
});

export const PYI_DEPS = flag(
  "python_generate_pyi_deps",
  "Whether a new dep that only a type checker needs goes to pyi_deps.",
);

export const SIBLING_IMPORTS = flag(
  "python_resolve_sibling_imports",
  "Whether a module beside the importing file wins over every other of its name.",
);

export const ANCESTOR_CONFTEST = flag(
  "python_include_ancestor_conftest",
  "Whether a test needs the conftest.py of the directories above its own.",
);

export const MODE = new Directive({
  key: "python_generation_mode",
  parameters: ["package|file|project"],
  summary: "Whether a new py_library holds a directory, one file or everything below here.",
  parse: ([mode = ""], directory) => ({ mode, directory }),
});

export const INCLUDE_INIT = flag(
  "python_generation_mode_per_file_include_init",
  "Whether each new rule of one file also holds the __init__.py beside it.",
);

export const REQUIRE_TEST_ENTRY_POINT = flag(
  "python_generation_mode_per_package_require_test_entry_point",
  "Whether the tests of a directory share one new py_test only if it has a __test__.py.",
);

export const PYI_SRCS = flag(
  "python_generate_pyi_srcs",
  "Whether a new .pyi file goes to the pyi_srcs of its module's rule.",
);

export const IGNORE_FILES = new Directive({
  key: "python_ignore_files",
  parameters: ["NAMES..."],
  summary: "The names of files that get no rule, with commas between.",
  repeats: true,
  parse: commaSeparated,
});

export const TEST_FILES = new Directive({
  key: "python_test_file_pattern",
  parameters: ["PATTERNS..."],
  summary: "Globs for the names of tests, with commas between. The default is *_test.py,test_*.py.",
  parse: (words) => commaSeparated(words).map(testMatcher),
});

export const GENERATE_PROTO = flag(
  "python_generate_proto",
  "Whether each proto_library gets a py_proto_library.",
);

export const LIBRARY_CONVENTION = namingConvention("library", "$package_name$", "$package_name$");
export const BINARY_CONVENTION = namingConvention("binary", "$package_name$", "$package_name$_bin");
export const TEST_CONVENTION = namingConvention("test", "$package_name$", "$package_name$_test");
export const PROTO_CONVENTION = namingConvention("proto", "$proto_name$", "$proto_name$_py_pb2");

export const DEFAULT_VISIBILITY = new Directive({
  key: "python_default_visibility",
  parameters: ["LABELS..."],
  summary: "The visibility of new Python libraries and binaries, or NONE, or DEFAULT.",
  parse(words) {
    if (words[0] === "NONE") return [];
    return words[0] === "DEFAULT" ? ["//$python_root$:__subpackages__"] : visibilityIn(words);
  },
});

export const VISIBILITY = new Directive({
  key: "python_visibility",
  parameters: ["LABEL"],
  summary: "A further label for the visibility of new Python libraries and binaries.",
  repeats: true,
  parse: visibilityIn,
});

export const DIRECTIVES: readonly Directive<unknown>[] = [
  ...[ROOT, MANIFEST_NAME, LABEL_CONVENTION, LABEL_NORMALIZATION],
  ...[PYI_DEPS, SIBLING_IMPORTS, ANCESTOR_CONFTEST],
  ...[MODE, INCLUDE_INIT, REQUIRE_TEST_ENTRY_POINT, PYI_SRCS, IGNORE_FILES],
  ...[LIBRARY_CONVENTION, BINARY_CONVENTION, TEST_CONVENTION, PROTO_CONVENTION],
  ...[TEST_FILES, GENERATE_PROTO, DEFAULT_VISIBILITY, VISIBILITY],
];

export const SYNONYMS: Synonyms = {
  python_extension(words) {
    const word = words.join(" ");
    return word === "enabled" || word === "disabled"
      ? [["enable", LANGUAGE, String(word === "enabled")]]
      : new Invalid("expected: python_extension enabled|disabled");
  },
  python_validate_import_statements(words) {
    const isOn = truthOf(words);
    return isOn instanceof Invalid ? isOn : [["unresolved", LANGUAGE, isOn ? "error" : "off"]];
  },
  python_ignore_dependencies: (words) =>
    commaSeparated(words).map((name) => ["ignore_imports", LANGUAGE, name]),
};
