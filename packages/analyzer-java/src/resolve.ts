import { childPath, type Label, parentPath, splitLabel, stringsOfAttribute } from "@deplark/bazel";
import {
  didYouMean,
  type LanguageView,
  type Need,
  type Resolution,
  type Resolver,
  type Rule,
} from "@deplark/engine";
import { createCatalog } from "./catalog.ts";
import { createCopyFinder } from "./copies.ts";
import { createEvidenceFinder } from "./evidence.ts";
import { createHierarchy } from "./hierarchy.ts";
import { type JavaFacts, readMentions } from "./imports.ts";
import { isAndroid, isForAndroid, isProtoLibrary } from "./kinds.ts";
import { createMaven } from "./maven/artifacts.ts";
import { chooseArtifacts } from "./maven/choose-artifacts.ts";
import { targetName } from "./maven/coordinates.ts";
import { parentName, simpleName, topLevelName, wildcardOf } from "./names.ts";
import { generatesFileOf, isInDirectoryOf, isOpaque, resembles } from "./opaque.ts";
import { isInPlatform, isInTestRunner } from "./platform.ts";
import { originOf } from "./processors.ts";
import { createRanker, isVisible, prefer } from "./rank.ts";
import { createRefiner } from "./refine.ts";
import { createRemovalRules } from "./removal.ts";

const NOTHING: Resolution = { kind: "resolved", needs: [] };

/** The classes that Android's build writes into the package of a rule. */
const ANDROID_OUTPUTS = ["R", "BR", "BuildConfig", "Manifest"];

const needing = (need: Need): Resolution => ({ kind: "resolved", needs: [need] });

/** Any of the labels satisfies the import, and none of them is added. */
const metBy = (alternatives: readonly Label[]): Resolution =>
  needing({ providers: [], alternatives });

const labelsOf = (items: readonly { label: Label }[]): Label[] => items.map(({ label }) => label);

