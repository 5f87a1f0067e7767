import { forwardedAttribute, type Label, lazy, memoize, type Target } from "@deplark/bazel";
import type { Need } from "../contract/resolution.ts";
import type { Rule } from "../contract/rule.ts";
import { labelsIn } from "./attributes.ts";
import { closure } from "./closure.ts";
import { Packages } from "./packages.ts";
import { expandFiles, outputsOf } from "./sources.ts";
import { isHidden } from "./visibility.ts";

/** Adds to the packages of a workspace what their rules hold and provide. */
export class Rules extends Packages {
  /** The target as a rule of some language, or `undefined` if no language knows its kind. */
  readonly ruleOf = memoize((target: Target): Rule | undefined => {
    if (target.role !== "rule") return undefined;
    const kind = this.kinds(this.settings(target.package)).get(target.kind);
    if (!kind) return undefined;
    const assets = expandFiles(this, target, kind.assets ?? []).sources.map(({ path }) => path);
    const files = expandFiles(this, target, kind.srcs, kind);
    const archives = files.sources
      .filter(({ path }) => kind.archives?.some((ending) => path.endsWith(ending)))
      .map(({ path }) => `its source ${path} is an archive`);
    const gaps = [...files.gaps, ...archives];
    return { label: target.label, target, kind, assets, ...files, gaps };
  });

  rule(label: Label): Rule | undefined {
    const target = this.target(label);
    return target && this.ruleOf(target);
  }

  readonly rulesIn = memoize((path: string): readonly Rule[] => {
    const rules = this.package(path)?.targets.map((target) => this.ruleOf(target)) ?? [];
    return rules.filter((rule) => rule !== undefined);
  });

  /** The files that a target holds. For an unknown kind, these are its `srcs`, `src` and outputs. */
  readonly filesHeldBy = memoize((target: Target): ReadonlySet<string> => {
    const rule = this.ruleOf(target);
    const { sources } = rule ?? expandFiles(this, target, ["srcs", "src"]);
    const others = rule ? rule.assets : outputsOf(target);
    return new Set([...sources.map(({ path }) => path), ...others]);
  });

  isHidden(target: Target, from: string): boolean {
    return isHidden(this, target, from);
  }

  /** The labels that a dep stands for: itself, what it is an alias of, and what it re-exports. */
  readonly broughtBy = memoize((label: Label): ReadonlySet<Label> =>
    closure([label], (each) => {
      const target = this.target(each);
      return target ? this.exportsOf(target) : [];
    }),
  );

  /** Whether a dep on `label` meets a need. */
  satisfies(label: Label, need: Need): boolean {
    return this.matcherOf(label)(need);
  }

  /** `satisfies` for one label. Every need of a rule is matched against each of its deps. */
  readonly matcherOf = memoize((dep: Label): ((need: Need) => boolean) => {
    const labels = [...this.broughtBy(dep)];
    const files = lazy(() =>
      labels.flatMap((label) => this.target(label) ?? []).map(this.filesHeldBy),
    );
    return ({ providers, alternatives, file }) => {
      for (const label of labels) {
        if (providers.includes(label) || alternatives?.includes(label)) return true;
      }
      if (file === undefined) return false;
      for (const held of files()) if (held.has(file)) return true;
      return false;
    };
  });

  private exportsOf(target: Target): readonly Label[] {
    const rule = this.ruleOf(target);
    if (!rule) {
      const attribute = forwardedAttribute(target.kind);
      return attribute === undefined ? [] : labelsIn(this.layout, target, [attribute]);
    }
    // A library without sources exists only to pass its deps on, if its kind lets it.
    const isEmpty = rule.sources.length + rule.gaps.length + rule.includes.length === 0;
    const { exports = [], deps, hasPrivateDeps, schemas } = rule.kind;
    const attributes = [...exports, ...(isEmpty && !hasPrivateDeps && !schemas ? deps : [])];
    return [...rule.includes, ...labelsIn(this.layout, target, attributes)];
  }
}
