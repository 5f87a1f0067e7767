import { ancestorsOf, childPath, isWithin, parentPath } from "@deplark/bazel";
import {
  type Conventions,
  type Home,
  type LanguageView,
  type NewAttributes,
  type Orphan,
  type Rule,
} from "@deplark/engine";
import { JAVASCRIPT } from "./imports.ts";
import { jsonReader } from "./json-files.ts";
import { projectConfigurer } from "./new-project.ts";
import { Npm } from "./npm.ts";
import { makerFinder } from "./outputs.ts";
import { pathsOf, TsconfigReader } from "./tsconfig.ts";

const TYPESCRIPT = /\.[cm]?tsx?$/;
/** Tools find their configuration files by name, so no library needs to hold those files. */
const TOOL_CONFIG = /\.(?:config|conf)\.\w+$/;

export function conventions(view: LanguageView): Conventions {
  const makersOf = makerFinder(view);
  const readJson = jsonReader(view);
  const tsconfigs = new TsconfigReader(view, readJson, new Npm(view, readJson));
  const configure = projectConfigurer(view, tsconfigs);

  /** Whether a file lies in `dist`, or where a `tsconfig.json` above it has the compiler write. */
  function isOutput(path: string): boolean {
    if (!/\.(?:d\.[cm]?ts|[cm]?jsx?)$/.test(path)) return false;
    if (parentPath(path).split("/").includes("dist")) return true;
    return [...ancestorsOf(parentPath(path))].some((directory) => {
      const file = childPath(directory, "tsconfig.json");
      if (!view.layout.isFile(file)) return false;
      return ["outDir", "declarationDir"]
        .flatMap((option) => pathsOf(tsconfigs.read(file), option))
        .some((output) => isWithin(path, output) && !isWithin(directory, output));
    });
  }

  function homeOf(orphan: Orphan): Home | undefined {
    const { path, directoryName, isTest } = orphan;
    if (makersOf(path).length > 0) return undefined;
    // An `a.js` or `a.d.ts` beside an `a.ts` was compiled from that file.
    const source = path.replace(/\.(?:d\.([cm]?)ts|([cm]?)jsx?)$/, ".$1$2ts");
    if (source !== path && [source, `${source}x`].some((each) => view.layout.isFile(each)))
      return undefined;

    const common = { attribute: "srcs", onlyIfImported: TOOL_CONFIG.test(path) || isOutput(path) };
    const testonly: NewAttributes = isTest ? { testonly: true } : {};
    const suffix = isTest ? "_tests" : "";
    const holds = ({ sources }: Rule, pattern: RegExp): boolean =>
      sources.some((each) => pattern.test(each.path));

    // Declarations belong in the rule that has their code.
    const code = path.replace(/\.d\.([cm]?)ts$/, ".$1js");
    const owners = code === path ? [] : [code, `${code}x`].flatMap((each) => view.ownersOf(each));

    if (TYPESCRIPT.test(path)) {
      // Gazelle's other TypeScript extension has kinds of its own, which a repository then maps.
      const abstract = isTest ? "ts_test" : "ts_library";
      const kind =
        orphan.isMapped(abstract) && !orphan.isMapped("ts_project") ? abstract : "ts_project";
      return {
        ...common,
        name: directoryName + suffix,
        kind,
        load: "@aspect_rules_ts//ts:defs.bzl",
        attributes: kind === "ts_test" ? {} : testonly,
        ...(kind === "ts_project" && configure(orphan, testonly)),
        fits: (rule) =>
          owners.length > 0
            ? owners.includes(rule)
            : rule.kind.base !== "js_library" ||
              (/\.d\.\w+$/.test(path) && holds(rule, JAVASCRIPT)),
      };
    }
    if (!JAVASCRIPT.test(path)) return undefined;
    const siblings = [...view.layout.entries(parentPath(path)).keys()];
    const isMixed = siblings.some((name) => TYPESCRIPT.test(name));
    return {
      ...common,
      name: `${directoryName}${isMixed ? "_js" : ""}${suffix}`,
      kind: "js_library",
      load: "@aspect_rules_js//js:defs.bzl",
      attributes: testonly,
      ...(!common.onlyIfImported && { twin: path.replace(/\.([cm]?)jsx?$/, ".d.$1ts") }),
      fits: (rule) => rule.kind.base === "js_library" || holds(rule, JAVASCRIPT),
    };
  }

  return {
    testPatterns: ["*.{test,spec}.*", "*_{test,spec}.*", "__tests__/**"],
    testDirectories: ["__tests__"],
    isData: (path) => path.endsWith(".json"),
    stemOf: (path) => path.replace(/(?:\.d)?\.[^./]*$/, ""),
    isCompilerOutput: (path) => /\.[cm]?js$|\.d\.[cm]?ts$/.test(path),
    homeOf,
  };
}