export function createResolver(view: LanguageView<JavaFacts>): Resolver<JavaFacts> {
  const catalog = createCatalog(view);
  const hierarchy = createHierarchy(view, catalog);
  const maven = createMaven(view);
  const rank = createRanker(view);
  const copiesOf = createCopyFinder(view, catalog);

  /** The deps of a rule whose classes neither their sources nor a lock file tell. */
  const opaqueDepsOf = view.remember((rule: Rule): readonly Label[] =>
    [...catalog.reachOf(rule)].filter((label) => {
      return isOpaque(view, label) && !maven.isKnown(label, rule);
    }),
  );

  /** Whether the workspace's tests list a jar that the runner brings anyway, or have no habit yet. */
  const testsList = view.remember((label: Label): boolean => {
    const tests = view.allRules().filter((rule) => {
      const hasJars = [...catalog.reachOf(rule)].some((dep) => dep.startsWith("@"));
      return rule.kind.base === "java_test" && hasJars;
    });
    return tests.filter((rule) => catalog.reachOf(rule).has(label)).length * 2 >= tests.length;
  });

  function needClass(name: string, rule: Rule): Resolution {
    const all = view.providersOf(name);
    const alternatives = labelsOf(all);
    if (all.includes(rule)) return NOTHING;
    const copies = copiesOf(alternatives, rule);
    if (copies.length > 0) return metBy([...copies, ...alternatives]);
    const libraries = prefer(all, ({ kind }) => !kind.isLeaf);
    const suited = prefer(libraries, (each) => isForAndroid(each) === isAndroid(rule));
    const reachable = prefer(suited, ({ label }) =>
      rank([label], rule).some((each) => isVisible(view, each, rule)),
    );
    const owners = prefer(reachable, ({ target }) => target.package === rule.target.package);
    const files = new Set(owners.map((owner) => catalog.classesOf(owner).get(name) ?? owner));
    // Among different classes of one name, a guess would change what the program means.
    if (files.size > 1) return needing({ providers: labelsOf(owners), alternatives });
    const smallestFirst = owners.toSorted((a, b) => a.sources.length - b.sources.length);
    return needing({
      providers: rank(labelsOf(smallestFirst), rule),
      alternatives,
      isRanked: true,
    });
  }

  /** `import a.b.*` of which no class is known to be used. The package must still exist. */
  function needPackage(name: string, rule: Rule): Resolution {
    const owners = view.providersOf(name);
    const artifacts = maven.artifactsWith(name, rule);
    if (owners.length === 1 && artifacts.length === 0) return needClass(name, rule);
    return metBy(labelsOf([...owners, ...artifacts]));
  }

  function needArtifact(name: string, rule: Rule): Resolution | undefined {
    const all = maven.artifactsWith(name, rule);
    if (all.length === 0) return undefined;
    const pkg = parentName(name);
    const alternatives = [...labelsOf(all), ...all.flatMap((each) => maven.bundlesOf(each, rule))];
    // The rule may have the same library by another way, such as a jar in the workspace.
    const likely = opaqueDepsOf(rule).filter((label) => {
      const dep = view.rule(label);
      if (dep && isProtoLibrary(dep)) return false;
      if (maven.isArtifact(label)) return splitLabel(label).name.startsWith(targetName(pkg));
      return resembles(label, pkg) || all.some((each) => resembles(label, each.name));
    });
    const isListed = alternatives.some((label) => catalog.reachOf(rule).has(label));
    const isLeftToRunner = isInTestRunner(name, rule) && !all.some(({ label }) => testsList(label));
    if (isInPlatform(name, rule) || isLeftToRunner) return metBy(alternatives);
    if (likely.length > 0 && !isListed) return metBy([...likely, ...alternatives]);

    const choice = chooseArtifacts(view, all, name, rule, catalog.reachOf(rule));
    if ("reason" in choice) {
      return isListed ? metBy(alternatives) : { kind: "unresolved", isOutside: true, ...choice };
    }
    const providers = rank(labelsOf(choice), rule);
    return needing({ providers, alternatives, isRanked: true, callArgument: choice[0]?.call });
  }

  /** Resolves a class that deplark cannot see, if the rule or one of its deps probably has it. */
  function needUnseen(name: string, rule: Rule): Resolution | undefined {
    const pkg = parentName(name);
    const packageOwners = view.providersOf(wildcardOf(pkg));
    const generates = (label: Label): boolean => {
      const library = view.rule(label);
      if (library && generatesFileOf(library, name)) return true;
      return isInDirectoryOf(label, pkg) || packageOwners.some((owner) => owner.label === label);
    };
    if (view.rule(rule.label) && isOpaque(view, rule.label) && generates(rule.label))
      return NOTHING;
    const likely = opaqueDepsOf(rule).filter((label) => {
      if (generates(label)) return true;
      // Generated messages need the Protobuf runtime, so their library has it.
      const dep = view.rule(label);
      if (dep && isProtoLibrary(dep)) return pkg === "com.google.protobuf";
      return resembles(label, pkg) && (label.startsWith("@") || packageOwners.length === 0);
    });
    if (likely.length > 0) return metBy(likely);
    const isAndroidOutput = isAndroid(rule) && ANDROID_OUTPUTS.includes(simpleName(name));
    return isAndroidOutput || isInTestRunner(name, rule) ? NOTHING : undefined;
  }

  function explain(name: string, rule: Rule): Resolution {
    const pkg = parentName(name);
    const owners = view.providersOf(wildcardOf(pkg));
    if (view.rule(rule.label) && isOpaque(view, rule.label) && owners.length > 0) {
      return { kind: "blocked", reason: `its generated sources may hold ${name}` };
    }
    if (owners.length === 0) {
      const reason = `no rule and no known Maven artifact has the package ${pkg || name}`;
      // With `missingPath`, sources that only Bazel knows may be what has the class.
      return {
        kind: "unresolved",
        isOutside: true,
        reason,
        missingPath: name.replaceAll(".", "/"),
      };
    }
    const classes = owners.flatMap((owner) => [...catalog.classesOf(owner).keys()]);
    const near = classes.filter((each) => parentName(each) === pkg).map(simpleName);
    const hint = didYouMean(simpleName(name), near);
    // A Protobuf library has classes only for schemas, and Bazel may let those of its imports through.
    const hasSchemas = owners.some(isProtoLibrary);
    const mayBeGenerated = opaqueDepsOf(rule).some((label) => {
      const dep = view.rule(label);
      return dep && isProtoLibrary(dep) ? hasSchemas : !label.startsWith("@");
    });
    const reason = `the package ${pkg} has no such class${hint}`;
    return { kind: "unresolved", reason, isOutside: mayBeGenerated };
  }

  function needLooseFile(name: string, path: string): Resolution | undefined {
    const isNeighbour = path.endsWith(".java") && view.facts(path)?.package === parentName(name);
    const beside = childPath(parentPath(path), `${simpleName(name)}.java`);
    const file =
      isNeighbour && view.layout.isFile(beside) ? beside : catalog.looseFileOf(name, path);
    // A file that a rule holds is known, and declares some other class.
    return file === undefined || view.ownersOf(file).length > 0 ? undefined : view.needFile(file);
  }

  /** Applies a setting for the package of a class, which is what rules_jvm's `resolve` names. */
  function needConfigured(name: string, path: string): Resolution | undefined {
    const pkg = parentName(name);
    const configured = pkg === "" ? undefined : view.overrideOf(pkg, parentPath(path));
    const owners = configured ? labelsOf(view.providersOf(name)) : [];
    if (configured?.kind !== "resolved" || owners.length === 0) return configured;
    // The package may be split, and the setting may name a part that lacks this class.
    const providers = configured.needs
      .flatMap((need) => need.providers)
      .filter((label) =>
        [...view.broughtBy(label)].some((each) => owners.includes(each) || isOpaque(view, each)),
      );
    return providers.length > 0 ? needing({ providers, alternatives: owners }) : undefined;
  }

  function resolve(name: string, rule: Rule, path: string): Resolution {
    const configured = needConfigured(name, path);
    if (configured) return configured;
    const found = catalog.findClass(name);
    if (found?.endsWith(".*")) return needPackage(found, rule);
    if (found !== undefined) return needClass(found, rule);
    const artifact = needArtifact(name, rule);
    if (artifact) return artifact;
    if (isInPlatform(name, rule)) return NOTHING;
    const origin = originOf(view, catalog, name);
    return (
      needLooseFile(name, path) ??
      (origin === undefined ? undefined : needClass(origin, rule)) ??
      needUnseen(name, rule) ??
      explain(name, rule)
    );
  }

  return {
    provides: catalog.provides,
    refine: createRefiner(view, catalog, hierarchy, maven),
    resolve: ({ specifier }, { rule, path }) => resolve(specifier, rule, path),
    resolveName: (name, rule, path) =>
      resolve(catalog.findClass(name) ?? topLevelName(name.split(".")), rule, path),
    // The class that `main_class` and its like name may also come through `runtime_deps`.
    impliedBy: ({ target }) =>
      ["main_class", "test_class", "processor_class"]
        .flatMap((name) => stringsOfAttribute(target.attributes[name]))
        .map((specifier) => {
          const resolution = metBy(labelsOf(view.providersOf(specifier)));
          return { specifier, location: target.call.location, resolution };
        }),
    hasStrictDeps: true,
    couldProvide: (dep, name, rule) =>
      !maven.isKnown(dep, rule) || labelsOf(maven.artifactsWith(name, rule)).includes(dep),
    mayRemove: createRemovalRules(view, catalog, maven),
    mentionsIn: readMentions,
    evidenceFor: createEvidenceFinder(view, catalog, hierarchy, maven),
  };
}
