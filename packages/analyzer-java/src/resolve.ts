import { childPath, parentPath, stringsOfAttribute } from "@deplark/bazel";
import type { LanguageView, Resolution, Resolver, Rule } from "@deplark/engine";
import { createCatalog } from "./catalog.ts";
import { createCopyFinder } from "./copies.ts";
import { createEvidenceFinder } from "./evidence.ts";
import { createHierarchy } from "./hierarchy.ts";
import { type JavaFacts, readMentions } from "./imports.ts";
import { isAndroid, isForAndroid } from "./kinds.ts";
import { createMaven } from "./maven/artifacts.ts";
import { createArtifactResolver } from "./maven/need-artifact.ts";
import { parentName, simpleName, topLevelName } from "./names.ts";
import { labelsOf, metBy, needing, NOTHING } from "./needs.ts";
import { isOpaque, opaqueDepsOf } from "./opaque.ts";
import { isInPlatform } from "./platform.ts";
import { originOf } from "./processors.ts";
import { createRanker, isVisible, prefer } from "./rank.ts";
import { createRefiner } from "./refine.ts";
import { createRemovalRules } from "./removal.ts";
import { explain, needUnseen } from "./unseen.ts";

export function createResolver(view: LanguageView<JavaFacts>): Resolver<JavaFacts> {
  const catalog = createCatalog(view);
  const hierarchy = createHierarchy(view, catalog);
  const maven = createMaven(view);
  const rank = createRanker(view);
  const copiesOf = createCopyFinder(view, catalog);
  const needArtifact = createArtifactResolver(view, catalog, maven, rank);

  function needClass(name: string, rule: Rule): Resolution {
    const all = view.providersOf(name);
    const alternatives = labelsOf(all);
    if (all.includes(rule)) return NOTHING;
    const copies = copiesOf(alternatives, rule);
    if (copies.length > 0) return metBy([...copies, ...alternatives]);
    // Choosing looks at the whole workspace, which a rule that has the class already does not need.
    const listed = catalog.depsBringing(alternatives, rule);
    if (listed.length > 0) return needing({ providers: listed, alternatives });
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

  /** The workspace may hold a stub or a patched copy of a class that the rule has from elsewhere. */
  function needCopied(name: string, rule: Rule, path: string): Resolution | undefined {
    const isOwnPackage = packageOf(path) === parentName(name);
    const artifacts = isOwnPackage ? [] : labelsOf(maven.artifactsWith(name, rule));
    const listed = artifacts.filter((label) => catalog.reachOf(rule).has(label));
    const hasIt = listed.length > 0 || (!isOwnPackage && isInPlatform(name, rule));
    return hasIt ? metBy([...listed, ...labelsOf(view.providersOf(name))]) : undefined;
  }

  function packageOf(path: string): string | undefined {
    return path.endsWith(".java") ? view.facts(path)?.package : undefined;
  }

  function needLooseFile(name: string, path: string): Resolution | undefined {
    const isNeighbour = packageOf(path) === parentName(name);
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
    if (found !== undefined) return needCopied(found, rule, path) ?? needClass(found, rule);
    const artifact = needArtifact(name, rule);
    if (artifact) return artifact;
    if (isInPlatform(name, rule)) return NOTHING;
    const loose = needLooseFile(name, path);
    if (loose) return loose;
    const origin = originOf(view, catalog, name);
    if (origin !== undefined) return needClass(origin, rule);
    const opaque = opaqueDepsOf(view, catalog, maven, rule);
    return needUnseen(view, name, rule, opaque) ?? explain(view, catalog, name, rule, opaque);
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
