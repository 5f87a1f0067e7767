import { baseName, parentPath } from "@deplark/bazel";
import {
  type Conventions,
  type Home,
  isTestOnly,
  type LanguageView,
  type Orphan,
  type Rule,
} from "@deplark/engine";
import type { JavaFacts } from "./imports.ts";
import { qualify } from "./names.ts";
import { TEST_ONLY } from "./settings.ts";

/** The trees of sources that Maven, Gradle and Bazel set aside for tests. */
const TEST_TREE = /(?:^|\/)(?:javatests|src\/(?:test|\w+Test))\//;

const TEST_NAME = /Tests?\.java$/;

/** A directory gets one library, and each of its tests a `java_test`, which runs a single class. */
export function conventions(view: LanguageView<JavaFacts>): Conventions {
  /** Without the module, the rules are the native ones. */
  function load(): string | undefined {
    const module = view.layout.root.bazelDeps.get("rules_java");
    return module && `@${module.repository}//java:defs.bzl`;
  }

  /** Whether a rule runs every test among its sources, as the library of a suite's macro does. */
  const runsAllTests = ({ kind, target, sources }: Rule): boolean =>
    kind.base === "java_test_suite" ||
    (!kind.isLeaf &&
      isTestOnly(view, target) &&
      sources.some(({ path }) => TEST_NAME.test(path) && !view.facts(path)?.isAbstract));

  const takesSources = ({ kind }: Rule): boolean => kind.deps.length > 0 && !kind.isLeaf;

  function homeOf({ path, package: pkg, directoryName, isTest }: Orphan): Home {
    const common = { load: load(), attribute: "srcs" };
    const facts = view.facts(path);
    if (isTest && !facts?.isAbstract) {
      const name = baseName(path).replace(/\.java$/, "");
      const attributes = { test_class: qualify(facts?.package ?? "", name) };
      return { ...common, name, kind: "java_test", attributes, fits: runsAllTests };
    }
    const library = { ...common, name: directoryName, kind: "java_library" };
    const isForTests = TEST_ONLY.get(view.settings(parentPath(path))) ?? TEST_TREE.test(path);
    if (!isForTests && !isTest) return { ...library, fits: takesSources };

    const fits = (rule: Rule): boolean =>
      runsAllTests(rule) || (takesSources(rule) && isTestOnly(view, rule.target));
    const hosts = view.rulesIn(pkg).filter(fits);
    const isBeside = ({ sources }: Rule): boolean =>
      sources.some((each) => parentPath(each.path) === parentPath(path));
    return {
      ...library,
      name: isForTests ? directoryName : `${directoryName}_test_lib`,
      attributes: { testonly: true },
      fits,
      isCompanion: hosts.length === 1 && hosts.every(isBeside),
    };
  }

  return { testPatterns: ["*Test.java", "*Tests.java"], homeOf };
}
