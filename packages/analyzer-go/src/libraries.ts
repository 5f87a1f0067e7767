import { isWithin, type Label, stringsOfAttribute, type Target } from "@deplark/bazel";
import { labelsIn, type LanguageView, type Rule } from "@deplark/engine";
import { isImportable } from "./kinds.ts";

/** Finds the rules of the workspace by the paths under which they are imported. */
export interface Libraries {
  /** A rule, and every rule that it embeds directly or not. */
  partsOf(rule: Rule): readonly Rule[];
  /** The `importpath` of a rule or else of what it embeds, and its aliases. */
  importPathsOf(rule: Rule): readonly string[];
  /** The import paths of the target of any kind that a label leads to, through any `alias`. */
  importPathsAt(label: Label): readonly string[];
  /** Narrows some libraries to those that a new dep should name, for an import in the package `from`. */
  preferred(rules: readonly Rule[], from: string): Label[];
}

const ownPaths = ({ attributes }: Target): string[] =>
  [attributes.importpath, attributes.importpath_aliases]
    .flatMap(stringsOfAttribute)
    .filter(Boolean);

/** The directory that holds the innermost `vendor` above a rule. Only code below it sees the rule. */
function vendorRootOf({ target }: Rule): string | undefined {
  const index = `/${target.package}/`.lastIndexOf("/vendor/");
  return index < 0 ? undefined : target.package.slice(0, Math.max(index - 1, 0));
}

export function createLibraries(view: LanguageView): Libraries {
  const partsOf = view.remember((rule: Rule): readonly Rule[] => {
    const parts = new Set([rule]);
    for (const { includes } of parts) {
      for (const part of includes.flatMap((label) => view.rule(label) ?? [])) parts.add(part);
    }
    return [...parts];
  });

  const importPathsOf = view.remember(
    (rule: Rule): readonly string[] =>
      partsOf(rule)
        .map(({ target }) => ownPaths(target))
        .find(({ length }) => length > 0) ?? [],
  );

  const importPathsAt = view.remember((start: Label): readonly string[] => {
    const labels = new Set([start]);
    const paths: string[] = [];
    for (const label of labels) {
      const [target, rule] = [view.target(label), view.rule(label)];
      if (target) paths.push(...(rule ? importPathsOf(rule) : ownPaths(target)));
      if (target?.kind !== "alias") continue;
      for (const actual of labelsIn(view.layout, target, ["actual"])) labels.add(actual);
    }
    return paths;
  });

  /** The rule that embeds a `go_proto_library` of its package stands for it, if it has its path. */
  function outermost(rule: Rule): readonly Rule[] {
    const [path] = importPathsOf(rule);
    const holders = view.rulesIn(rule.target.package).filter((other) => {
      return (
        isImportable(other) && partsOf(other).includes(rule) && importPathsOf(other)[0] === path
      );
    });
    return holders.length > 0 ? holders : [rule];
  }

  /** The rules that stand for some libraries, those of the deepest `vendor` directory first. */
  const candidatesOf = view.remember((rules: readonly Rule[]) => {
    const all = [...new Set(rules.flatMap(outermost))];
    return all
      .filter((rule) => !all.some((other) => other !== rule && partsOf(other).includes(rule)))
      .map((rule) => ({ label: rule.label, root: vendorRootOf(rule) }))
      .sort((a, b) => (b.root?.length ?? -1) - (a.root?.length ?? -1));
  });

  function preferred(rules: readonly Rule[], from: string): Label[] {
    const candidates = rules.length > 0 ? candidatesOf(rules) : [];
    const nearest = candidates.find(({ root = "" }) => isWithin(from, root));
    return candidates
      .filter(({ root }) => nearest && root === nearest.root)
      .map(({ label }) => label);
  }

  return { partsOf, importPathsOf, importPathsAt, preferred };
}
