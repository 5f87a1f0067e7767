import type { Label } from "@deplark/bazel";
import { closure, type LanguageView, type Need, type Rule } from "@deplark/engine";
import { type Catalog, isOcamlFile, type Unit } from "./catalog.ts";
import type { ModuleImport, OcamlFacts } from "./facts.ts";
import { isCompiled } from "./kinds.ts";
import type { Locator } from "./locate.ts";
import type { Modules } from "./modules.ts";

interface Use {
  readonly need: Need;
  /** Whether a source has it under every configuration. */
  readonly isAlways: boolean;
  /** Whether the name may be a submodule of something opened instead. */
  readonly isDoubtful: boolean;
}

/** What the code of any rule uses, whether or not the rule is being updated. */
export class Usage {
  constructor(
    private readonly view: LanguageView<OcamlFacts>,
    private readonly catalog: Catalog,
    private readonly locator: Locator,
    private readonly modules: Modules,
    private readonly needsOf: (importer: Unit, imported: ModuleImport) => readonly Need[],
  ) {}

  /** The labels that the code of a rule is sure to need. */
  readonly importedBy = this.view.remember((label: Label): readonly Label[] => {
    const rule = this.view.rule(label);
    // Of an archive, the linker takes only the members that are used.
    if (!rule || !isCompiled(rule)) return [];
    const labels = this.possibleUsesOf(rule)
      .filter(({ isAlways }) => isAlways)
      .flatMap(({ need }) => [...this.gainedFor(need), ...this.listedFor(rule, need)]);
    return [...rule.includes, ...labels];
  });

  /** The needs that no dep of a rule meets directly. */
  readonly unlistedBy = this.view.remember((rule: Rule): readonly Need[] => {
    return this.possibleUsesOf(rule)
      .map(({ need }) => need)
      .filter((need) => this.listedFor(rule, need).length === 0);
  });

  /** What must be built before a rule. Where a listed signature will do, its module need not be. */
  readonly builtBefore = this.view.remember((label: Label): readonly Label[] => {
    const rule = this.view.rule(label);
    return (rule && isCompiled(rule) ? this.usesOf(rule) : []).flatMap((use) => {
      if (!rule || !use.isAlways || use.isDoubtful) return [];
      const listed = this.listedFor(rule, use.need);
      if (listed.length === 0) return soleProvider(use.need);
      return listed.length === 1 ? listed : [];
    });
  });

  /** Whether each dep that could meet a need depends on the importer, or is about to. */
  closesCycle(importer: Rule, need: Need): boolean {
    if (need.providers.length === 0 || this.listedFor(importer, need).length > 0) return false;
    return need.providers.every((label) => this.below(label).has(importer.label));
  }

  private readonly below = this.view.remember((top: Label) =>
    closure([top], (label) => {
      const rule = this.view.rule(label);
      return rule ? [...this.catalog.listedBy(rule), ...this.builtBefore(label)] : [];
    }),
  );

  /** A doubtful name that would close a cycle is no use of the workspace's module. */
  private possibleUsesOf(rule: Rule): Use[] {
    return this.usesOf(rule).filter(
      ({ need, isDoubtful }) => !isDoubtful || !this.closesCycle(rule, need),
    );
  }

  /** The one dep that an update would add for a need and, if that is a library, the module in it. */
  private gainedFor(need: Need): Label[] {
    const modules = (need.alternatives ?? []).filter((label) => this.view.rule(label));
    return soleProvider(need).flatMap((label) => [label, ...modules]);
  }

  private listedFor(rule: Rule, { providers, alternatives = [] }: Need): Label[] {
    const listed = this.locator.listedBy(rule);
    return [...new Set([...providers, ...alternatives])].filter((label) => listed.has(label));
  }

  private readonly usesOf = this.view.remember((rule: Rule): readonly Use[] => {
    const among = (unit: Unit, imports: readonly ModuleImport[], isAlways: boolean): Use[] =>
      imports
        .filter(({ use }) => use === "code")
        .flatMap((imported) => {
          const isDoubtful = imported.behind !== undefined;
          return this.needsOf(unit, imported).map((need) => ({ need, isAlways, isDoubtful }));
        });
    const inSources = rule.sources.flatMap(({ path, isOnDisk, condition }) => {
      const facts = isOnDisk && isOcamlFile(path) ? this.view.facts(path) : undefined;
      const unit = this.catalog.unitAt(rule, path);
      return facts && unit ? among(unit, this.modules.importsOf(unit, facts), !condition) : [];
    });
    const [unit] = this.catalog.unitsOf(rule);
    return [...inSources, ...(unit ? among(unit, this.modules.importsOfOptions(unit), false) : [])];
  });
}

function soleProvider({ providers }: Need): readonly Label[] {
  return providers.length === 1 ? providers : [];
}
