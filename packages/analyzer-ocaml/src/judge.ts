import { itemsOfAttribute, type Label, lazy, memoize, shortLabel } from "@deplark/bazel";
import type { LanguageView, Rule, Verdict } from "@deplark/engine";
import { type Catalog, isOcamlFile } from "./catalog.ts";
import { isCompiled, roleOf } from "./kinds.ts";
import { optionsOf } from "./options.ts";
import { standardModule } from "./stdlib.ts";

/** Attributes whose contents reach whatever depends on a rule. */
const CARRIED = [
  "ppx_codeps",
  "deps_deferred",
  "deps_adjunct",
  "deps_opam",
  "deps_runtime",
  "cc_deps",
  "data",
];

/** Every label that a walk from some labels reaches, those included. */
function closure(start: readonly Label[], next: (label: Label) => readonly Label[]): Set<Label> {
  const labels = new Set(start);
  for (const label of labels) for (const each of next(label)) labels.add(each);
  return labels;
}

/** Whether some of the code that a rule compiles exists only during the build. */
function isUnread(rule: Rule): boolean {
  const isGenerated = rule.gaps.length > 0 || rule.sources.some(({ isOnDisk }) => !isOnDisk);
  return isCompiled(rule) && (isGenerated || optionsOf(rule).isPreprocessed);
}

/**
 * Rules on deps that nothing imports. A program links all that its modules depend on, so such a dep
 * may be there for what it, or something below it, does when the program starts.
 */
export class Judge {
  constructor(
    private readonly view: LanguageView,
    private readonly catalog: Catalog,
    /** What the sources and options of a rule need. */
    private readonly importedBy: (rule: Rule) => readonly Label[],
  ) {}

  verdict(dep: Label, importer: Rule): Verdict | undefined {
    const rule = this.view.rule(dep);
    if (!rule) return undefined;
    const reason = this.reasonToLink(dep);
    if (reason !== undefined) return { kind: "stays", reason: `it ${reason}` };

    // What the importer reaches by imports stays linked, however the deps on the way are edited.
    const below = [...closure([dep], this.listed)];
    const lost = below.find((label) => {
      return this.reasonToLink(label) !== undefined && !this.reachedBy(importer).has(label);
    });
    if (lost !== undefined) {
      const reason = `it brings ${shortLabel(lost)}, which ${this.reasonToLink(lost)}`;
      return { kind: "stays", reason };
    }

    // The compiler sees deps of deps. Whoever names one gets it listed, if its code can be read.
    const user = this.unreadRules().find((each) => {
      if (each === importer || !this.listedBelow(each).has(importer.label)) return false;
      return below.some((label) => !this.keptBelow(each).has(label));
    });
    if (!user) return { kind: "removable" };
    const name = shortLabel(user.label);
    return { kind: "stays", reason: `${name} gets it this way, and has code that cannot be read` };
  }

  private readonly unreadRules = lazy(() => this.catalog.rules().filter(isUnread));
  private readonly listedBelow = memoize((rule: Rule) => closure([rule.label], this.listed));

  /** What a rule is sure to have below it, whatever this run removes. */
  private readonly keptBelow = memoize((top: Rule) =>
    closure([top.label], (label) => {
      const rule = this.view.rule(label);
      const isFixed = rule && (!isCompiled(rule) || isUnread(rule));
      return [...(isFixed ? this.listed(label) : []), ...this.imported(label)];
    }),
  );

  private readonly listed = (label: Label): readonly Label[] => {
    const rule = this.view.rule(label);
    return rule ? this.catalog.listedBy(rule) : [];
  };

  private readonly imported = memoize((label: Label): readonly Label[] => {
    const rule = this.view.rule(label);
    // Of an archive, the linker takes only the members that are used.
    return rule && isCompiled(rule) ? [...rule.includes, ...this.importedBy(rule)] : [];
  });

  private readonly reachedBy = memoize((rule: Rule) => closure([rule.label], this.imported));

  /** Why a target may matter to those who do not import it. It completes "It …". */
  private readonly reasonToLink = memoize((label: Label): string | undefined => {
    const rule = this.view.rule(label);
    if (!rule) return "is no OCaml rule of this workspace, and may be needed for linking";
    const { attributes, package: pkg } = rule.target;
    if (this.view.rulesIn(pkg).length === 0) return "is in an excluded directory";
    const carried = CARRIED.find((name) => itemsOfAttribute(attributes[name]).length > 0);
    if (carried !== undefined) return `passes on its ${carried}`;
    const { deps, fixedDeps = [] } = rule.kind;
    const items = [...deps, ...fixedDeps].flatMap((name) => itemsOfAttribute(attributes[name]));
    if (rule.gaps.length > 0 || items.some(({ text }) => text === undefined))
      return "has parts that only Bazel knows";
    if (roleOf(rule) === "module" && optionsOf(rule).isPreprocessed)
      return "is preprocessed, and may run code when it is linked";
    const isPlain = this.catalog.namespacesOf(rule).length === 0;
    const shadow = isPlain && this.catalog.unitsOf(rule).find(({ name }) => standardModule(name));
    if (shadow) return `replaces ${shadow.name} of the standard library`;

    for (const { path, isOnDisk } of rule.sources) {
      const facts = isOnDisk && isOcamlFile(path) ? this.view.facts(path) : undefined;
      if (!facts || facts.problems) return `has a source that cannot be read, ${path}`;
      if (facts.isAmbient) return `runs code of ${path} when it is linked`;
    }
    return undefined;
  });
}
