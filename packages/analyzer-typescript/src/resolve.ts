import { isWithin, type Label, parentPath } from "@deplark/bazel";
import {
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
import { matchStar } from "./mappings.ts";
import { needing, NOTHING, preferring } from "./needs.ts";
import { Npm, packageNameOf, parseLink, twinOf } from "./npm.ts";
import { otherSources } from "./other-sources.ts";
import { makerFinder } from "./outputs.ts";
import { SpecifierResolver } from "./resolve-specifier.ts";
import { type Tsconfig, TsconfigReader } from "./tsconfig.ts";
import { typeImports } from "./type-imports.ts";

/** The name under which the rules are found that declare a pattern of modules. */
const ANY_PATTERN = "*";

export function createResolver(view: LanguageView<ScriptFacts>): Resolver<ScriptFacts> {
  const readJson = jsonReader(view);
  const npm = new Npm(view, readJson);
  const makersOf = makerFinder(view);
  const find = fileFinder(view, readJson, makersOf);
  const specifiers = new SpecifierResolver(view, readJson, npm, find, makersOf);
  const effectOf = linkEffects(view, readJson, find);
  const othersOf = otherSources(view, npm);
  const forTypes = typeImports(view);
  const tsconfigOf = tsconfigFinder(view, new TsconfigReader(view, readJson, npm));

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

  /** A module that exists only because some file says `declare module`. */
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

  const linkAt = view.remember(parseLink);

  const linksOf = view.remember(({ target, kind }: Rule) =>
    labelsIn(view.layout, target, kind.deps)
      .map(linkAt)
      .filter((link) => link !== undefined)
      .filter(({ label, directory, name }) => {
        if (!isWithin(target.package, directory)) return false;
        return (npm.linkOf(directory, name) ?? view.target(label)) !== undefined;
      }),
  );

  /** `paths` often lead an editor to the sources of a package that the build takes from its link. */
  function withLink(found: Resolution, specifier: string, rule: Rule): Resolution {
    const link = linksOf(rule).find(({ name }) => isWithin(specifier, name));
    if (!link || found.kind === "blocked") return found;
    if (found.kind === "unresolved") return needing([{ providers: [link.label] }]);
    if (found.needs.every(({ file }) => file === undefined)) return found;
    const needs = found.needs.map((need) => {
      return need.file === undefined ? need : { ...need, alternatives: [link.label] };
    });
    return needing(needs);
  }

  function resolve({ specifier, form }: ScriptImport, rule: Rule, path: string): Resolution {
    const directory = parentPath(path);
    const resolveModule = resolveIn(tsconfigOf(rule, path))(directory);
    switch (form) {
      case "weak":
        return needing(weakNeeds(resolveModule(specifier)));
      case "path":
        return resolveModule(specifier.startsWith(".") ? specifier : `./${specifier}`);
      case "types":
        return specifier === "node" || npm.needOf(directory, twinOf(packageNameOf(specifier)))
          ? needing([npm.needOf(directory, twinOf(packageNameOf(specifier))) ?? []].flat())
          : resolveModule(specifier);
      case "url": {
        const found = resolveModule(specifier.startsWith(".") ? specifier : `./${specifier}`);
        // Without an ending it may as well name a directory, and bundlers also try the packages.
        const isFile = found.kind !== "unresolved" && /\.\w+$/.test(specifier);
        const own = isFile ? found : needing(weakNeeds(found));
        return preferring([own, resolveModule(specifier)]) ?? own;
      }
      case "optional": {
        const found = withLink(resolveModule(specifier), specifier, rule);
        return found.kind === "unresolved" ? needing(weakNeeds(found)) : found;
      }
      case "erased":
      case undefined: {
        const found = withLink(resolveModule(specifier), specifier, rule);
        const isUnknown = found.kind === "unresolved" && found.file === undefined;
        const result = (isUnknown ? ambient(specifier, rule) : undefined) ?? found;
        return form === "erased" || DECLARATIONS.test(path) ? forTypes(result, rule) : result;
      }
    }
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
    const labels = new Set(labelsIn(view.layout, target, ["tsconfig"]));
    for (const label of labels) {
      const config = view.target(label);
      if (config?.kind !== "ts_config") continue;
      for (const dep of labelsIn(view.layout, config, ["deps"])) labels.add(dep);
    }
    return [...labels].filter((label) => /:node_modules\/tslib$/.test(label));
  }

  return {
    provides: (rule) => declaredBy(rule).map((name) => (name.includes("*") ? ANY_PATTERN : name)),
    resolve: (imported, { rule, path }) => resolve(imported, rule, path),
    impliedBy: (rule) => [...impliedImports(view, rule, tsconfigOf, resolve), ...othersOf(rule)],
    ...runTimeLoading(view, readJson, npm, find),
    inheritedBy,
    mayRemove: (dep, rule) => npm.mayRemove(dep, rule, effectOf) ?? asReference(dep, rule),
  };
}
