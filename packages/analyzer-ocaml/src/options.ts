import { itemsOfAttribute } from "@deplark/bazel";
import type { Rule } from "@deplark/engine";

/** What the attributes of a rule tell the compiler about modules. */
export interface Options {
  /** The paths after `-open`. */
  readonly opens: readonly string[];
  readonly hasWeakAliases: boolean;
  readonly isPreprocessed: boolean;
  /** Whether there are further options, which only Bazel knows. */
  readonly isPartial: boolean;
}

export function optionsOf({ target: { attributes }, kind }: Rule): Options {
  const items = itemsOfAttribute(attributes.opts);
  const words = items.flatMap(({ text = "" }) => text.split(/[\s=]+/));
  return {
    opens: words.flatMap((word, index) => (words[index - 1] === "-open" ? word.split(",") : [])),
    hasWeakAliases: words.includes("-no-alias-deps"),
    isPreprocessed:
      attributes.ppx != null ||
      kind.base === "ppx_module" ||
      words.some((word) => word === "-ppx" || word === "-pp"),
    isPartial: items.some(({ text }) => text === undefined),
  };
}
