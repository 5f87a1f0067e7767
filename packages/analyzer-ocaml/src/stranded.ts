import { type Label, shortLabel } from "@deplark/bazel";
import {
  type AdditionFinder,
  closure,
  type LanguageView,
  type Need,
  type Rule,
} from "@deplark/engine";
import { append, type Catalog, isOcamlFile } from "./catalog.ts";
import type { OcamlFacts } from "./facts.ts";
import { isCompiled } from "./kinds.ts";
import { optionsOf } from "./options.ts";
import type { Usage } from "./usage.ts";

/**
 * The compiler sees deps of deps, so a rule may live on one that a rule below it has no use for.
 * This finds the rules that would be left without.
 */
export class Stranded {
  constructor(
    private readonly view: LanguageView<OcamlFacts>,
    private readonly catalog: Catalog,
    private readonly usage: Usage,
    private readonly additionsTo: AdditionFinder,
  ) {}

  /** Why an importer must go on bringing some labels. It completes "It stays because …". */
  reasonToBring(below: ReadonlySet<Label>, importer: Rule): string | undefined {
    for (const label of closure([importer.label], (each) => this.listers().get(each) ?? [])) {
      const rule = this.view.rule(label);
      if (!rule || !isCompiled(rule)) continue;
      if (rule !== importer && this.isUnread(rule)) {
        if ([...below].some((each) => !this.keptBelow(rule).has(each)))
          return `${shortLabel(label)} gets it this way, and has code that cannot be read`;
      }
      for (const need of this.usage.unlistedBy(rule)) {
        const labels = [...need.providers, ...(need.alternatives ?? [])];
        const lost = labels.find((each) => below.has(each));
        if (lost === undefined || this.gains(rule, need)) continue;
        if (labels.some((each) => this.keptBelow(rule).has(each))) continue;
        return `${shortLabel(label)} gets ${shortLabel(lost)} this way, and cannot be given a dep on it`;
      }
    }
    return undefined;
  }

  private gains(rule: Rule, { providers }: Need): boolean {
    return providers.some((label) => {
      const target = this.view.target(label);
      const isHidden = target && this.view.isHidden(target, rule.target.package);
      return !isHidden && this.additionsTo(rule).includes(label);
    });
  }

  private readonly listers = this.view.rememberOnce(() => {
    const listers = new Map<Label, Label[]>();
    for (const rule of this.catalog.rules())
      for (const label of this.catalog.listedBy(rule)) append(listers, label, rule.label);
    return listers;
  });

  /** Whether some of the code that a rule compiles is unknown, so that it loses no dep. */
  private readonly isUnread = this.view.remember((rule: Rule): boolean => {
    if (rule.gaps.length > 0 || optionsOf(rule).isPreprocessed) return true;
    return rule.sources.some(({ path, isOnDisk }) => {
      if (!isOnDisk || !isOcamlFile(path)) return !isOnDisk;
      const facts = this.view.facts(path);
      return !facts || facts.problems !== undefined || facts.hasExtensions;
    });
  });

  /** What a rule is sure to have below it, whatever this run removes. */
  private readonly keptBelow = this.view.remember((top: Rule) => {
    const own = this.catalog.listedBy(top);
    const start = this.kept(top.label).filter(
      (label) => own.includes(label) || this.gains(top, { providers: [label] }),
    );
    return closure(start, this.kept);
  });

  private readonly kept = this.view.remember((label: Label): readonly Label[] => {
    const rule = this.view.rule(label);
    if (!rule) return [];
    const isFixed = !isCompiled(rule) || this.isUnread(rule);
    const listed = isFixed
      ? this.catalog.listedBy(rule)
      : this.catalog.labelsIn(rule, rule.kind.fixedDeps ?? []);
    return [...listed, ...this.usage.importedBy(label)];
  });
}
