import { baseName, type Label, parentPath, resolvePath } from "@deplark/bazel";
import type { LanguageView, Rule } from "@deplark/engine";
import type { ScriptFacts } from "../facts.ts";
import { stringsOf } from "../json-files.ts";
import { scriptsOf } from "../scripts-of.ts";
import { optionOf, type Tsconfig } from "../tsconfig.ts";

/** React Native's bundlers try these suffixes, whatever the tsconfig says. */
const PLATFORMS = [".ios", ".android", ".native", ".web"];

const ENDING = /(?:\.d)?\.[cm]?[jt]sx?$/;

/**
 * The compiler takes one file for `./button`, but a build for another platform takes another, such
 * as `button.android.ts` or the plain `button.ts`.
 */
export function asVariant(
  view: LanguageView<ScriptFacts>,
  dep: Label,
  rule: Rule,
  configs: readonly Tsconfig[],
): string | undefined {
  const configured = configs.flatMap((config) => stringsOf(optionOf(config, "moduleSuffixes")));
  const variants = (view.rule(dep)?.sources ?? []).flatMap(({ path }) => {
    const stem = path.replace(ENDING, "");
    return [...configured, ...PLATFORMS]
      .filter((suffix) => stem.endsWith(suffix))
      .map((suffix) => stem.slice(0, stem.length - suffix.length).replace(/\/index$/, ""))
      .map((module) => ({ file: path, module }));
  });
  if (variants.length === 0) return undefined;

  for (const path of scriptsOf(rule)) {
    for (const { specifier, line } of view.facts(path)?.imports ?? []) {
      const name = specifier.replace(ENDING, "").replace(/\/index$/, "");
      // An alias of tsconfig ends in the same name as the file that it leads to.
      const variant = variants.find(({ module }) =>
        name.startsWith(".")
          ? resolvePath(parentPath(path), name) === module
          : baseName(name) === baseName(module),
      );
      if (variant) return `${variant.file} may stand in for "${specifier}" of ${path}:${line}`;
    }
  }
  return undefined;
}
