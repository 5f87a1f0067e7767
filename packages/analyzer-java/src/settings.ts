import { parseLabel, resolvePath } from "@deplark/bazel";
import { Directive, Invalid, type Synonyms } from "@deplark/engine";
import { LANGUAGE } from "./kinds.ts";

/** rules_jvm reads the path from the root of the workspace, wherever the directive stands. */
const fromRoot = ([path = ""]: readonly string[]): string | Invalid =>
  resolvePath("", path) ?? new Invalid(`${path} lies outside the workspace`);

export const MAVEN_INSTALL_FILE = new Directive({
  key: "java_maven_install_file",
  parameters: ["PATH"],
  summary: "The lock file of rules_jvm_external, as a path from the root.",
  parse: fromRoot,
});

export const MAVEN_REPOSITORY_NAME = new Directive({
  key: "java_maven_repository_name",
  parameters: ["NAME"],
  summary: "The Maven repository that new deps come from, if several have an artifact.",
  parse: ([name = ""]) =>
    /^@?[\w.+~-]+$/.test(name)
      ? name.replace(/^@/, "")
      : new Invalid(`${name} is not the name of a repository`),
});

export const EXCLUDE_ARTIFACT = new Directive({
  key: "java_exclude_artifact",
  parameters: ["LABEL"],
  summary: "A Maven artifact that is never added.",
  repeats: true,
  parse: ([text = ""]) =>
    (text.startsWith("@") ? parseLabel(text, "") : undefined) ??
    new Invalid(`${text} is not a label such as @maven//:junit_junit`),
});

export const EXTRA_IMPORTS = new Directive({
  key: "java_annotation_processor_extra_imports",
  parameters: ["ANNOTATION", "CLASS"],
  summary: "A class that the code generated for an annotation imports.",
  repeats: true,
  parse: ([annotation = "", name = ""]) => ({ annotation, name }),
});

export const TEST_ONLY = new Directive({
  key: "java_testonly",
  parameters: ["true|false"],
  summary: "Whether a new java_library is testonly.",
  parse: ([word]) => word === "true",
});

export const DIRECTIVES = [
  ...[MAVEN_INSTALL_FILE, MAVEN_REPOSITORY_NAME, EXCLUDE_ARTIFACT],
  ...[EXTRA_IMPORTS, TEST_ONLY],
];

export const SYNONYMS: Synonyms = {
  java_extension(words) {
    const word = words.join(" ");
    if (word !== "enabled" && word !== "disabled") {
      return new Invalid("expected: java_extension enabled|disabled");
    }
    return [["enable", LANGUAGE, String(word === "enabled")]];
  },
  java_library_naming_convention: (words) => [
    ["rule_name", LANGUAGE, ...words.map((word) => word.replaceAll("{dirname}", "{directory}"))],
  ],
  java_test_file_suffixes(words) {
    const suffixes = words.flatMap((word) => word.split(",")).filter(Boolean);
    if (suffixes.length === 0) return new Invalid("expected: java_test_file_suffixes SUFFIXES");
    return suffixes.map((suffix) => ["test_pattern", LANGUAGE, `*${suffix}`]);
  },
};
