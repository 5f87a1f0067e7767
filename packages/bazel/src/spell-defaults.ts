import type { AttributeItem } from "./attribute-value.ts";
import { parseLabel, shortLabel } from "./label.ts";

/**
 * Spells the default deps of a macro for a BUILD file in `pkg`. Gives `undefined` if a plain list
 * cannot stand for them, since some are unknown or conditional.
 */
export function spellDefaults(items: readonly AttributeItem[], pkg: string): string[] | undefined {
  const texts: string[] = [];
  for (const { text, condition } of items) {
    if (text === undefined || condition) return undefined;
    // A `Label()` has become its full form, which buildifier would shorten.
    const label = parseLabel(text, pkg);
    texts.push(label === text ? shortLabel(label, pkg) : text);
  }
  return texts;
}
