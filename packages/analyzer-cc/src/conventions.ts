import {
  ancestorsOf,
  baseName,
  childPath,
  isWithin,
  parentPath,
  patternMatcher,
  resolvePath,
} from "@deplark/bazel";
import {
  closure,
  type Conventions,
  type Home,
  type LanguageView,
  type Orphan,
  type Rule,
} from "@deplark/engine";
import { isCode, isCompiled, isHeader, withoutEnding } from "./files.ts";
import type { CcFacts } from "./imports.ts";
import { readOutline } from "./outline.ts";
import { configuredPrefixes, GROUP, sinceReset, SUBDIRECTORIES, UNIT_CYCLES } from "./settings.ts";

const TEST_PATTERNS = [
  "*{_test,-test,_tests,_unittest,Test}.{c,cc,cpp,cxx}",
  "test.{c,cc,cpp,cxx}",
];

export function conventions(view: LanguageView<CcFacts>): Conventions {
  const modeOf = (path: string): string =>
    GROUP.get(view.settings(parentPath(path))) ?? "directory";
  const hasMain = view.remember(
    (path: string) => isCompiled(path) && readOutline(view.readText(path) ?? "").hasMain,
  );

  /** The files of a directory by unit. A unit is the files whose paths differ only in their ending. */
  const unitsIn = view.remember((directory: string): ReadonlyMap<string, readonly string[]> => {
    const units = new Map<string, string[]>();
    for (const name of view.layout.entries(directory).keys()) {
      const path = childPath(directory, name);
      if (!isCode(path) || !view.layout.isFile(path)) continue;
      units.set(withoutEnding(path), [...(units.get(withoutEnding(path)) ?? []), path]);
    }
    return units;
  });
  const filesOf = (unit: string): readonly string[] => unitsIn(parentPath(unit)).get(unit) ?? [];

  /** The units of the same directory that a unit includes, and that have no rule yet. */
  const includedBy = view.remember((unit: string): readonly string[] =>
    filesOf(unit)
      .flatMap((path) => view.facts(path)?.imports ?? [])
      .flatMap(({ specifier }) =>
        [parentPath(unit), ""].map((each) => resolvePath(each, specifier)),
      )
      .flatMap((path = "") => {
        const isBeside = parentPath(path) === parentPath(unit) && view.layout.isFile(path);
        return isBeside && view.ownersOf(path).length === 0 ? withoutEnding(path) : [];
      }),
  );
  const includedIn = view.remember(
    (directory: string): ReadonlySet<string> =>
      new Set([...unitsIn(directory).keys()].flatMap(includedBy)),
  );
  const reachOf = view.remember((unit: string) => closure([unit], includedBy));

  /** Units that include each other must share a rule, which is named after the first of them. */
  function nameOfUnit(unit: string): string {
    const isMerged = UNIT_CYCLES.get(view.settings(parentPath(unit))) !== "warn";
    const tied = isMerged ? [...reachOf(unit)].filter((other) => reachOf(other).has(unit)) : [];
    return baseName(tied.sort()[0] ?? unit);
  }

  /** The directory such as `include` that holds a file for the one above it, in `subdirectory` mode. */
  function subdirectoryOf(path: string): { directory: string; role: string } | undefined {
    if (modeOf(path) !== "subdirectory") return undefined;
    for (const directory of ancestorsOf(parentPath(path))) {
      if (directory === "" || view.layout.isPackage(directory)) break;
      const [role] =
        Object.entries(SUBDIRECTORIES).find(([usual, directive]) => {
          const patterns = sinceReset(directive.all(view.settings(directory)));
          const matches = (pattern: string): boolean =>
            patternMatcher(pattern)(baseName(directory));
          return (patterns.length > 0 ? patterns : [usual]).some(matches);
        }) ?? [];
      if (role !== undefined) return { directory, role };
    }
    return undefined;
  }

  function ruleOf(kind: string): Pick<Home, "kind" | "load"> {
    const rules = view.layout.root.bazelDeps.get("rules_cc");
    // Releases before 0.1 do not all have a file for each rule.
    const file = rules?.version?.startsWith("0.0.") ? "defs" : kind;
    return { kind, load: rules && `@${rules.repository}//cc:${file}.bzl` };
  }

  function homeOf({ path, package: pkg, directoryName, isTest }: Orphan): Home {
    const unit = withoutEnding(path);
    const role = subdirectoryOf(path)?.role;
    const isUnit = modeOf(path) === "unit";
    if (isTest) {
      // Two files with a `main` cannot be linked into one test.
      const isAlone = isUnit || hasMain(path);
      const hasOwnMain = ({ sources }: Rule): boolean =>
        sources.some((each) => each.isOnDisk && hasMain(each.path));
      return {
        ...ruleOf("cc_test"),
        name: isAlone ? baseName(unit) : `${directoryName}_test`,
        attribute: "srcs",
        fits: (rule) => !isAlone && rule.kind.base === "cc_test" && !hasOwnMain(rule),
      };
    }
    if (hasMain(path)) {
      return { ...ruleOf("cc_binary"), name: baseName(unit), attribute: "srcs", fits: () => false };
    }

    const partners = filesOf(unit).filter((each) => each !== path && !hasMain(each));
    const hosts = partners.flatMap((each) => view.ownersOf(each));
    const name = isUnit ? nameOfUnit(unit) : directoryName;
    const isProgramName = filesOf(childPath(parentPath(path), name)).some(hasMain);
    const prefixes = configuredPrefixes(view, pkg);
    const strip = prefixes.strip_include_prefix ?? "";
    const isFragment = !isCompiled(path) && !isHeader(path);
    const isPublic = !isCompiled(path) && role !== "src";
    // Bazel refuses a header that does not lie below its rule's `strip_include_prefix`.
    const isBelow = !strip.startsWith("/") || isWithin(path, resolvePath("", strip.slice(1)) ?? "");
    return {
      ...ruleOf("cc_library"),
      name: isProgramName ? `${name}_lib` : name,
      attribute: !isPublic ? "srcs" : isFragment ? "textual_hdrs" : "hdrs",
      attributes: isBelow ? prefixes : {},
      startsAttribute: true,
      fits: (rule) =>
        hosts.length > 0
          ? hosts.includes(rule)
          : rule.kind.base === "cc_library" && (!isUnit || isFragment),
      isCompanion: hosts.length > 0,
      onlyIfImported: isFragment && !includedIn(parentPath(path)).has(unit),
      twin: isHeader(path) ? partners.find(isCompiled) : undefined,
    };
  }

  return {
    testPatterns: TEST_PATTERNS,
    isTest: (path) => subdirectoryOf(path)?.role === "test",
    directoryOf: (path) => {
      const found = subdirectoryOf(path);
      return found && parentPath(found.directory);
    },
    homeOf,
  };
}
