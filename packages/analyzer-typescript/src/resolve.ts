import { type Label, parentPath } from "@deplark/bazel";
import {
  closure,
  labelsIn,
  type LanguageView,
  type Resolution,
  type Resolver,
  type Rule,
  type Verdict,
  weakNeeds,
} from "@deplark/engine";
import { runTimeLoading } from "./evidence/index.ts";

import type { ScriptFacts, ScriptImport } from "./facts.ts";
import { fileFinder } from "./find-file.ts";
import { tsconfigFinder } from "./find-tsconfig.ts";
import { impliedImports } from "./implied.ts";
import { DECLARATIONS } from "./imports.ts";
import { jsonReader } from "./json-files.ts";
import { linkEffects } from "./link-globals.ts";
import { linkResolver } from "./links.ts";
import { matchStar } from "./mappings.ts";
import { moduleNameResolver, refusalFilter } from "./module-names.ts";
import { needing, NOTHING, preferring } from "./needs.ts";
import { Npm } from "./npm.ts";
import { otherSources } from "./other-sources.ts";
import { makerFinder } from "./outputs.ts";
import { packageNameOf, twinOf } from "./package-names.ts";
import { RELATIVE, SpecifierResolver } from "./resolve-specifier.ts";
import { optionOf, type Tsconfig, TsconfigReader } from "./tsconfig.ts";
import { typeImports } from "./type-imports.ts";
import { UndeclaredPackages } from "./undeclared-packages.ts";

/** The name under which `providersOf` finds every rule that declares a pattern, such as `*.svg`. */
const ANY_PATTERN = "*";

