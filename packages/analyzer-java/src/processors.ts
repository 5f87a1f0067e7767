import { itemsOfAttribute } from "@deplark/bazel";
import type { LanguageView, Rule } from "@deplark/engine";
import type { Catalog } from "./catalog.ts";
import { isAllCapitals, parentName, qualify, simpleName } from "./names.ts";

/** No file system has longer names, so no class has either. */
const LONGEST_NAME = 255;

/** Whether a rule runs an annotation processor that the workspace declares. */
export function runsProcessors(view: LanguageView, catalog: Catalog, rule: Rule): boolean {
  const exported = [...catalog.reachOf(rule)].map((label) => {
    return view.target(label)?.attributes.exported_plugins;
  });
  return [rule.target.attributes.plugins, ...exported].some((value) => {
    return itemsOfAttribute(value).length > 0;
  });
}

/** Whether a name is one that only a tool would choose, such as `AutoValue_Cart` or `DaggerShop`. */
export function looksGenerated(name: string): boolean {
  return !isAllCapitals(name) && /_|^Dagger\p{Lu}/u.test(name);
}

/**
 * The class of the workspace from which an annotation processor makes a class that has no source.
 * Processors stay in the package, and add to the name: `Cart` gives `AutoValue_Cart_Line`,
 * `Cart_Factory`, `ImmutableCart` or `CartBuilder`.
 */
export function originOf(view: LanguageView, catalog: Catalog, full: string): string | undefined {
  const name = simpleName(full);
  if (name.length > LONGEST_NAME || isAllCapitals(name)) return undefined;
  const affixed = [...name.matchAll(/(?<=.)\p{Lu}/gu)].flatMap(({ index }) => {
    return [name.slice(0, index), name.slice(index)];
  });
  const isMadeFrom = (origin: string): boolean =>
    view.providersOf(origin).some((rule) => {
      return looksGenerated(name) || runsProcessors(view, catalog, rule);
    });
  return [...name.split(/[_$]/), ...affixed.sort((a, b) => b.length - a.length)]
    .map((part) => qualify(parentName(full), part))
    .find(isMadeFrom);
}
