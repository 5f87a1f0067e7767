import { makeLabel, parentPath, pathFrom, spellFile } from "@deplark/bazel";
import { keywordArgument } from "@deplark/starlark";
import type { Home } from "../contract/capabilities/generation.ts";
import type { ImportSite } from "../contract/facts.ts";
import type { Rule } from "../contract/rule.ts";
import { resolveImports } from "../resolve/resolve-imports.ts";
import { listsOf } from "../workspace/written-call.ts";
import type { Homes } from "./homes.ts";
import type { Placements } from "./placements.ts";
import { argumentFor, type NewEntry, type Revisions } from "./revision.ts";
import { branchesFor } from "./written-sources.ts";

// The ways in which a file joins a rule that exists.

export function entryOf(path: string, pkg: string, home: Home, argument: string): NewEntry {
  const name = pathFrom(pkg, path);
  return {
    argument,
    isSingle: !!home.isSingle,
    text: spellFile(name),
    label: makeLabel(pkg, name),
    path,
    imports: [],
  };
}

interface Opening {
  readonly rule: Rule;
  /** Whether the argument has a list of files, as opposed to only a glob or a variable. */
  readonly isListed: boolean;
  take(imports: readonly ImportSite[], keys?: ReadonlySet<string>): void;
}

/** Lists the rules that could take a file. Rules that share one argument of a call count once. */
function openingsOf(
  revisions: Revisions,
  rules: readonly Rule[],
  path: string,
  home: Home,
): Opening[] {
  const openings = new Map<string, Opening>();
  for (const rule of rules) {
    const call = home.fits(rule) ? revisions.editableCall(rule) : undefined;
    const { srcs } = rule.kind;
    const attribute = srcs.includes(home.attribute) || home.isSingle ? home.attribute : srcs[0];
    const name = call && attribute !== undefined ? argumentFor(call, rule, attribute) : undefined;
    if (!call || name === undefined) continue;
    const argument = keywordArgument(call.node, name);
    if (home.isSingle ? argument : !argument && !home.startsAttribute) continue;
    const key = `${call.node.open} ${name}`;
    if (openings.has(key)) continue;
    openings.set(key, {
      rule,
      isListed: !argument || listsOf(argument.value).length > 0,
      take(imports, keys) {
        const branches = keys && argument && branchesFor(argument.value, keys);
        revisions
          .amend(rule, call)
          .added.push({ ...entryOf(path, call.package, home, name), imports, branches });
      },
    });
  }
  return [...openings.values()];
}

