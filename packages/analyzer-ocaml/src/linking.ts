import { itemsOfAttribute, type Label, shortLabel } from "@deplark/bazel";
import {
  type AdditionFinder,
  closure,
  type LanguageView,
  type Rule,
  type Verdict,
} from "@deplark/engine";
import { type Catalog, isOcamlFile } from "./catalog.ts";
import type { OcamlFacts } from "./facts.ts";
import { roleOf } from "./kinds.ts";
import type { Modules } from "./modules.ts";
import { optionsOf } from "./options.ts";
import { standardModule } from "./stdlib.ts";
import { Stranded } from "./stranded.ts";
import type { Usage } from "./usage.ts";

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

/**
 * Decides whether a dep that no source imports may be removed.
 * A program links all that its modules depend on, so such a dep
 * may be there for what it, or something below it, does when the program starts.
 */
export class Linking {
  private readonly stranded: Stranded;

  constructor(
    private readonly view: LanguageView<OcamlFacts>,
    private readonly catalog: Catalog,
    private readonly modules: Modules,
    private readonly usage: Usage,
    additionsTo: AdditionFinder,
  ) {
    this.stranded = new Stranded(view, catalog, usage, additionsTo);
  }

  verdict(dep: Label, importer: Rule): Verdict | undefined {
    if (!this.view.rule(dep)) return undefined;
    const linked = this.reasonToLinkFrom(importer, dep);
    if (linked !== undefined) return { kind: "stays", reason: linked, isPrecaution: true };
    const reason = this.stranded.reasonToBring(this.catalog.listedBelow(dep), importer);
    return reason === undefined
      ? { kind: "removable" }
      : { kind: "stays", reason, isPrecaution: true };
  }

  private reasonToLinkFrom(importer: Rule, dep: Label): string | undefined {
    // What imports a module is linked after it, so that module cannot be what brings it.
    const isAbove = (label: Label): boolean => this.builtBefore(label).has(importer.label);
    if (isAbove(dep)) return undefined;
    const reason = this.reasonToLink(dep);
    if (reason !== undefined) return `it ${reason}`;

    // What the importer reaches by imports stays linked, however the deps on the way are edited.
    const lost = [...this.catalog.listedBelow(dep)].find((label) => {
      return (
        this.reasonToLink(label) !== undefined &&
        !this.reachedBy(importer).has(label) &&
        !isAbove(label)
      );
    });
    return lost && `it brings ${shortLabel(lost)}, which ${this.reasonToLink(lost)}`;
  }

  private readonly builtBefore = this.view.remember((label: Label) =>
    closure([label], this.usage.builtBefore),
  );
  private readonly reachedBy = this.view.remember((rule: Rule) =>
    closure([rule.label], this.usage.importedBy),
  );

  /** Why a target may matter to those who do not import it. It completes "It …". */
  private readonly reasonToLink = this.view.remember((label: Label): string | undefined => {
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
      const unit = this.catalog.unitAt(rule, path);
      const name = unit && facts.purity && this.modules.shadowedIn(unit, facts.purity);
      if (name !== undefined)
        return `uses ${name} in ${path} when it is linked, and that may not be the standard library's`;
    }
    return undefined;
  });
}
