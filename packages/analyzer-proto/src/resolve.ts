import { baseName, type Label } from "@deplark/bazel";
import {
  labelsIn,
  type LanguageView,
  type Resolution,
  type Resolver,
  type Rule,
  weakNeeds,
} from "@deplark/engine";
import { explain } from "./explain.ts";
import type { ProtoFacts } from "./imports.ts";
import { knownImports } from "./known-imports.ts";
import { readHeader } from "./header.ts";
import { listedDeps } from "./listed-deps.ts";
import { misplacedDep } from "./option-deps.ts";
import { holdsOtherFile, outsideOf, sharesDirectory, spellsOut } from "./outside.ts";
import { configuredPrefixes, importedPath, importName, prefixesOf } from "./prefixes.ts";

const NOT_CANONICAL = /(^|\/)\.{0,2}(\/|$)|\\/;

export function createResolver(view: LanguageView<ProtoFacts>): Resolver<ProtoFacts> {
  const outside = outsideOf(view);
  const prefixes = view.remember((rule: Rule) => prefixesOf(view, rule));

  /** If protobuf or googleapis has the file too, a listed dep on that target also meets the need. */
  function needOf(providers: readonly Label[], specifier: string): Resolution {
    const known = outside().providers.get(specifier);
    return { kind: "resolved", needs: [{ providers, alternatives: known && [known] }] };
  }

  /** Any of the labels satisfies the import, and none of them is added. */
  function metBy(labels: readonly Label[], specifier: string): Resolution {
    return { kind: "resolved", needs: weakNeeds(needOf(labels, specifier)) };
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

  /** The names that a rule provides and that differ from the paths of its files. */
  const indirectNames = view.remember((rule: Rule): readonly string[] =>
    provides(rule).filter((name) => !providersAt(name, name).includes(rule.label)),
  );

  /** What the deps and the prefixes of a rule say about where its imports lead. */
  const surroundings = view.remember((rule: Rule) => {
    const { deps, fixedDeps = [] } = rule.kind;
    const foreign: Label[] = [];
    const unnamed: Rule[] = [];
    const indirect = new Map<string, Label[]>();
    for (const label of listedDeps(view, rule, [...deps, ...fixedDeps]).add(rule.label)) {
      if (label.startsWith("@") && !outside().labels.has(label)) foreign.push(label);
      const dep = view.rule(label);
      if (dep && !prefixes(dep)) unnamed.push(dep);
      for (const name of dep ? indirectNames(dep) : []) {
        indirect.set(name, [...(indirect.get(name) ?? []), label]);
      }
    }
    const roots = [prefixes(rule), configuredPrefixes(view, rule.target.package)];
    return {
      foreign,
      unnamed,
      indirect,
      roots: roots.flatMap((each) => (each?.strip || each?.add ? each : [])),
    };
  });

  const atOwnPath = view.remember((specifier: string) => providersAt(specifier, specifier));

  const elsewhere = view.remember((specifier: string): readonly Label[] => {
    const known = outside().providers.get(specifier);
    // Nearly every file imports a well-known type, so finding one must not evaluate every package.
    if (known && knownImports().get(specifier)?.module === "protobuf") return [known];
    const providers = view.providersOf(specifier).map(({ label }) => label);
    return providers.length === 0 && known ? [known] : providers;
  });

  /** The targets that have a file of this name. The importer's own prefixes lead to `paths`. */
  function providersOf(specifier: string, paths: readonly string[]): readonly Label[] {
    const plain = atOwnPath(specifier);
    if (plain.length > 0) return plain;
    const near = paths.flatMap((path) => providersAt(path, specifier));
    return near.length > 0 ? near : elsewhere(specifier);
  }

  /** The listed deps that probably provide an import, although deplark cannot see that they do. */
  function likelyDeps(specifier: string, rule: Rule): Label[] {
    const { foreign, unnamed } = surroundings(rule);
    // A target that is named after another imported file is there for that file.
    const isForOther = (label: Label): boolean =>
      rule.sources
        .flatMap(({ path, isOnDisk }) => (isOnDisk && view.facts(path)?.imports) || [])
        .some((other) => spellsOut(label, other.specifier));
    const hasFile = ({ sources }: Rule): boolean =>
      sources.some(({ path }) => baseName(path) === baseName(specifier));
    return [
      ...foreign.filter((label) => sharesDirectory(label, specifier) && !isForOther(label)),
      ...unnamed.filter(hasFile).map(({ label }) => label),
    ];
  }

  function resolve(specifier: string, rule: Rule, importer: string): Resolution {
    const { foreign, indirect, roots } = surroundings(rule);
    const spelt = foreign.filter((label) => spellsOut(label, specifier));
    const listed = indirect.get(specifier);
    if (listed) return needOf([...listed, ...spelt], specifier);
    if (spelt.length > 0) return metBy(spelt, specifier);
    if (NOT_CANONICAL.test(specifier)) {
      const reason = 'protoc allows no ".", "..", backslash or empty part in the name of an import';
      return { kind: "unresolved", reason };
    }

    const paths = roots.flatMap((root) => importedPath(root, specifier) ?? []);
    const providers = providersOf(specifier, paths);
    const likely = likelyDeps(specifier, rule);
    // protoc refuses two files of one name, so no provider is added beside a likely one.
    if (likely.length > 0) return metBy([...likely, ...providers], specifier);
    if (providers.length > 0) return needOf(providers, specifier);
    return explain(view, specifier, [...paths, specifier], importer);
  }

  return {
    provides,
    resolve(imported, importer) {
      const resolution = resolve(imported.specifier, importer.rule, importer.path);
      const warning = misplacedDep(view, imported, importer, resolution);
      if (warning) view.report(warning);
      return resolution;
    },
    schemasOf: view.remember((rule: Rule) =>
      rule.sources.flatMap(({ path, isOnDisk }) => {
        const [importName, facts] = [nameIn(rule, path), isOnDisk ? view.facts(path) : undefined];
        if (importName === undefined || !facts) return [];
        const imports = facts.imports.map(({ specifier }) => specifier);
        return { path, importName, imports, ...readHeader(view.readText(path) ?? "") };
      }),
    ),
    hasStrictDeps: true,
    couldProvide: (dep, specifier) => !outside().labels.has(dep) && !holdsOtherFile(dep, specifier),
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
