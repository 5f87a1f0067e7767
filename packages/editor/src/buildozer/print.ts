import { makeLabel, shortLabel } from "@deplark/bazel";
import { BUILDIFIER_STYLE, codeOf, commentsAbove, type Expression, print } from "@deplark/starlark";
import { isString } from "../lists.ts";
import type { Site } from "../site.ts";
import { attributeNames, attributeSlot } from "../slot.ts";
import type { Field, RuleContext } from "./context.ts";
import { lineOf, nameOf } from "./find-rules.ts";

/** What `print` takes besides the names of attributes. */
const PROPERTIES = new Map<string, (context: RuleContext, name: string) => Field>([
  ["kind", ({ site }) => ({ text: site.kind })],
  ["name", (_, name) => ({ text: name })],
  ["label", ({ site }, name) => ({ text: shortLabel(makeLabel(site.package, name)) })],
  ["rule", ({ site }) => ({ text: ruleText(site) })],
  ["startline", ({ site }) => ({ number: lineOf(site, "open") })],
  ["endline", ({ site }) => ({ number: lineOf(site, "end") })],
  ["path", ({ path }) => ({ text: path })],
  ["attrs", ({ site }) => listField(attributeNames(site))],
]);

export function printFields(context: RuleContext, words: string[]): void {
  const name = nameOf(context, context.site);
  if (name === "" && words.includes("label")) return;
  const fields = (words.length > 0 ? words : ["name", "kind"]).map((word) => {
    return PROPERTIES.get(word)?.(context, name) ?? attributeField(context, name, word);
  });
  context.records.push(fields);
}

function attributeField(
  { site, diagnostics }: RuleContext,
  name: string,
  attribute: string,
): Field {
  const value = attributeSlot(site, attribute).read();
  if (!value) {
    const message = `rule "${makeLabel(site.package, name)}" has no attribute "${attribute}"`;
    const { location } = site;
    diagnostics.push({ severity: "note", code: "edit", location, message, details: [] });
    return { error: "MISSING" };
  }
  if (isString(value)) return { text: value.value, quoteWhenPrinting: true };
  if (value.kind === "list" && value.items.every(isString)) {
    return listField(value.items.map((item) => item.value));
  }
  return { text: layOut(site, value) };
}

function listField(strings: readonly string[]): Field {
  return { list: strings.length > 0 ? { strings } : {} };
}

function ruleText(site: Site): string {
  const above = commentsAbove(site.file, site.call).map(({ text }) => text);
  return [...above, layOut(site, site.call)].join("\n");
}

function layOut({ file }: Site, node: Expression): string {
  return print(codeOf(file, node), BUILDIFIER_STYLE, "");
}
