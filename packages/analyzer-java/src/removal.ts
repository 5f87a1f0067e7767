import { itemsOfAttribute, shortLabel, type Label } from "@deplark/bazel";
import { labelsIn, type LanguageView, type Rule, type Verdict } from "@deplark/engine";
import type { Catalog } from "./catalog.ts";
import { coordinatesOf } from "./copies.ts";
import type { JavaFacts } from "./imports.ts";
import { hasNoSources, isProtoLibrary, readableSources } from "./kinds.ts";
import type { Artifact, Maven } from "./maven/artifacts.ts";
import { parentName } from "./names.ts";
import { runsProcessors } from "./processors.ts";

const REMOVABLE: Verdict = { kind: "removable" };

/** The attributes by which a library acts on a rule that names none of its classes. */
const EFFECTS = [
  ...["exported_plugins", "resources", "resource_jars", "classpath_resources", "data"],
  ...["resource_files", "assets", "manifest", "idl_srcs", "proguard_specs"],
  ...["add_exports", "add_opens"],
];

const stays = (reason: string): Verdict => ({ kind: "stays", reason });
const precaution = (reason: string): Verdict => ({ kind: "stays", reason, isPrecaution: true });

/** Decides whether a dep may go, given that no source names a class of it. */
export function createRemovalRules(
  view: LanguageView<JavaFacts>,
  catalog: Catalog,
  maven: Maven,
): (dep: Label, rule: Rule) => Verdict | undefined {
  function verdictOnLibrary(library: Rule): Verdict | undefined {
    const { target, kind } = library;
    const has = (name: string): boolean => itemsOfAttribute(target.attributes[name]).length > 0;
    const effect = EFFECTS.find(has);
    if (effect) return stays(`it has ${effect}`);
    if (isProtoLibrary(library)) {
      const protos = labelsIn(view.layout, target, kind.srcs);
      const isKnown = protos.length > 0 && protos.every((each) => view.schemasOf(each).length > 0);
      return isKnown ? REMOVABLE : undefined;
    }
    if (itemsOfAttribute(target.attributes.exports).some(({ text }) => text === undefined)) {
      return stays("only Bazel knows all that it exports");
    }
    if (!hasNoSources(library)) return undefined;
    // The engine goes on to ask about each label that the library exports.
    const onlyExports = has("exports") && !has("deps") && !has("runtime_deps");
    return onlyExports
      ? REMOVABLE
      : stays("it has no sources, so it is there for the program's run");
  }

  const packagesOf = view.remember((rule: Rule): ReadonlySet<string> => {
    return new Set([...catalog.classesOf(rule).keys()].map(parentName));
  });

  const importedPackages = view.summarize(
    "imported packages",
    (rule) => {
      const imports = readableSources(rule).flatMap((path) => view.facts(path)?.imports ?? []);
      return [...new Set(imports.map(({ specifier }) => parentName(specifier)))];
    },
    (packages) => [...new Set(packages)].sort(),
  );

  /** Many jars act by being on the class path, such as drivers and the back ends of loggers. */
  function verdictOnArtifact(
    { locked, isPlainLibrary }: Artifact,
    rule: Rule,
  ): Verdict | undefined {
    if (!locked?.packages.length) return undefined;
    if (locked.hasServices) return stays("its jar has service files");
    if (locked.packages.some((pkg) => packagesOf(rule).has(pkg))) {
      return stays("it shares a package with the rule's sources");
    }
    if (runsProcessors(view, catalog, rule)) {
      return precaution("the code that the rule's annotation processors write may need it");
    }
    if (isPlainLibrary) return REMOVABLE;
    const isCompiledAgainst =
      locked.hasServices === false &&
      !rule.kind.isLeaf &&
      locked.packages.some((pkg) => importedPackages().includes(pkg));
    return isCompiledAgainst ? REMOVABLE : precaution("its jar may be needed at run time");
  }

  /** For each label, a `neverlink` library that offers its classes to the compiler alone. */
  const standIns = view.summarize(
    "neverlink libraries",
    ({ label: standIn, target: { attributes }, sources }) => {
      if (!attributes.neverlink || attributes.exported_plugins) return [];
      const twins = sources.flatMap(({ path }) => view.ownersOf(path)).map(({ label }) => label);
      return [...view.broughtBy(standIn), ...twins]
        .filter((label) => label !== standIn)
        .map((label) => [label, standIn] as const);
    },
    (entries) => Object.fromEntries(entries),
  );

  return (dep, rule) => {
    if (coordinatesOf(rule.target).length > 0) {
      return stays("the rule is published, and its deps go into its jar or its POM");
    }
    const standIn = rule.kind.isLeaf ? standIns()[dep] : undefined;
    if (standIn) return precaution(`the program may need it in place of ${shortLabel(standIn)}`);
    const library = view.rule(dep);
    if (library) return verdictOnLibrary(library);
    const artifact = maven.artifactAt(dep, rule);
    return artifact && verdictOnArtifact(artifact, rule);
  };
}
