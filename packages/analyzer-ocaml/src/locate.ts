import type { Label } from "@deplark/bazel";
import type { LanguageView, Rule } from "@deplark/engine";
import { type Catalog, pathsOfModule, type Unit } from "./catalog.ts";
import { roleOf } from "./kinds.ts";
import { entrancesOf } from "./needs.ts";
import type { Opam } from "./opam.ts";
import { isNamedAfter } from "./spellings.ts";
import { standardModule } from "./stdlib.ts";

/** What a name means to a module. */
export type Meaning =
  /** More than one unit is an ambiguity, unless the importer lists them. It may not see them. */
  | { readonly kind: "units"; readonly units: readonly Unit[]; readonly isHidden?: boolean }
  | { readonly kind: "standard" }
  | { readonly kind: "opam"; readonly packages: readonly string[] }
  /** Deps that the importer lists, whose contents are unknown and which are named after the module. */
  | { readonly kind: "listed"; readonly labels: readonly Label[] }
  /** A file beside the importer that no rule compiles. */
  | { readonly kind: "unowned"; readonly file: string }
  | { readonly kind: "unknown" };

/** Finds the module that a name means, where the same name may stand for many. */
export class Locator {
  constructor(
    private readonly view: LanguageView,
    private readonly catalog: Catalog,
    private readonly opam: Opam,
  ) {}

  /** The labels that a rule lists as deps of any sort, with those of its signature. */
  readonly listedBy = this.view.remember((rule: Rule): ReadonlySet<Label> => {
    const labels = [rule, ...this.catalog.signaturesOf(rule)].flatMap(this.catalog.listedBy);
    return new Set([...labels, ...this.catalog.unpack(labels).map(({ label }) => label)]);
  });

  /** The listed deps that may hold modules of which deplark knows nothing. */
  private readonly opaqueDepsOf = this.view.remember((rule: Rule): readonly Label[] =>
    [...this.listedBy(rule), ...this.opam.unlabelled(rule)].filter((label) => {
      return !this.view.rule(label) && this.mayHoldUnknown(label, rule);
    }),
  );

  /** Whether a target that is no OCaml rule may hold a module that no setting maps to it. */
  mayHoldUnknown(label: Label, importer: Rule): boolean {
    const isNative = this.view.target(label)?.kind.startsWith("cc_");
    return !isNative && !this.opam.isFullyKnown(label, importer);
  }

  readonly from = this.view.remember((importer: Unit) =>
    this.view.remember((name: string) => this.locate(name, importer)),
  );

  private locate(name: string, importer: Unit): Meaning {
    const { catalog } = this;
    const { rule } = importer;
    const selves = catalog.selvesOf(rule);
    // Inside list.ml, List is some other module.
    const isOther = (unit: Unit): boolean =>
      unit.name !== importer.name || !selves.includes(unit.rule);
    const namespaces = catalog.namespacesOf(rule);
    const chosen = this.overridden(name, rule);
    const sibling = namespaces
      .map((each) => catalog.membersOf(each).get(name))
      .find((unit) => unit && isOther(unit));
    const first = chosen ?? sibling ?? this.mangled(name, rule);
    if (first) return { kind: "units", units: [first] };

    const listed = this.listedBy(rule);
    const named = catalog.named(name).filter(isOther);
    const plain = named.filter((unit) => catalog.namespacesOf(unit.rule).length === 0);
    const libraries = selves.flatMap((self) => catalog.holdersOf(self));
    const packages = this.opam.packagesOf(name, rule);
    const isListed = (unit: Unit): boolean =>
      [unit.rule, ...catalog.signaturesOf(unit.rule)].some(({ label }) => listed.has(label));

    // A member of a top-down namespace that is listed by itself is compiled outside the namespace.
    const own = named.filter(
      (unit) =>
        isListed(unit) &&
        catalog.namespacesOf(unit.rule).every((each) => roleOf(each) === "namespace"),
    );
    if (own.length > 0) return { kind: "units", units: own };
    if (this.opam.isListed(packages, rule, listed)) return { kind: "opam", packages };
    if (packages.length === 0 && !standardModule(name)) {
      const labels = this.opaqueDepsOf(rule).filter((label) => isNamedAfter(label, name));
      if (labels.length > 0) return { kind: "listed", labels };
    }
    const near = [
      plain.filter((unit) => catalog.holdersOf(unit.rule).some((each) => libraries.includes(each))),
      plain.filter((unit) => unit.rule.target.package === rule.target.package),
    ].find((units) => units.length > 0);
    if (near) return { kind: "units", units: near };
    if (standardModule(name)) return { kind: "standard" };
    const file = this.unownedFile(name, rule);
    if (file !== undefined) return { kind: "unowned", file };
    if (packages.length > 0) return { kind: "opam", packages };
    const visible = plain.filter(
      (unit) => entrancesOf(this.view, catalog, unit.rule, rule).length > 0,
    );
    if (visible.length > 0) return { kind: "units", units: visible };
    return plain.length > 0 ? { kind: "units", units: plain, isHidden: true } : { kind: "unknown" };
  }

  /** The engine applies `resolve` to deps, but what opening the module brings depends on it too. */
  private overridden(name: string, rule: Rule): Unit | undefined {
    const setting = this.overrides(rule.target.package).findLast(({ words }) => words[1] === name);
    const label = setting && this.view.layout.parseLabel(setting.words[2] ?? "", setting.directory);
    const units = label ? this.catalog.unpack([label]).flatMap(this.catalog.unitsOf) : [];
    return units.find((unit) => unit.name === name);
  }

  private readonly overrides = this.view.remember((pkg: string) => {
    return this.view
      .settings(pkg)
      .filter(({ key, words }) => key === "resolve" && words[0] === "ocaml");
  });

  /**
   * `Red__Util` is the name under which `Red.Util` is compiled. Of several namespaces `Red`, the
   * one that the importer is in or lists is meant.
   */
  private mangled(name: string, importer: Rule): Unit | undefined {
    const [, prefix, member] = /^(.+)__(\p{Lu}.*)$/u.exec(name) ?? [];
    if (prefix === undefined || member === undefined) return undefined;
    const { catalog } = this;
    const all = [prefix, `${prefix}__`].flatMap((each) => catalog.named(each));
    const known = all.filter(({ rule }) => {
      return (
        catalog.namespacesOf(importer).includes(rule) || this.listedBy(importer).has(rule.label)
      );
    });
    const near = all.filter(({ rule }) => rule.target.package === importer.target.package);
    return [known, near, all]
      .map((units) => units.flatMap(({ rule }) => catalog.membersOf(rule).get(member) ?? []))
      .find((units) => units.length === 1)?.[0];
  }

  private unownedFile(name: string, { target }: Rule): string | undefined {
    return pathsOfModule(target.package, name, [".ml", ".mli"]).find(
      (path) => this.view.layout.isFile(path) && this.view.ownersOf(path).length === 0,
    );
  }
}
