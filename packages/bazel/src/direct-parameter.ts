import { type Arguments, Unknown, type Value } from "@deplark/interpreter";
import { itemsOfAttribute, toAttributeValue } from "./attribute-value.ts";
import { defaultOf } from "./default-deps.ts";
import { positionalNames } from "./macro.ts";
import { spellDefaults } from "./spell-defaults.ts";
import type { DepsParameter } from "./target.ts";

/** Describes a deps attribute that is an argument of the call itself. */
export function directParameter(
  argument: string,
  callee: Value,
  args: Arguments,
  pkg: string,
): DepsParameter {
  const index = positionalNames(callee, args).indexOf(argument);
  const fallback = defaultOf(callee, argument);
  const items = itemsOfAttribute(toAttributeValue(fallback ?? null));
  const defaults = spellDefaults(items, pkg);
  // An outside macro may take its deps as any positional argument after the name.
  const mayHide = args.named.has("**") || (callee instanceof Unknown && args.positional.length > 1);
  return {
    argument,
    attributes: [argument],
    position: index < 0 ? undefined : index,
    given: index >= 0 || args.named.has(argument) || mayHide || defaults === undefined,
    optional: index < 0 && fallback !== undefined && items.length === 0,
    defaults: defaults ?? [],
    alsoReaches: [],
  };
}
