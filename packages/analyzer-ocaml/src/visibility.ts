import { isWithin, makeLabel, stringsOfAttribute } from "@deplark/bazel";
import type { LanguageView, Rule } from "@deplark/engine";
import type { Catalog } from "./catalog.ts";
import { roleOf } from "./kinds.ts";

/** A package group is taken to admit the importer. */
function isVisible(view: LanguageView, { target }: Rule, importer: Rule): boolean {
  const from = importer.target.package;
  const value =
    target.attributes.visibility ?? view.package(target.package)?.defaults.default_visibility;
  const admits = (text: string): boolean => {
    const label = view.layout.parseLabel(text, target.package) ?? "";
    if (label.endsWith(":__pkg__")) return label === makeLabel(from, "__pkg__");
    const [, top] = /^\/\/(.*):__subpackages__$/.exec(label) ?? [];
    return top === undefined ? label !== "//visibility:private" : isWithin(from, top);
  };
  return target.package === from || stringsOfAttribute(value).some(admits);
}

/** A rule itself if the importer can see it, else the libraries that hold it and can be seen. */
export function entrancesOf(
  view: LanguageView,
  catalog: Catalog,
  rule: Rule,
  importer: Rule,
): Rule[] {
  if (isVisible(view, rule, importer)) return [rule];
  const own = catalog.selvesOf(importer).flatMap((self) => catalog.holdersOf(self));
  return catalog.holdersOf(rule).filter((each) => {
    return roleOf(each) === "library" && !own.includes(each) && isVisible(view, each, importer);
  });
}