/** Gives each orphan to the one rule of its package that imports it. Returns those that are left. */
export function joinImporters(
  revisions: Revisions,
  homes: Homes,
  placements: Placements,
  orphans: readonly string[],
  packages: readonly string[],
): string[] {
  const { language } = homes;
  const left = new Set(orphans);
  const importers = new Map(orphans.map((path) => [path, new Map<Rule, ImportSite[]>()]));

  const joined = new Map<string, Opening>();

  function scan(rule: Rule, path: string): void {
    for (const { site, resolution } of resolveImports(language, rule, path)) {
      const file = resolution.kind === "unresolved" ? resolution.file : undefined;
      const sites = file === undefined ? undefined : importers.get(placements.leaderOf(file));
      sites?.set(rule, [...(sites.get(rule) ?? []), site]);
    }
    const twin = placements.twins.get(path);
    if (twin !== undefined) scan(rule, twin);
  }

  /**
   * Gives the `select()` keys of the sources that import a joined file. The result is `undefined`
   * if the file is always needed.
   */
  function keysFor(start: string, { rule }: Opening): Set<string> | undefined {
    const keys = new Set<string>();
    const paths = new Set([start]);
    for (const path of paths) {
      const held = rule.sources.filter((source) => source.path === path);
      for (const { condition } of held) {
        if (!condition) return undefined;
        keys.add(condition.key);
      }
      if (held.length > 0) continue;
      if (joined.get(path)?.rule !== rule) return undefined;
      for (const sites of importers.get(path)?.values() ?? []) {
        for (const { location } of sites) paths.add(placements.leaderOf(location.file));
      }
    }
    return keys;
  }

  function join(path: string, allowsTests: boolean): void {
    const pkg = language.layout.packageOf(path);
    const sites = importers.get(path) ?? new Map<Rule, ImportSite[]>();
    const home = pkg === undefined || sites.size === 0 ? undefined : homes.of(path, pkg, pkg);
    if (pkg === undefined || !home) return;
    const libraries = [...sites.keys()].filter((rule) => !homes.holdsTests(rule));
    // `price_test` is a test of `price`, so `price` is not one of the test's helpers.
    const stem = path.replace(/\.[^./]*$/, "");
    const isSubject = [...sites.values()].flat().some(({ location: { file } }) => {
      return homes.isTest(file) && file.startsWith(stem) && /^[._-]/.test(file.slice(stem.length));
    });
    const isHelper = allowsTests && !isSubject && libraries.length === 0;
    const wanted =
      isHelper && !startsLibrary(homes, path, pkg, home) ? [...sites.keys()] : libraries;
    const near = wanted.filter(({ target }) => target.package === pkg);
    const [opening, another] = openingsOf(revisions, near, path, home);
    if (!opening || another || placements.closesCycle(path, opening.rule, false)) return;
    placements.put(path, opening.rule);
    joined.set(path, opening);
    left.delete(path);
    scan(opening.rule, path);
  }

  for (const rule of packages.flatMap((pkg) => language.rulesIn(pkg))) {
    for (const { path, isOnDisk } of rule.sources) if (isOnDisk) scan(rule, path);
  }
  // A file that joins a rule brings its own imports along. Libraries take their files first, and
  // tests take what is left.
  for (const allowsTests of [false, true]) {
    for (let before = Infinity; left.size < before;) {
      before = left.size;
      for (const path of left) join(path, allowsTests);
    }
  }
  const isConditional = ({ rule }: Opening): boolean => rule.sources.some((each) => each.condition);
  const conditional = [...joined.values()].find(isConditional);
  // A file that found no importer will be listed without a condition, so its imports must be too.
  if (conditional) for (const path of left) scan(conditional.rule, path);
  for (const [path, opening] of joined) {
    const keys = isConditional(opening) ? keysFor(path, opening) : undefined;
    opening.take(importers.get(path)?.get(opening.rule) ?? [], keys);
  }
  return [...left];
}

/** Whether a file is the code under test of a package that has only tests so far. */
function startsLibrary(homes: Homes, path: string, pkg: string, home: Home): boolean {
  if (homes.isTest(path) || home.onlyIfImported || homes.directoryOf(path) !== pkg) return false;
  const rules = homes.language.rulesIn(pkg);
  // If the tests are named after their directory, or already list helpers, then the package exists
  // for tests and gets no library.
  return rules.every((rule) => {
    const isOnlyTests = rule.sources.every((each) => homes.isTest(each.path));
    return isOnlyTests && rule.target.call.name !== home.name;
  });
}

/** Gives a file to the one rule that lists the others of its directory, if there is such a rule. */
export function joinNeighbours(
  revisions: Revisions,
  homes: Homes,
  placements: Placements,
  path: string,
  pkg: string,
  home: Home,
  isWholePackage: boolean,
): boolean {
  const rules = homes.language.rulesIn(pkg).filter((rule) => {
    return home.isCompanion || homes.holdsTests(rule) === homes.isTest(path);
  });
  const openings = openingsOf(revisions, rules, path, home).filter(({ isListed }) => isListed);
  const near = openings.filter(({ rule }) => {
    const joined = revisions.all.get(pkg)?.amendments.get(rule.target.call.open)?.added ?? [];
    return [...rule.sources, ...joined].some(
      (each) => each.path && parentPath(each.path) === parentPath(path),
    );
  });
  const candidates = near.length === 0 && isWholePackage ? openings : near;
  const safe = candidates.filter(({ rule }) => {
    return home.isCompanion || !placements.closesCycle(path, rule, true);
  });
  const tied = safe.length > 1 ? safe.filter(({ rule }) => placements.isTied(path, rule)) : [];
  const named = safe.filter(({ rule }) => rule.target.call.name === home.name);
  const [opening, another] = [tied, named].find((each) => each.length > 0) ?? safe;
  if (!opening || another) return false;
  placements.put(path, opening.rule);
  opening.take([]);
  return true;
}
