import { makeLabel, shortLabel } from "@deplark/bazel";
import { keywordArgument } from "@deplark/starlark";
import type { Draft } from "./draft.ts";
import type { Site } from "./site.ts";

/**
 * The calls that are statements or have a name. That leaves out `SRCS = glob(...)`, for example.
 */
export function rulesOf(draft: Draft): Site[] {
  return draft.sites.filter((site) => site.isStatement || keywordArgument(site.call, "name"));
}

export function labelOf({ name, package: pkg }: Site): string | undefined {
  return name === undefined ? undefined : shortLabel(makeLabel(pkg, name));
}

/** A test for a pattern in which `*` is any text and `?` any one character. */
export function wildcard(pattern: string): (text: string | undefined) => boolean {
  const source = pattern
    .replace(/[\\^$.|+()[\]{}]/g, "\\$&")
    .replaceAll("?", ".")
    .replace(/\*+/g, ".*");
  const expression = new RegExp(`^${source}$`, "su");
  return (text) => text !== undefined && expression.test(text);
}

/** The rules that a query names: `all`, `NAME`, `%KIND`, `%LINE` or `[INDEX]`. */
export function selectRules(draft: Draft, selector: string): Site[] {
  const rules = rulesOf(draft);
  if (selector === "*" || (selector === "all" && !rules.some(({ name }) => name === "all")))
    return rules;
  const index = /^\[(-?\d+)\]$/.exec(selector)?.[1];
  if (index !== undefined) return rules.filter((site) => site === rules.at(Number(index)));
  if (/^%\d+$/.test(selector)) {
    const { lines } = draft.refresh();
    return rules.filter(
      ({ call }) => lines.position(call.start).line === Number(selector.slice(1)),
    );
  }
  const matches = wildcard(selector.replace(/^%/, ""));
  return rules.filter(({ kind, name }) => matches(selector.startsWith("%") ? kind : name));
}
