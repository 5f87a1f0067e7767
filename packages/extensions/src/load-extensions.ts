import { createHash } from "node:crypto";
import type { Diagnostic, FileTree } from "@deplark/bazel";
import { type Analyzer, arrange, type Check } from "@deplark/engine";
import { Builtin, freeze, Struct, unpack, type Value } from "@deplark/interpreter";
import { FAIL, type Print } from "./callback.ts";
import { isTestFile, listStarlarkFiles } from "./directory.ts";
import { toAnalyzer } from "./language.ts";
import { JSON_MODULE } from "./library/json.ts";
import { PATHS_MODULE } from "./library/paths.ts";
import { REGEX_MODULE } from "./library/regex.ts";
import { Modules } from "./modules.ts";
import { LABEL, NEED, UNKNOWN_NEED } from "./needs.ts";
import { isCalled, Registry } from "./registry.ts";
import { toChecks } from "./validators.ts";

export interface Extensions {
  /** Errors in the extension files. If there are any, the caller must not plan. */
  readonly errors: readonly Diagnostic[];
  readonly testFiles: readonly string[];
  readonly modules: Modules;
  readonly print: Print;
  /** The built-in and the added analyzers, and the validators, for one run over a workspace. */
  forRun(tree: FileTree): { analyzers: Analyzer[]; checks: Check[] };
}

const STRUCT = new Builtin("struct", ({ positional, named }) => {
  unpack({ positional, named: new Map() });
  return new Struct(new Map(named));
});

/** Runs the extension files of a workspace. They reach nothing but what is predeclared here. */
export function loadExtensions(
  tree: FileTree,
  builtIn: readonly Analyzer[],
  print: Print,
): Extensions {
  const registry = new Registry(builtIn, print);
  const predeclared: Record<string, Value> = {
    add_language: registry.addLanguage,
    add_validator: registry.addValidator,
    fail: FAIL,
    json: JSON_MODULE,
    label: LABEL,
    need: NEED,
    paths: PATHS_MODULE,
    regex: REGEX_MODULE,
    struct: STRUCT,
    unknown_need: UNKNOWN_NEED,
  };
  const modules = new Modules(tree, new Map(Object.entries(predeclared)), print);
  const listing = listStarlarkFiles(tree);
  const paths = listing.ok ? listing.value : [];
  const outcomes = paths.filter((path) => !isTestFile(path)).map((path) => modules.run(path));
  const errors = [listing, ...outcomes].flatMap((each) => (each.ok ? [] : [each.diagnostic]));

  registry.isOpen = false;
  // Loading freezes only what a global refers to. A registered closure could otherwise keep state
  // from one call to the next.
  freeze(registry.functions);
  const fingerprint = createHash("sha256")
    .update(JSON.stringify([...modules.texts]))
    .digest("hex");
  return {
    errors: arrange(errors),
    testFiles: paths.filter(isTestFile),
    modules,
    print,
    forRun: (planned) => ({
      analyzers: [
        // An extension may be older than the built-in language of its name, and then replaces it.
        ...builtIn.filter((each) => !registry.languages.some(({ name }) => isCalled(each, name))),
        ...registry.languages.map((language) => toAnalyzer(language, planned, fingerprint)),
      ],
      checks: toChecks(registry.validators),
    }),
  };
}
