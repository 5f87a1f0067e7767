import { itemsOfAttribute, type Label, splitLabel } from "@deplark/bazel";
import { type AdditionFinder, closure, type LanguageView, type Rule } from "@deplark/engine";
import { groupBy } from "../group-by.ts";
import type { Targets } from "../targets.ts";
import type { Usage } from "../usage.ts";
import type { Linking } from "./linking.ts";

/**
 * The graph of deps as an update leaves it. It counts only on deps that are sure to be there, so
 * that two removals never rely on each other, and a second run sees the same graph.
 */
export class Prospect {
  constructor(
    private readonly view: LanguageView,
    private readonly targets: Targets,
    private readonly usage: Usage,
    private readonly linking: Linking,
    private readonly additionsTo: AdditionFinder,
  ) {}

  /** The targets that a rule and its dependents may be left without if it drops a dep. */
  lostWith(dep: Label, rule: Rule): Set<Label> {
    const kept = this.passedOnBy(rule);
    // Whether a kept target may drop a dep of its own is decided for that target.
    const brought = closure(this.accepted(rule.label, [dep]), (label) =>
      kept.has(label) ? [] : this.depsOf(label),
    );
    return new Set([...brought].filter((label) => !kept.has(label)));
  }

  /** The targets whose headers the files of a rule are sure to see. */
  readonly seenBy = this.view.remember((rule: Rule): ReadonlySet<Label> =>
    closure(this.sureDeps(rule), this.publicDeps),
  );

  /** A rule, and all the rules that depend on it. */
  readonly above = this.view.remember((rule: Rule): readonly Rule[] =>
    this.rulesIn(
      closure([rule.label], (label) => (this.edgesTo().get(label) ?? []).map(({ from }) => from)),
    ),
  );

  /** The rules `above` a rule, and all that they are sure to depend on. */
  readonly around = this.view.remember((rule: Rule): readonly Rule[] => {
    const labels = this.above(rule).map(({ label }) => label);
    return this.rulesIn(
      closure(labels, (label) => {
        const each = this.view.rule(label);
        return each ? this.sureDeps(each) : this.targets.depsOf(label);
      }),
    );
  });

  /** The deps that a target lists or gains, under any condition. */
  readonly depsOf = this.view.remember((label: Label): readonly Label[] => {
    const rule = this.view.rule(label);
    return this.accepted(label, [
      ...this.targets.depsOf(label),
      ...(rule ? this.gainsOf(rule) : []),
    ]);
  });

  rulesIn(labels: Iterable<Label>): Rule[] {
    return [...labels].map((label) => this.view.rule(label)).filter((rule) => rule !== undefined);
  }

  private readonly passedOnBy = this.view.remember((rule: Rule): ReadonlySet<Label> =>
    closure(this.publicDeps(rule.label), this.publicDeps),
  );

  /** A new dep that would close a cycle is not written. */
  private readonly gainsOf = this.view.remember((rule: Rule): readonly Label[] =>
    this.additionsTo(rule).filter((label) => {
      const dep = this.view.rule(label);
      return !dep || !this.targets.below(dep).has(rule.label);
    }),
  );

  private readonly sureDeps = this.view.remember((rule: Rule): readonly Label[] => {
    const { kind } = rule;
    const uses = this.usage.usesOf(rule);
    const isFixed = rule.sources.length === 0 || this.usage.hasUnseenCode(rule);
    const stays = (dep: Label): boolean =>
      isFixed ||
      kind.deps.length === 0 ||
      uses.some(this.usage.servedBy(dep)) ||
      this.isNeverRemoved(dep);
    const listed = this.alwaysIn(rule, [...kind.deps, ...(kind.fixedDeps ?? [])]).filter(stays);
    const gained = this.gainsOf(rule).filter((dep) => {
      const served = uses.filter(this.usage.servedBy(dep));
      return served.length === 0 || served.some(({ source }) => !source.condition);
    });
    return this.accepted(rule.label, [...listed, ...gained]);
  });

  /** The headers of `implementation_deps` do not reach the rules above. */
  private readonly publicDeps = this.view.remember((label: Label): readonly Label[] => {
    const rule = this.view.rule(label);
    if (!rule) return this.targets.depsOf(label);
    if (rule.target.attributes.implementation_deps == null) return this.sureDeps(rule);
    const listed = this.alwaysIn(rule, ["deps"]);
    const exposed = this.usage.exposedBy(rule);
    const uses = this.usage.usesOf(rule).filter(({ source, include }) => {
      const isOptional = this.usage.conditionalFilesOf(rule).has(source.path) || include.isOptional;
      return exposed.has(source.path) && !isOptional;
    });
    return this.sureDeps(rule).filter((dep) => {
      return listed.includes(dep) || uses.some(this.usage.servedBy(dep));
    });
  });

  private alwaysIn({ target }: Rule, attributes: readonly string[]): Label[] {
    return attributes
      .flatMap((name) => itemsOfAttribute(target.attributes[name]))
      .flatMap(({ text, condition }) => {
        return (text && !condition && this.view.layout.parseLabel(text, target.package)) || [];
      });
  }

  private isNeverRemoved(dep: Label): boolean {
    return [...this.targets.behind(dep)].some((label) => {
      const rule = this.view.rule(label);
      return rule ? this.linking.purposeOf(rule) !== undefined : this.targets.isOpaque(label);
    });
  }

  /** The deps that each target has now, by the label that they lead to. */
  private readonly edgesTo = this.view.rememberOnce(() => {
    const edges = [...this.targets.all()].flatMap((from) => {
      return this.accepted(from, this.targets.depsOf(from)).map((to) => ({ from, to }));
    });
    return groupBy(edges, ({ to }) => to);
  });

  /** No build lives on a dep that Bazel refuses because it is not visible. */
  private accepted(from: Label, deps: readonly Label[]): readonly Label[] {
    if (!this.checksVisibility()) return deps;
    return deps.filter((dep) => {
      const target = this.view.target(dep);
      return !target || !this.view.isHidden(target, splitLabel(from).package);
    });
  }

  private readonly checksVisibility = this.view.rememberOnce((): boolean => {
    const flags = this.view.layout.isFile(".bazelrc") ? this.view.readText(".bazelrc") : undefined;
    return !flags?.includes("check_visibility");
  });
}
