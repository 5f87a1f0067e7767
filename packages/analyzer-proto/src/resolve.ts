import { baseName, type Label, parentPath, shortLabel } from "@deplark/bazel";
import {
  labelsIn,
  type LanguageView,
  nearest,
  type Resolution,
  type Resolver,
  type Rule,
} from "@deplark/engine";
import type { ProtoFacts } from "./imports.ts";
import { knownImports } from "./known-imports.ts";
import { misplacedDep } from "./option-deps.ts";
import { outsideOf, spellsOut } from "./outside.ts";
import { configuredPrefixes, importedPath, importName, prefixesOf } from "./prefixes.ts";

const NOT_CANONICAL = /(^|\/)\.{0,2}(\/|$)|\\/;

export function createResolver(view: LanguageView<ProtoFacts>): Resolver<ProtoFacts> {
  const outside = outsideOf(view);
  const prefixes = view.remember((rule: Rule) => prefixesOf(view, rule));

  /** A module that has the file too will do as well, if it is listed. */
  function needOf(providers: readonly Label[], specifier: string): Resolution {
    const known = outside().providers.get(specifier);
    return { kind: "resolved", needs: [{ providers, alternatives: known && [known] }] };
  }

  function nameIn(rule: Rule, path: string): string | undefined {
    const own = prefixes(rule);
    return own && importName(own, path);
  }

  const provides = (rule: Rule): string[] =>
    rule.sources.flatMap(({ path }) => nameIn(rule, path) ?? []);

  /** The rules that provide a name through the file at `path`. */
  function providersAt(path: string, specifier: string): Label[] {
    const owners = view.ownersOf(path).filter((rule) => nameIn(rule, path) === specifier);
    return owners.map(({ label }) => label);
  }

  /** The names that a rule provides, but that do not lead to its package. */
  const indirectNames = view.remember((rule: Rule): readonly string[] =>
    provides(rule).filter((name) => !providersAt(name, name).includes(rule.label)),
  );

  /** What a rule's own attributes tell about its imports. Most have nothing to tell. */
  const surroundings = view.remember((rule: Rule) => {
    const { deps, fixedDeps = [] } = rule.kind;
    const listed = new Set(labelsIn(view.layout, rule.target, [...deps, ...fixedDeps]));
    const foreign: Label[] = [];
    const indirect = new Map<string, Label[]>();
    for (const label of listed.add(rule.label)) {
      if (label.startsWith("@") && !outside().labels.has(label)) foreign.push(label);
      const [target, dep] = [view.target(label), view.rule(label)];
      if (target && !dep?.sources.length) {
        for (const next of labelsIn(view.layout, target, ["actual", "deps"])) listed.add(next);
      }
      for (const name of dep ? indirectNames(dep) : []) {
        indirect.set(name, [...(indirect.get(name) ?? []), label]);
      }
    }
    const roots = [prefixes(rule), configuredPrefixes(view, rule.target.package)];
    return {
      foreign,
      indirect,
      roots: roots.flatMap((each) => (each?.strip || each?.add ? each : [])),
    };
  });

  const atOwnPath = view.remember((specifier: string): Resolution | undefined => {
    const providers = NOT_CANONICAL.test(specifier) ? [] : providersAt(specifier, specifier);
    return providers.length > 0 ? needOf(providers, specifier) : undefined;
  });

  const elsewhere = view.remember((specifier: string): Resolution | undefined => {
    const known = outside().providers.get(specifier);
    // Nearly every file imports a well-known type, so those must not cost a look at every package.
    if (known && knownImports().get(specifier)?.module === "protobuf")
      return needOf([known], specifier);
    const providers = view.providersOf(specifier).map(({ label }) => label);
    return providers.length > 0
      ? needOf(providers, specifier)
      : known && needOf([known], specifier);
  });

  function resolve(specifier: string, rule: Rule, importer: string): Resolution {
    const { foreign, indirect, roots } = surroundings(rule);
    const listed = [
      ...(indirect.get(specifier) ?? []),
      ...foreign.filter((label) => spellsOut(label, specifier)),
    ];
    if (listed.length > 0) return needOf(listed, specifier);
    const plain = atOwnPath(specifier);
    if (plain) return plain;
    if (NOT_CANONICAL.test(specifier)) {
      const reason = 'protoc allows no ".", "..", backslash or empty part in the name of an import';
      return { kind: "unresolved", reason };
    }
    const paths = roots.flatMap((root) => importedPath(root, specifier) ?? []);
    const near = paths.flatMap((path) => providersAt(path, specifier));
    if (near.length > 0) return needOf(near, specifier);
    return elsewhere(specifier) ?? explain(specifier, [...paths, specifier], importer);
  }

  /** Says why nothing provides an import that could have meant the files at `paths`. */
  function explain(specifier: string, paths: readonly string[], importer: string): Resolution {
    const sibling = [parentPath(importer), specifier].filter(Boolean).join("/");
    for (const path of [...paths, sibling].filter((each) => view.exists(each))) {
      const [owner] = view.ownersOf(path);
      if (!owner && path !== sibling) return view.needFile(path);
      const name = owner && nameIn(owner, path);
      if (owner && name) {
        const reason = `${shortLabel(owner.label)} provides ${path} as "${name}"`;
        return { kind: "unresolved", reason };
      }
    }
    if (knownImports().has(specifier)) {
      if (!outside().isComplete) return { kind: "blocked", reason: "MODULE.bazel cannot be read" };
      return { kind: "unresolved", reason: "MODULE.bazel has no bazel_dep on googleapis" };
    }
    const directory = specifier.slice(0, -baseName(specifier).length);
    const names = [
      ...paths.flatMap((path) => [...view.layout.entries(parentPath(path)).keys()]),
      ...[...knownImports().keys()].filter((name) => name === directory + baseName(name)),
    ];
    const stem = (name: string): string => baseName(name).replace(/\.proto$/, "");
    const guess = nearest(
      stem(specifier),
      names.filter((name) => name.endsWith(".proto")).map(stem),
    );
    return { kind: "unresolved", reason: guess && `did you mean "${directory}${guess}.proto"?` };
  }

  return {
    provides,
    resolve(imported, importer) {
      const resolution = resolve(imported.specifier, importer.rule, importer.path);
      const warning = misplacedDep(view.layout, imported, importer, resolution);
      if (warning) view.report(warning);
      return resolution;
    },
    mayRemove(dep, { target }) {
      if (labelsIn(view.layout, target, ["exports"]).includes(dep)) {
        return { kind: "stays", reason: "the rule exports it" };
      }
      const rule = view.rule(dep);
      if (rule && !prefixes(rule)) {
        return { kind: "stays", reason: "only Bazel knows the names of its files" };
      }
      return !rule && outside().labels.has(dep) ? { kind: "removable" } : undefined;
    },
  };
}
