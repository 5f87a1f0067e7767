import type { Question } from "@deplark/engine";
import type { OcamlFacts } from "../facts.ts";
import { MODULE_NAME } from "../settings.ts";

/** `possible` is a name that may as well be a submodule of something that is open. */
export type Certainty = "certain" | "possible";

/** The modules that the OCaml rules of a workspace use and that nothing is known to provide. */
export function unknownModules({ view, importsOf }: Question<OcamlFacts>): Map<string, Certainty> {
  const unknown = new Map<string, Certainty>();
  for (const { site, resolution } of view.allRules().flatMap(importsOf)) {
    const { specifier } = site;
    if (resolution.kind === "resolved" || !MODULE_NAME.test(specifier)) continue;
    if (resolution.kind === "blocked") unknown.set(specifier, unknown.get(specifier) ?? "possible");
    else if (resolution.file === undefined) unknown.set(specifier, "certain");
  }
  return unknown;
}
