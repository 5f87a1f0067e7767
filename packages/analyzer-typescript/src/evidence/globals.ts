import { type Label, shortLabel } from "@deplark/bazel";
import { labelsIn, type LanguageView, type Rule } from "@deplark/engine";
import { stringsOf } from "../json-files.ts";
import { GLOBAL_TYPES, packageNamedBy, packageNameOf, twinOf } from "../package-names.ts";
import { optionOf, type Tsconfig } from "../tsconfig.ts";
import type { ClosureFinder } from "./closure.ts";
import { freeNamesOf } from "./free-names.ts";

/** The rules of rules_nodejs that give the compiler the declarations of every package below them. */
const TAKES_ALL_DECLARATIONS = ["ts_library", "ng_module"];

/** Well-known globals, each with the packages that declare them. */
const KNOWN_GLOBALS: readonly (readonly [names: RegExp, packages: RegExp])[] = [
  [
    /^(?:[fx]?(?:describe|it)|test|expect(?:Async)?|(?:before|after)(?:Each|All)?|jasmine|jest|Mocha|spyOn\w*|fail|pending|DoneFn)$/,
    /^@types\/(?:jasmine|jest|mocha)$/,
  ],
  [
    /^(?:require|module|exports|process|global|Buffer\w*|NodeJS|__dirname|__filename|setImmediate)$/,
    /^@types\/node$/,
  ],
];

/**
 * A dep may be a rule's only way to a package of global declarations. The function that this returns
 * finds such a package, if the rule uses a global that the package could declare.
 */
export function globalsEvidence(
  view: LanguageView,
  closureOf: ClosureFinder,
  configsOf: (rule: Rule) => readonly Tsconfig[],
): (dep: Label, rule: Rule, used: readonly Label[]) => string | undefined {
  const globalsOf = view.remember(({ sources }: Rule) =>
    sources
      .filter(({ path, isOnDisk }) => isOnDisk && /\.[cm]?tsx?$/.test(path))
      .flatMap(({ path }) =>
        freeNamesOf(path, view.readText(path) ?? "").map((name) => ({ path, name })),
      ),
  );

  const nameOf = view.remember(packageNamedBy);

  return (dep, rule, used) => {
    if (rule.kind.base === "js_library") return undefined;
    const takesAll = TAKES_ALL_DECLARATIONS.includes(rule.kind.base);
    const mayDeclare = (label: Label): boolean =>
      GLOBAL_TYPES.test(nameOf(label)) || (takesAll && label.startsWith("@"));
    const below = [...closureOf([dep])].filter(mayDeclare);
    if (below.length === 0) return undefined;

    const kept = closureOf([
      ...used,
      ...labelsIn(view.layout, rule.target, ["tsconfig"]),
      ...labelsIn(view.layout, rule.target, rule.kind.deps).filter((label) =>
        GLOBAL_TYPES.test(nameOf(label)),
      ),
    ]);
    const keptNames = [...kept].filter(mayDeclare).map(nameOf);
    const lost = below.filter((label) => !keptNames.includes(nameOf(label)));
    if (lost.length === 0) return undefined;
    const sourceOf = (label: Label): string =>
      label === dep ? "it" : `its dep ${shortLabel(label)}`;

    for (const config of configsOf(rule)) {
      const types = stringsOf(optionOf(config, "types")).map((name) => twinOf(packageNameOf(name)));
      const label = lost.find((each) => types.includes(nameOf(each)));
      if (label) return `${config.path} asks for the types that ${sourceOf(label)} has`;
    }
    for (const { path, name } of globalsOf(rule)) {
      const [, packages] = KNOWN_GLOBALS.find(([names]) => names.test(name)) ?? [];
      if (packages && keptNames.some((each) => packages.test(each))) continue;
      const label = lost.find((each) => packages?.test(nameOf(each)) ?? true);
      if (label) return `${path} uses the global ${name}, which ${sourceOf(label)} may declare`;
    }
    return undefined;
  };
}
