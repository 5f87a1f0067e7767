import type { Label } from "@deplark/bazel";
import type { AdditionFinder, LanguageView, Rule, Verdict } from "@deplark/engine";
import type { CcFacts } from "../imports.ts";
import type { OutsideLabels } from "../outside.ts";
import type { Targets } from "../targets.ts";
import type { Usage } from "../usage.ts";
import { Linking } from "./linking.ts";
import { Prospect } from "./prospect.ts";
import { Stranded } from "./stranded.ts";

/**
 * Decides whether a dep that no file includes may go. The compiler and the linker see deps of deps,
 * so the question is what the rule would lose with it, and whether any rule needs that.
 */
export class Removals {
  private readonly linking = new Linking(this.view);
  private readonly prospect = new Prospect(
    this.view,
    this.targets,
    this.usage,
    this.linking,
    this.additionsTo,
  );
  private readonly stranded = new Stranded(
    this.view,
    this.targets,
    this.usage,
    this.prospect,
    this.outside,
  );

  constructor(
    private readonly view: LanguageView<CcFacts>,
    private readonly targets: Targets,
    private readonly usage: Usage,
    private readonly outside: OutsideLabels,
    private readonly additionsTo: AdditionFinder,
  ) {}

  /** With `undefined`, the engine's own conditions decide. */
  verdictOn(dep: Label, rule: Rule): Verdict | undefined {
    const library = this.view.rule(dep);
    if (!library) return undefined;
    const certain = this.linking.purposeOf(library) ?? this.sharedFile(library, rule);
    if (certain !== undefined) return { kind: "stays", reason: certain };
    const blindSpot = this.usage.blindSpotOf(rule);
    // The engine knows of all other unseen code, and keeps the deps of its rule.
    if (blindSpot === undefined && this.usage.hasUnseenCode(rule)) return undefined;
    const reason = blindSpot ?? this.reasonToBring(dep, rule);
    return reason === undefined ? undefined : { kind: "stays", reason, isPrecaution: true };
  }

  /** A test may list a private header of a library in its own `srcs`, and link the library. */
  private sharedFile(library: Rule, rule: Rule): string | undefined {
    const own = this.targets.filesOf(rule.label);
    const shared = library.sources.find(({ path }) => own.has(path));
    return shared && `it may implement ${shared.path}, which the rule holds too`;
  }

  private reasonToBring(dep: Label, rule: Rule): string | undefined {
    const { linking, prospect } = this;
    const lost = prospect.lostWith(dep, rule);
    if (lost.size === 0) return undefined;
    return (
      linking.effectAmong(lost, dep, prospect.rulesIn([rule.label, ...prospect.seenBy(rule)])) ??
      this.stranded.includeOf(lost, rule) ??
      linking.definitionAmong(lost, rule, prospect.above(rule), prospect.around(rule))
    );
  }
}
