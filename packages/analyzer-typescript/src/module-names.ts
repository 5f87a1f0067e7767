import { isWithin, type Label, parentPath, resolvePath, type Target } from "@deplark/bazel";
import {
  labelsIn,
  type LanguageView,
  type Need,
  type Resolution,
  type Rule,
  weakNeeds,
} from "@deplark/engine";
import type { FileFinder } from "./find-file.ts";
import { DECLARATIONS } from "./imports.ts";
import { isCompiled } from "./kinds.ts";
import { needing } from "./needs.ts";
import type { Npm } from "./npm.ts";
import { packageNameOf } from "./package-names.ts";
import type { SpecifierResolver } from "./resolve-specifier.ts";

/** A name under which rules_nodejs lets the dependents of a target import its files. */
interface NamedModule {
  readonly label: Label;
  readonly name: string;
  /** The directory that the name stands for. */
  readonly root: string;
  /** What the name alone means, relative to `root`. */
  readonly entry: string;
}

export function modulesOf({ label, package: pkg, attributes }: Target): NamedModule[] {
  const given = attributes.module_root ?? attributes.strip_prefix;
  const path = (typeof given === "string" ? resolvePath(pkg, given) : undefined) ?? pkg;
  // `module_root` may name the entry point in place of a directory.
  const entry = /([^/]*?)(?:\.d)?\.ts$/.exec(path)?.[1];
  const place =
    entry === undefined ? { root: path, entry: "." } : { root: parentPath(path), entry };
  return [...new Set([attributes.module_name, attributes.package_name])].flatMap((name) =>
    typeof name === "string" && name !== "" ? { label, name, ...place } : [],
  );
}

/**
 * In rules_nodejs, a rule that compiles refuses a `js_library` with no declarations and no deps. Such
 * a library, known by its `package_name`, reaches the program by other means and must not be added.
 */
export function refusalFilter(
  view: LanguageView,
): (found: Resolution, importer: Rule) => Resolution {
  const isRefused = view.remember((label: Label): boolean => {
    const library = view.rule(label);
    if (!library || isCompiled(library) || modulesOf(library.target).length === 0) return false;
    const hasDeps = labelsIn(view.layout, library.target, library.kind.deps).length > 0;
    return !hasDeps && !library.sources.some(({ path }) => DECLARATIONS.test(path));
  });
  const isUnwanted = ({ providers, file }: Need): boolean =>
    file !== undefined && providers.some(isRefused);

  return (found, importer) => {
    if (found.kind !== "resolved" || !isCompiled(importer) || !found.needs.some(isUnwanted))
      return found;
    return needing(
      found.needs.flatMap((need) => (isUnwanted(need) ? weakNeeds(needing([need])) : need)),
    );
  };
}

/**
 * Resolves an import by the `module_name` or `package_name` of a target. `found` is what the
 * specifier means otherwise. The function gives `undefined` if `found` should stand.
 */
export function moduleNameResolver(
  view: LanguageView,
  npm: Npm,
  find: FileFinder,
  specifiers: SpecifierResolver,
): (found: Resolution, specifier: string, rule: Rule) => Resolution | undefined {
  const modulesAt = view.remember((label: Label): readonly NamedModule[] => {
    const target = view.target(label);
    return target ? modulesOf(target) : [];
  });
  const everywhere = view.summarize(
    "module names",
    ({ target }) => modulesOf(target),
    (modules) => modules,
  );
  const nearby = view.remember(({ label, target, kind }: Rule) =>
    [label, ...labelsIn(view.layout, target, kind.deps)].flatMap(modulesAt),
  );

  /** Without a lock file, a `package.json` may link a directory only for the sake of editors. */
  function isSettled(found: Resolution, specifier: string, { target }: Rule): boolean {
    if (found.kind !== "resolved") return false;
    const name = packageNameOf(specifier);
    const importer = npm.importersOf(target.package).find(({ packages }) => packages?.has(name));
    return !importer?.local?.has(name);
  }

  function pathIn({ name, root, entry }: NamedModule, specifier: string): [string, string] {
    return [root, specifier === name ? `./${entry}` : `.${specifier.slice(name.length)}`];
  }

  function among(modules: readonly NamedModule[], specifier: string): Resolution | undefined {
    const matching = modules
      .filter(({ name }) => isWithin(specifier, name))
      .sort((a, b) => b.name.length - a.name.length);
    for (const module of matching) {
      const file = find(...pathIn(module, specifier));
      const owned = file === undefined ? undefined : specifiers.file(file);
      const namesakes = matching.filter(
        ({ name, root }) => name === module.name && root === module.root,
      );
      const providers = namesakes.map(({ label }) => label);
      if (owned?.kind === "resolved") {
        const owners = owned.needs.flatMap((need) => need.providers);
        const isNamed = owners.flatMap(modulesAt).some(({ name }) => name === module.name);
        // The name is known only to a rule that depends on a target which has it.
        return isNamed ? owned : needing([...owned.needs, { providers }]);
      }
      // A target that packages other targets has files at paths that deplark does not know.
      if (specifier === module.name || !view.rule(module.label)) return needing([{ providers }]);
    }
    const [longest] = matching;
    if (!longest) return undefined;
    const missingPath = resolvePath(...pathIn(longest, specifier));
    return {
      kind: "unresolved",
      reason: `it maps to ${missingPath}, which no target has`,
      missingPath,
    };
  }

  return (found, specifier, rule) => {
    const listed = nearby(rule).length > 0 ? among(nearby(rule), specifier) : undefined;
    if (listed?.kind === "resolved") return needing([...listed.needs, ...weakNeeds(found)]);
    if (isSettled(found, specifier, rule)) return undefined;
    const named = among(everywhere(), specifier);
    if (named?.kind !== "resolved") return found.kind === "resolved" ? undefined : named;
    // A rule that lists the package's link gets the module from there.
    const links = weakNeeds(found).flatMap(({ alternatives = [] }) => alternatives);
    return needing(named.needs.map((need) => ({ ...need, alternatives: links })));
  };
}
