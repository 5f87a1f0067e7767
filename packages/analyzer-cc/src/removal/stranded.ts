import { type Label, shortLabel } from "@deplark/bazel";
import { closure, type LanguageView, type Rule } from "@deplark/engine";
import type { OutsideLabels } from "../outside.ts";
import type { Targets } from "../targets.ts";
import type { Usage, Use } from "../usage.ts";
import type { Prospect } from "./prospect.ts";

/** An include for which a rule neither lists nor gains a dep. */
interface LooseInclude {
  readonly use: Use;
  /** The targets that it may come from, and that the rule is not sure to have below it. */
  readonly origins: readonly Label[];
}

/** Finds the rules that get a header only through the deps of their deps. */
export class Stranded {
  constructor(
    private readonly view: LanguageView,
    private readonly targets: Targets,
    private readonly usage: Usage,
    private readonly prospect: Prospect,
    private readonly outside: OutsideLabels,
  ) {}

  /** Why a rule must go on bringing some targets. It completes "It stays because …". */
  includeOf(lost: ReadonlySet<Label>, importer: Rule): string | undefined {
    const above = new Set(this.prospect.above(importer));
    for (const rule of this.prospect.around(importer)) {
      const found = this.looseIncludesOf(rule).find(({ use, origins }) => {
        // The headers of a library are compiled as part of each rule that includes them.
        const isAffected = above.has(rule) || this.usage.exposedBy(rule).has(use.source.path);
        return isAffected && origins.some((label) => lost.has(label));
      });
      if (!found) continue;
      const { source, include } = found.use;
      return `${source.path}:${include.line} may get "${include.specifier}" only through it`;
    }
    for (const rule of above) {
      const user = this.targets.foreignUserOf(rule);
      if (!user) continue;
      if (rule === importer || [...lost].some((label) => !this.prospect.seenBy(rule).has(label))) {
        return `${shortLabel(user)} gets it this way, and is not a C or C++ rule that deplark can read`;
      }
    }
    const unseen = [...above].find((rule) => {
      if (rule === importer || !this.usage.hasUnseenCode(rule)) return false;
      return [...lost].some((label) => !this.prospect.seenBy(rule).has(label));
    });
    return (
      unseen &&
      `${shortLabel(unseen.label)} gets it this way, and has code that deplark cannot read`
    );
  }

  private readonly looseIncludesOf = this.view.remember((rule: Rule): readonly LooseInclude[] => {
    const { usage, prospect } = this;
    const own = this.targets.filesOf(rule.label);
    const deps = prospect.depsOf(rule.label);
    const servers = deps.map(usage.servedBy);
    return usage.usesOf(rule).flatMap((use) => {
      const { resolution, holders, file } = use;
      const isOwn = holders.includes(rule.label) || (file !== undefined && own.has(file));
      if (isOwn || servers.some((serves) => serves(use))) return [];
      if (resolution.kind === "resolved") {
        const isSeen =
          holders.length === 0 || holders.some((each) => prospect.seenBy(rule).has(each));
        return isSeen ? [] : { use, origins: holders };
      }
      const origins = this.guessOrigins(rule, use, deps);
      return { use, origins: origins.filter((each) => !prospect.seenBy(rule).has(each)) };
    });
  });

  /** The targets that deplark cannot see into, and whose names best fit a header that it cannot find. */
  private guessOrigins(rule: Rule, { include, resolution }: Use, deps: readonly Label[]): Label[] {
    const isOutside = resolution.kind === "unresolved" && resolution.isOutside;
    const opaque = this.opaqueBelow(rule).filter((label) => isOutside || label.startsWith("//"));
    const likely = this.outside.likeliest(opaque, include.specifier);
    // A dep that is named after another included header is there for that header.
    const isForOther = (label: Label): boolean =>
      !this.outside.spellsOut(label, include.specifier) &&
      this.usage
        .usesOf(rule)
        .some((other) => this.outside.spellsOut(label, other.include.specifier));
    const isListed = deps
      .flatMap((dep) => [...this.targets.behind(dep)])
      .some((label) => label.startsWith("@") && likely.includes(label) && !isForOther(label));
    return isListed ? [] : likely;
  }

  private readonly opaqueBelow = this.view.remember((rule: Rule): readonly Label[] => {
    const below = closure(this.prospect.depsOf(rule.label), this.prospect.depsOf);
    return [...below].filter((label) => this.targets.isOpaque(label));
  });
}
