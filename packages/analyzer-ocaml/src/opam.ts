import { type Label, makeLabel, stringsOfAttribute } from "@deplark/bazel";
import {
  type LanguageView,
  PACKAGE_LABEL,
  type Resolution,
  type Rule,
  type Settings,
} from "@deplark/engine";
import { habitsOf, isDeclared } from "./habits.ts";
import { OPAM_MODULE } from "./settings.ts";
import { CURRENT, fill, SDK, SPELLINGS } from "./spellings.ts";
import { COMPILER_PACKAGES } from "./stdlib.ts";

/** The compiler's packages whose every module is in `COMPILER_PACKAGES`. */
const FULLY_KNOWN = ["dynlink", "runtime_events", "str", "unix"];

const comesWithCompiler = (name: string): boolean => [...COMPILER_PACKAGES.values()].includes(name);

/** `threads` is findlib's front for `threads.posix`. */
function withTwins(packages: readonly string[]): string[] {
  return packages.flatMap((name) => (name === "threads" ? [name, "threads.posix"] : name));
}

/** Knows which opam package has a module, and by which label deps name that package. */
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

  /** Whether a label is that of a package whose modules are all known, so that it has no others. */
  isFullyKnown(label: Label, rule: Rule): boolean {
    return this.spellings(FULLY_KNOWN, rule).includes(label);
  }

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
    const [first = ""] = packages;
    const repository = `opam.${comesWithCompiler(first) ? "ocamlsdk" : first.split(".")[0]}`;
    return {
      kind: "unresolved",
      reason: `it is in the package ${names}, whose label is not known`,
      advice: `Add "${repository}" to use_repo in MODULE.bazel, or give a template: # deplark:package_label ocaml @opam//pkg:{package}`,
    };
  }

  /** The packages of `deps_opam`, by the labels that the oldest rules turn their names into. */
  unlabelled({ target }: Rule): Label[] {
    return stringsOfAttribute(target.attributes.deps_opam).map((name) =>
      makeLabel("pkg", name, "@opam"),
    );
  }

  /** The oldest rules name packages in an attribute of their own, and without a label. */
  private isNamed(packages: readonly string[], { target }: Rule): boolean {
    return stringsOfAttribute(target.attributes.deps_opam).some((name) =>
      withTwins(packages).includes(name),
    );
  }

  private readonly habits = this.view.rememberOnce(() => habitsOf(this.view));

  /** The label of a package, by the template, or else as other rules would spell it. */
  private labelToAdd(name: string, rule: Rule): Label | undefined {
    const { layout } = this.view;
    const spell = (form: string): Label[] => [layout.parseLabel(fill(form, name), "") ?? []].flat();
    const [template] = PACKAGE_LABEL.of("ocaml", this.view.settings(rule.target.package));
    if (template !== undefined) return spell(template)[0];

    const { labels, form, isFromModule } = this.habits();
    const listed = this.spellings([name], rule).filter((label) => labels.has(label));
    const usual = form === undefined ? listed : [...listed, ...spell(form)];
    const current = (comesWithCompiler(name) ? [CURRENT, SDK] : [CURRENT]).flatMap(spell);
    const declared = [...usual, ...current].find((label) => isDeclared(layout, label));
    return declared ?? (isFromModule ? undefined : usual[0]);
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
