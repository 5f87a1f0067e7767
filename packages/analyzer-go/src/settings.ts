import { parseLabel } from "@deplark/bazel";
import { Directive, Invalid, type Synonyms } from "@deplark/engine";
import { splitQuoted } from "./split-quoted.ts";

const commaSeparated = (words: readonly string[]): string[] =>
  words.flatMap((word) => word.split(",")).filter(Boolean);

function choice<const Word extends string>(key: string, words: readonly Word[], summary: string) {
  return new Directive({
    key,
    parameters: [words.join("|")],
    summary,
    parse: ([given]) =>
      words.find((word) => word === given) ?? new Invalid(`expected ${words.join(", ")}`),
  });
}

function prefix(key: string, summary: string) {
  return new Directive({
    key,
    parameters: ["[PATH]"],
    summary,
    parse: ([path = ""], directory) =>
      /^(?:\/|\.\.?(?:\/|$))/.test(path)
        ? new Invalid(`${path} is not an import path`)
        : { path, directory },
  });
}

function labels(key: string, summary: string, repeats: boolean) {
  return new Directive({
    key,
    parameters: ["[LABELS...]"],
    summary,
    repeats,
    parse(words) {
      const bad = commaSeparated(words).find((label) => !parseLabel(label, ""));
      return bad === undefined ? commaSeparated(words) : new Invalid(`${bad} is not a label`);
    },
  });
}

export const PREFIX = prefix(
  "go_prefix",
  "The import path of this directory, in place of go.mod's.",
);

export const IMPORTMAP_PREFIX = prefix(
  "go_importmap_prefix",
  "The importmap of a new library in this directory.",
);

export const BUILD_TAGS = new Directive({
  key: "go_build_tags",
  parameters: ["[TAGS...]"],
  summary: "Tags that some builds set, with commas between. Files under them get their deps.",
  repeats: true,
  parse(words) {
    const negated = commaSeparated(words).find((tag) => tag.startsWith("!"));
    return negated
      ? new Invalid(`a tag cannot be negated, as ${negated} is`)
      : commaSeparated(words);
  },
});

export const EXTERNAL = choice(
  "go_external",
  ["external", "static", "vendored"],
  "With vendored, a package of another module must have a rule in a vendor directory.",
);

const NAMINGS = ["import", "import_alias", "go_default_library"] as const;

export type Naming = (typeof NAMINGS)[number];

export const NAMING = choice("go_naming_convention", NAMINGS, "How new Go rules are named.");

export const EXTERNAL_NAMING = choice(
  "go_naming_convention_external",
  NAMINGS,
  "How libraries are named in the repositories that do not say.",
);

export const TEST_MODE = choice(
  "go_test",
  ["default", "file"],
  "Whether a new go_test holds the tests of a package or one file.",
);

export const GENERATE_PROTO = choice(
  "go_generate_proto",
  ["true", "false"],
  "Whether a proto_library gets a go_proto_library.",
);

export const PROTO_COMPILERS = labels(
  "go_proto_compilers",
  "The compilers of a new go_proto_library without services.",
  false,
);

export const GRPC_COMPILERS = labels(
  "go_grpc_compilers",
  "The compilers of a new go_proto_library with services.",
  false,
);

export const VISIBILITY = labels(
  "go_visibility",
  "Further labels that may see a new internal library.",
  true,
);

function options(attribute: string) {
  return new Directive({
    key: `go_${attribute}`,
    parameters: ["[OPTIONS...]"],
    summary: `Options for the ${attribute} of new rules. Without any, the earlier ones are dropped.`,
    repeats: true,
    parse: (words) => splitQuoted(words.join(" ")) ?? new Invalid("a quote does not end"),
  });
}

/** The directive for each attribute that takes options. */
export const OPTIONS = {
  clinkopts: options("clinkopts"),
  copts: options("copts"),
  cppopts: options("cppopts"),
  cxxopts: options("cxxopts"),
  gc_goopts: options("gc_goopts"),
  gc_linkopts: options("gc_linkopts"),
};

export const DIRECTIVES: readonly Directive<unknown>[] = [
  ...[PREFIX, IMPORTMAP_PREFIX, BUILD_TAGS, EXTERNAL, NAMING, EXTERNAL_NAMING, TEST_MODE],
  ...[GENERATE_PROTO, PROTO_COMPILERS, GRPC_COMPILERS, VISIBILITY, ...Object.values(OPTIONS)],
];

export const SYNONYMS: Synonyms = {
  prefix: (words) => [[PREFIX.spec.key, ...words]],
  importmap_prefix: (words) => [[IMPORTMAP_PREFIX.spec.key, ...words]],
  build_tags: (words) => [[BUILD_TAGS.spec.key, ...words]],
};

export const GAZELLE_FLAGS: Readonly<Record<string, string>> = {
  build_tags: BUILD_TAGS.spec.key,
  external: EXTERNAL.spec.key,
  go_grpc_compiler: GRPC_COMPILERS.spec.key,
  go_naming_convention: NAMING.spec.key,
  go_naming_convention_external: EXTERNAL_NAMING.spec.key,
  go_prefix: PREFIX.spec.key,
  go_proto_compiler: PROTO_COMPILERS.spec.key,
};