export function createResolver(view: LanguageView<ScriptFacts>): Resolver<ScriptFacts> {
  const readJson = jsonReader(view);
  const npm = new Npm(view, readJson);
  const makersOf = makerFinder(view);
  const find = fileFinder(view, readJson, makersOf);
  const specifiers = new SpecifierResolver(view, readJson, npm, find, makersOf);
  const byModuleName = moduleNameResolver(view, npm, find, specifiers);
  const withoutRefused = refusalFilter(view);
  const throughLink = linkResolver(view, npm);
  const undeclared = new UndeclaredPackages(view, npm);
  const effectOf = linkEffects(view, readJson, find);
  const othersOf = otherSources(view, npm);
  const tsconfigOf = tsconfigFinder(view, new TsconfigReader(view, readJson, npm));
  const forTypes = typeImports(view, tsconfigOf);

  const resolveIn = view.remember((config: Tsconfig | undefined) =>
    view.remember((directory: string) =>
      view.remember((specifier: string) => specifiers.resolve(specifier, directory, config)),
    ),
  );

  const declaredBy = view.remember((rule: Rule): readonly string[] =>
    rule.sources
      .filter(({ path, isOnDisk }) => isOnDisk && DECLARATIONS.test(path))
      .flatMap(({ path }) => view.facts(path)?.declares ?? []),
  );

  /** Resolves a module that exists only because some file says `declare module`. */
  function ambient(specifier: string, importer: Rule): Resolution | undefined {
    const declares = (rule: Rule): boolean =>
      declaredBy(rule).some((pattern) => matchStar(pattern, specifier) !== undefined);
    if (declares(importer)) return NOTHING;
    const listed = labelsIn(view.layout, importer.target, importer.kind.deps);
    const near = listed.flatMap((label) => view.rule(label) ?? []).filter(declares);
    const exact = near.length > 0 ? near : view.providersOf(specifier);
    const rules = exact.length > 0 ? exact : view.providersOf(ANY_PATTERN).filter(declares);
    return rules.length > 0 ? needing([{ providers: rules.map(({ label }) => label) }]) : undefined;
  }

  function resolveModule(specifier: string, rule: Rule, path: string): Resolution {
    const found = resolveIn(tsconfigOf(rule, path))(parentPath(path))(specifier);
    if (found.kind === "blocked" || RELATIVE.test(specifier)) return found;
    const linked = byModuleName(found, specifier, rule) ?? throughLink(found, specifier, rule);
    if (linked.kind !== "unresolved" || linked.file !== undefined) return linked;
    return (linked.isOutside ? undeclared.resolve(specifier, rule) : undefined) ?? linked;
  }

  function resolveForm(imported: ScriptImport, rule: Rule, path: string): Resolution {
    const { specifier, form } = imported;
    const asPath = specifier.startsWith(".") ? specifier : `./${specifier}`;
    switch (form) {
      case "path":
        return resolveModule(asPath, rule, path);
      case "types": {
        const types = npm.needOf(parentPath(path), twinOf(packageNameOf(specifier)));
        if (types) return needing([types]);
        return specifier === "node" ? NOTHING : resolveModule(specifier, rule, path);
      }
      case "url": {
        const found = resolveModule(asPath, rule, path);
        // A URL without an ending may name a directory, and bundlers also try the packages.
        const isFile = found.kind !== "unresolved" && /\.\w+$/.test(specifier);
        const own = isFile ? found : needing(weakNeeds(found));
        return preferring([own, resolveModule(specifier, rule, path)]) ?? own;
      }
      case "lenient":
      case "erased":
      case undefined: {
        const found = resolveModule(specifier, rule, path);
        const isUnknown = found.kind === "unresolved" && found.file === undefined;
        const result = (isUnknown ? ambient(specifier, rule) : undefined) ?? found;
        return forTypes(result, imported, rule, path);
      }
    }
  }

  function resolve(imported: ScriptImport, rule: Rule, path: string): Resolution {
    const found = resolveForm(imported, rule, path);
    if (found.kind !== "unresolved") return withoutRefused(found, rule);
    // Under `skipLibCheck` the compiler reports nothing in a file of declarations, and none is run.
    const isUnchecked =
      DECLARATIONS.test(path) && optionOf(tsconfigOf(rule, path), "skipLibCheck") === true;
    return imported.form === "lenient" || isUnchecked ? needing(weakNeeds(found)) : found;
  }

  const configsOf = view.remember((rule: Rule): readonly Tsconfig[] => {
    return [...new Set(rule.sources.map(({ path }) => tsconfigOf(rule, path)))].filter(
      (config) => config !== undefined,
    );
  });

  /** The compiler opens every project that a tsconfig refers to, imported or not. */
  function asReference(dep: Label, rule: Rule): Verdict | undefined {
    const project = view.rule(dep);
    const referrer = configsOf(rule).find(({ references }) => {
      return (
        references.length > 0 &&
        project &&
        configsOf(project).some(({ path }) => references.includes(path))
      );
    });
    return referrer && { kind: "stays", reason: `${referrer.path} refers to its project` };
  }

  /** rules_ts hands the deps of a `ts_config` to the projects that use it. */
  function inheritedBy({ target }: Rule): Label[] {
    const labels = closure(labelsIn(view.layout, target, ["tsconfig"]), (label) => {
      const config = view.target(label);
      return config?.kind === "ts_config" ? labelsIn(view.layout, config, ["deps"]) : [];
    });
    return [...labels].filter((label) => /:node_modules\/tslib$/.test(label));
  }

  return {
    provides: (rule) => declaredBy(rule).map((name) => (name.includes("*") ? ANY_PATTERN : name)),
    resolve: (imported, { rule, path }) => resolve(imported, rule, path),
    impliedBy: (rule) => [...impliedImports(view, rule, tsconfigOf, resolve), ...othersOf(rule)],
    ...runTimeLoading(view, readJson, npm, find, configsOf, resolve),
    couldProvide: (dep, specifier, rule) => undeclared.couldProvide(dep, specifier, rule),
    inheritedBy,
    mayRemove: (dep, rule) => npm.mayRemove(dep, rule, effectOf) ?? asReference(dep, rule),
  };
}
