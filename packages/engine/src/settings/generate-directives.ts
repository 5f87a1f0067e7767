import { parseLabel } from "@deplark/bazel";
import picomatch from "picomatch/posix.js";
import { Directive, Invalid, LanguageDirective, type Synonyms } from "./directive.ts";

export const GENERATE = new Directive({
  key: "generate",
  parameters: ["true|false"],
  summary: "Whether new sources get a rule and deleted ones leave theirs.",
  parse: ([word]) => word === "true",
});

export const GENERATION_MODE = new Directive({
  key: "generation_mode",
  parameters: ["create_and_update|update_only"],
  summary: "With update_only, no BUILD file is made, and sources go to the package above them.",
  parse: ([word = ""]) => word,
});

function nameTemplate([template = ""]: readonly string[]): string | Invalid {
  const name = template.replace(/\{(?:directory|file)\}/g, "x");
  if (/^[\w.+=,@~-]+$/.test(name)) return template;
  return new Invalid(`${template} is not the name of a target, with {directory} or {file} in it`);
}

export const RULE_NAME = new LanguageDirective({
  key: "rule_name",
  parameters: ["TEMPLATE"],
  summary: "The name of a new rule, such as {directory}_lib. With {file}, each file gets its own.",
  parse: nameTemplate,
});

export const TEST_NAME = new LanguageDirective({
  key: "test_name",
  parameters: ["TEMPLATE"],
  summary: "The name of a new rule of tests, such as {directory}_test.",
  parse: nameTemplate,
});

export function testMatcher(pattern: string): (path: string) => boolean {
  return picomatch(`**/${pattern.replace(/^(?:\*\*|\.)?\/+/, "")}`, { dot: true });
}

export const TEST_PATTERN = new LanguageDirective({
  key: "test_pattern",
  parameters: ["PATTERN"],
  summary: "A glob for the end of the path of a test, such as *_spec.*. Any replaces the defaults.",
  repeats: true,
  parse: ([pattern = ""]) => testMatcher(pattern),
});

export const RULE_VISIBILITY = new Directive({
  key: "rule_visibility",
  parameters: ["LABELS..."],
  summary: "The visibility of new libraries, in place of //visibility:public.",
  parse(labels) {
    const bad = labels.find((label) => !parseLabel(label, ""));
    return bad === undefined ? labels : new Invalid(`${bad} is not a label`);
  },
});

export const GENERATE_DIRECTIVES: readonly Directive<unknown>[] = [
  ...[GENERATE, GENERATION_MODE, RULE_NAME, TEST_NAME, TEST_PATTERN, RULE_VISIBILITY],
];

export const GENERATE_SYNONYMS: Synonyms = {
  default_visibility(words) {
    const labels = words.flatMap((word) => word.split(",")).filter(Boolean);
    return labels.length > 0 ? [[RULE_VISIBILITY.spec.key, ...labels]] : [];
  },
};
