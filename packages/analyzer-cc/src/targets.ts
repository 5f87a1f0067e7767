import { type Label, pathOfLabel, type Target } from "@deplark/bazel";
import { closure, labelsIn, type LanguageView, type Rule } from "@deplark/engine";
import { groupBy } from "./group-by.ts";
import { headersOf } from "./headers.ts";

/** Attributes from which no rule passes headers on. */
const ASIDE = /^(?:name|visibility|tags|data|tools?|\w*compatible_with)$/;

const COMPILES_NOTHING = /^(?:alias|filegroup|test_suite|build_test)$/;

/** The targets of the workspace and their deps, as the BUILD files have them now. */
export class Targets {
  constructor(private readonly view: LanguageView) {}

  readonly headersOf = this.view.remember((rule: Rule) => headersOf(this.view, rule));

  /** The deps of a rule. For a target of an unknown kind, they are all the targets that it names. */
  readonly depsOf = this.view.remember((label: Label): readonly Label[] => {
    const { view } = this;
    const [target, rule] = [view.target(label), view.rule(label)];
    if (!target) return [];
    if (!rule) {
      return this.namedBy(target).filter((each) => each.startsWith("@") || view.target(each));
    }
    const { deps, fixedDeps = [] } = rule.kind;
    return [...labelsIn(view.layout, target, [...deps, ...fixedDeps]), ...rule.includes];
  });

  /** The rules of the language, and all that they depend on. */
  readonly all = this.view.rememberOnce((): ReadonlySet<Label> => {
    const rules = this.view.allRules().map(({ label }) => label);
    return closure(rules, this.depsOf);
  });

  /** Everything that a rule depends on, directly or not. */
  readonly below = this.view.remember((rule: Rule): ReadonlySet<Label> =>
    closure(this.depsOf(rule.label), this.depsOf),
  );

  /**
   * A dep and all that it stands for. An alias, a library without files and a target of an unknown
   * kind stand for the targets that they wrap.
   */
  readonly behind = this.view.remember((dep: Label): ReadonlySet<Label> => {
    return closure([dep], (label) => {
      const rule = this.view.rule(label);
      const isWrapper = !rule || (rule.kind.deps.length > 0 && rule.sources.length === 0);
      return isWrapper ? this.depsOf(label) : [];
    });
  });

  /** The files of a rule, or those that a target of an unknown kind names in any attribute. */
  readonly filesOf = this.view.remember((label: Label): ReadonlySet<string> => {
    const [target, rule] = [this.view.target(label), this.view.rule(label)];
    if (rule) return new Set(rule.sources.map(({ path }) => path));
    return new Set(target ? this.namedBy(target).flatMap((each) => pathOfLabel(each) ?? []) : []);
  });

  /** A target of another language or of an unknown kind that may compile against a library. */
  foreignUserOf(library: Rule): Label | undefined {
    return library.kind.isLeaf ? undefined : this.foreignUses().get(library.label)?.[0]?.user;
  }

  private readonly foreignUses = this.view.rememberOnce(() => {
    const uses = this.view.allTargets().flatMap(({ label: user, kind, attributes }) => {
      if (this.view.rule(user) || COMPILES_NOTHING.test(kind)) return [];
      // The rules that list a wrapper speak for it.
      const isWrapper = this.all().has(user) && (attributes.srcs ?? attributes.hdrs) == null;
      if (isWrapper) return [];
      return this.depsOf(user).flatMap((dep) =>
        [...this.behind(dep)].map((used) => ({ user, used })),
      );
    });
    return groupBy(uses, ({ used }) => used);
  });

  /** Whether a target may have headers that deplark cannot see. */
  isOpaque(label: Label): boolean {
    const rule = this.view.rule(label);
    if (rule) return rule.gaps.length > 0;
    return this.view.target(label)?.kind !== "alias" && this.view.schemasOf(label).length === 0;
  }

  private namedBy(target: Target): Label[] {
    const attributes = Object.keys(target.attributes).filter((name) => !ASIDE.test(name));
    return labelsIn(this.view.layout, target, attributes);
  }
}
