import { type Label, splitLabel, stringsOfAttribute } from "@deplark/bazel";
import {
  type LanguageView,
  PACKAGE_LABEL,
  type Resolution,
  type Rule,
  type Settings,
} from "@deplark/engine";
import { OPAM_MODULE } from "./settings.ts";
import { COMPILER_PACKAGES } from "./stdlib.ts";

export const CURRENT = "@opam.{package}//{subpackage}/lib";

/** How the versions of OBazl have spelled a package. Any of them counts when it is listed. */
const SPELLINGS = [
  CURRENT,
  "@{package}//{subpackage}/lib",
  "@{package}//lib/{subpackage|package}",
  "@opam_{package}//lib/{subpackage|package}",
  "@{package}//{subpackage}",
  "@opam//pkg:{package}",
  "@ocaml//{package}",
  "@ocaml//lib/{package}",
];

/** With `{subpackage}` in it, a template takes `a.b.c` as `a` and `b/c`. Otherwise it is whole. */
function fill(template: string, name: string): string {
  if (!template.includes("{subpackage")) return template.replaceAll("{package}", name);
  const [top = "", ...inner] = name.split(".");
  const subpackage = inner.join("/");
  const pruned = subpackage
    ? template
    : template.replace(/\{subpackage\}\/|(?<!\/)\/\{subpackage\}/g, "");
  return pruned
    .replaceAll("{package}", top)
    .replaceAll("{subpackage}", subpackage)
    .replaceAll("{subpackage|package}", subpackage || top);
}

/** `threads` is findlib's front for `threads.posix`. */
function withTwins(packages: readonly string[]): string[] {
  return packages.flatMap((name) => (name === "threads" ? [name, "threads.posix"] : name));
}

/** The libraries outside the workspace: which has a module, and how it is named in deps. */
export class Opam {
  constructor(private readonly view: LanguageView) {}

  private readonly maps = this.view.remember((settings: Settings) => {
    const map = new Map<string, string[]>();
    for (const { module, name } of OPAM_MODULE.all(settings)) {
      map.set(module, [...new Set([...(map.get(module) ?? []), name])]);
    }
    return map;
  });

  packagesOf(module: string, rule: Rule): readonly string[] {
    const configured = this.maps(this.view.settings(rule.target.package)).get(module);
    return configured ?? [COMPILER_PACKAGES.get(module) ?? []].flat();
  }

  /** Whether a label is that of a package to which some module is mapped. */
  isMapped(label: Label, rule: Rule): boolean {
    return this.mappedLabels(this.view.settings(rule.target.package)).has(label);
  }

  private readonly mappedLabels = this.view.remember((settings: Settings): ReadonlySet<Label> => {
    const packages = [...this.maps(settings).values(), ...COMPILER_PACKAGES.values()].flat();
    return new Set(this.spellingsUnder(settings, [...new Set(packages)]));
  });

  /** Whether a rule has one of the packages, given the labels that it lists. */
  isListed(packages: readonly string[], rule: Rule, labels: ReadonlySet<Label>): boolean {
    return (
      this.isNamed(packages, rule) ||
      this.spellings(packages, rule).some((each) => labels.has(each))
    );
  }

  need(packages: readonly string[], rule: Rule, listed: ReadonlySet<Label>): Resolution {
    if (this.isNamed(packages, rule)) return { kind: "resolved", needs: [] };
    const providers = packages.flatMap((name) => this.labelToAdd(name, rule) ?? []);
    if (providers.length === packages.length || this.isListed(packages, rule, listed)) {
      return {
        kind: "resolved",
        needs: [{ providers, alternatives: this.spellings(packages, rule) }],
      };
    }
    const names = packages.join(" or ");
    const repository = `opam.${packages[0]?.split(".")[0]}`;
    return {
      kind: "unresolved",
      reason: `it is in the package ${names}, whose label is not known`,
      advice: `Add "${repository}" to use_repo in MODULE.bazel, or give a template: # deplark:package_label ocaml @opam//pkg:{package}`,
    };
  }

  /** The oldest rules name packages in an attribute of their own, and without a label. */
  private isNamed(packages: readonly string[], { target }: Rule): boolean {
    return stringsOfAttribute(target.attributes.deps_opam).some((name) =>
      withTwins(packages).includes(name),
    );
  }

  private labelToAdd(name: string, rule: Rule): Label | undefined {
    const [template] = PACKAGE_LABEL.of("ocaml", this.view.settings(rule.target.package));
    const label = this.view.layout.parseLabel(fill(template ?? CURRENT, name), "");
    const exists =
      template !== undefined ||
      (label && this.view.layout.root.usedRepositories.has(splitLabel(label).repository.slice(1)));
    return exists ? label : undefined;
  }

  private spellings(packages: readonly string[], rule: Rule): Label[] {
    return this.spellingsUnder(this.view.settings(rule.target.package), packages);
  }

  private spellingsUnder(settings: Settings, packages: readonly string[]): Label[] {
    const templates = [...PACKAGE_LABEL.of("ocaml", settings), ...SPELLINGS];
    return withTwins(packages).flatMap((name) =>
      templates.flatMap((template) => this.view.layout.parseLabel(fill(template, name), "") ?? []),
    );
  }
}
