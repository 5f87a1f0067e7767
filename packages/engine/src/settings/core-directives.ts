import { childPath, type Label, parseLabel, resolvePath } from "@deplark/bazel";
import picomatch from "picomatch/posix.js";
import { RE2JS, RE2JSException } from "re2js";
import { Directive, Invalid, LanguageDirective } from "./directive.ts";

type Matcher = (text: string) => boolean;

function pathMatcher([pattern = "."]: readonly string[], directory: string): Matcher | Invalid {
  const path = resolvePath(directory, pattern.replace(/^\/+/, ""));
  if (path === undefined) return new Invalid(`${pattern} lies outside the workspace`);
  if (!/[*?[{]/.test(pattern)) return (text) => text === path;
  // The directory's name is matched literally, even if it has characters such as `*`.
  const prefix = childPath(directory, "");
  const matches = picomatch(pattern.replace(/^\.?\/+|\/+$/g, ""), { dot: true, nonegate: true });
  return (text) => text.startsWith(prefix) && matches(text.slice(prefix.length));
}

function labelIn(text: string, directory: string): Label | Invalid {
  return parseLabel(text, directory) ?? new Invalid(`${text} is not a label`);
}

/** A pattern of imports as an RE2 expression: `*` stops at a slash, and `**` does not. */
export function globToRegexp(glob: string): string {
  const tokens: Readonly<Record<string, string>> = {
    "/**": "(?:/.*)?",
    "**/": "(?:.*/)?",
    "**": ".*",
    "*": "[^/]*",
    "?": "[^/]",
  };
  const translate = (text: string): string =>
    text.replace(/\{([^{}]*)\}|\/\*\*$|\*\*\/|\*\*?|\W/g, (token, choices?: string) => {
      if (choices === undefined) return tokens[token] ?? RE2JS.quote(token);
      return `(?:${choices.split(",").map(translate).join("|")})`;
    });
  return `^${translate(glob)}$`;
}

function compile(pattern: string): RE2JS | Invalid {
  try {
    return RE2JS.compile(pattern);
  } catch (error) {
    if (error instanceof RE2JSException) return new Invalid(error.message);
    throw error;
  }
}

export const EXCLUDE = new Directive({
  key: "exclude",
  parameters: ["[PATTERN]"],
  summary: "Files and directories that deplark does not read.",
  repeats: true,
  parse: pathMatcher,
});

export const FOLLOW = new Directive({
  key: "follow",
  parameters: ["PATTERN"],
  summary: "Links to directories that the walk enters.",
  repeats: true,
  parse: pathMatcher,
});

/** The value of `ignore` is the directory of its BUILD file, since subdirectories do not inherit it. */
export const IGNORE = new Directive({
  key: "ignore",
  parameters: ["[REASON...]"],
  summary: "Leaves the BUILD file of this directory as it is.",
  parse: (_, directory) => directory,
});

export const DIRECTIVE_FILE = new Directive({
  key: "directive_file",
  parameters: ["PATH"],
  summary: "A file of further directives.",
  repeats: true,
  parse: ([path = ""], directory) =>
    resolvePath(directory, path) ?? new Invalid(`${path} lies outside the workspace`),
});

const commaSeparated = (words: readonly string[]): string[] =>
  words.flatMap((word) => word.split(",")).filter(Boolean);

export const BUILD_FILE_NAME = new Directive({
  key: "build_file_name",
  parameters: ["NAMES..."],
  summary: "The names of BUILD files, best first, with commas between.",
  parse: commaSeparated,
});

/** The word of `lang` for every language. */
export const ALL = "all";

export const LANG = new Directive({
  key: "lang",
  parameters: ["[LANGUAGES...]"],
  summary:
    "The only languages to update, with commas between. The word all includes those that are off by default.",
  parse: commaSeparated,
});

export const ENABLE = new LanguageDirective({
  key: "enable",
  parameters: ["true|false"],
  summary: "Whether the rules of a language are updated.",
  parse: ([word]) => word === "true",
});

export const RESOLVE = new LanguageDirective({
  key: "resolve",
  parameters: ["IMPORT", "LABEL"],
  summary: "The target that provides an import.",
  parse([specifier = "", text = ""], directory) {
    const label = labelIn(text, directory);
    return label instanceof Invalid ? label : { specifier, label };
  },
});

export const RESOLVE_REGEXP = new LanguageDirective({
  key: "resolve_regexp",
  parameters: ["REGEXP", "LABEL"],
  summary: "The target for the imports that an RE2 expression matches. $1 is its first group.",
  parse([source = "", template = ""], directory) {
    const pattern = compile(source);
    if (pattern instanceof Invalid) return pattern;
    const label = labelIn(template, directory);
    return label instanceof Invalid ? label : { pattern, template, directory };
  },
});

export const IGNORE_IMPORTS = new LanguageDirective({
  key: "ignore_imports",
  parameters: ["PATTERN"],
  summary: "Imports that need no dep.",
  repeats: true,
  parse: ([glob = ""]) => compile(globToRegexp(glob)),
});

export const UNRESOLVED = new LanguageDirective({
  key: "unresolved",
  parameters: ["error|warn|off"],
  summary: "How an import that cannot be resolved is reported. Its rule loses no dep either way.",
  parse: ([word = ""]) => word,
});

export const PACKAGE_LABEL = new LanguageDirective({
  key: "package_label",
  parameters: ["TEMPLATE"],
  summary: "The label of an outside package, such as @deps//{package}.",
  parse([template = ""]) {
    if (!template.includes("{package}")) return new Invalid(`${template} lacks {package}`);
    const example = template.replace(/\{(package|subpackage|subpackage\|package)\}/g, "name");
    const label = labelIn(example, "");
    return label instanceof Invalid ? label : template;
  },
});

export const KIND = new LanguageDirective({
  key: "kind",
  parameters: ["KIND", "srcs|deps", "ATTRIBUTE"],
  summary: "A further rule or macro, by the attributes that hold its sources and its deps.",
  repeats: true,
  parse: ([kind = "", role = "", attribute = ""]) => ({ kind, role, attribute }),
});

export const MAP_KIND = new Directive({
  key: "map_kind",
  parameters: ["KIND", "REPLACEMENT", "FILE"],
  summary: "A macro that takes the place of a kind, and the file that it is loaded from.",
  parse: ([from = "", to = "", file = ""]) => ({ from, to, file }),
});

export const ALIAS_KIND = new Directive({
  key: "alias_kind",
  parameters: ["MACRO", "KIND"],
  summary: "A macro that is read as a kind, without being followed.",
  parse: ([to = "", from = ""]) => ({ from, to }),
});

export const ROUTE = new Directive({
  key: "route",
  parameters: ["MACRO", "PROVIDER_KIND", "ARGUMENT"],
  summary: "The argument of a macro that takes new deps on providers of a kind.",
  parse: ([macro = "", providerKind = "", argument = ""]) => ({ macro, providerKind, argument }),
});

export const CORE_DIRECTIVES: readonly Directive<unknown>[] = [
  ...[EXCLUDE, FOLLOW, IGNORE, DIRECTIVE_FILE, BUILD_FILE_NAME, LANG, ENABLE],
  ...[RESOLVE, RESOLVE_REGEXP, IGNORE_IMPORTS, UNRESOLVED, PACKAGE_LABEL],
  ...[KIND, MAP_KIND, ALIAS_KIND, ROUTE],
];
