import { isWithin, type Label, makeLabel, stringsOfAttribute } from "@deplark/bazel";
import type { LanguageView, Need, Rule } from "@deplark/engine";
import type { Catalog } from "./catalog.ts";
import { roleOf } from "./kinds.ts";
import type { Locator } from "./locate.ts";

/** Says which deps give an importer a module. */
export class Needs {
  constructor(
    private readonly view: LanguageView,
    private readonly catalog: Catalog,
    private readonly locator: Locator,
  ) {}

  /** Nothing if the importer is inside the namespace that it names. */
  of(candidates: readonly Rule[], importer: Rule): Need | undefined {
    const { catalog } = this;
    const inside = [...catalog.selvesOf(importer), ...catalog.namespacesOf(importer)];
    if (candidates.some((rule) => inside.includes(rule))) return undefined;
    const listed = this.locator.listedBy(importer);
    const rules = candidates.map((rule) => {
      return listed.has(rule.label) ? rule : (catalog.wrappersOf(rule, importer).at(-1) ?? rule);
    });
    // A signature is enough to compile against.
    const alternatives = rules.flatMap((rule) => [rule, ...catalog.signaturesOf(rule)]);
    return {
      providers: rules.flatMap((rule) => this.entrancesOf(rule, importer)),
      alternatives: alternatives.map(({ label }) => label),
    };
  }

  /** A rule itself, or if the importer cannot see it, the libraries that hold it and can be seen. */
  private entrancesOf(rule: Rule, importer: Rule): Label[] {
    if (this.isVisible(rule, importer)) return [rule.label];
    const own = this.catalog.selvesOf(importer).flatMap((self) => this.catalog.holdersOf(self));
    const libraries = this.catalog
      .holdersOf(rule)
      .filter(
        (each) =>
          roleOf(each) === "library" && !own.includes(each) && this.isVisible(each, importer),
      );
    return (libraries.length > 0 ? libraries : [rule]).map(({ label }) => label);
  }

  /** A package group is taken to admit the importer. */
  private isVisible({ target }: Rule, importer: Rule): boolean {
    const from = importer.target.package;
    const value =
      target.attributes.visibility ??
      this.view.package(target.package)?.defaults.default_visibility;
    const admits = (text: string): boolean => {
      const label = this.view.layout.parseLabel(text, target.package) ?? "";
      if (label.endsWith(":__pkg__")) return label === makeLabel(from, "__pkg__");
      const [, top] = /^\/\/(.*):__subpackages__$/.exec(label) ?? [];
      return top === undefined ? label !== "//visibility:private" : isWithin(from, top);
    };
    return target.package === from || stringsOfAttribute(value).some(admits);
  }
}
