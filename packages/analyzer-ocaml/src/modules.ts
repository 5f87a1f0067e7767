import { shortLabel } from "@deplark/bazel";
import type { LanguageView, Rule } from "@deplark/engine";
import type { Catalog, Unit } from "./catalog.ts";
import type { ModuleImport, OcamlFacts, Purity } from "./facts.ts";
import { isInterface } from "./grammar.ts";
import { isCompiled, roleOf } from "./kinds.ts";
import type { Locator } from "./locate.ts";
import { optionsOf } from "./options.ts";
import type { Item } from "./outline.ts";
import { exportsOf, importsOf, type Surroundings } from "./scopes.ts";
import { deferred, memberOf, type Module, moduleOf, opaque, provisional } from "./shape.ts";
import { standardModule } from "./stdlib.ts";

function isRewritten({ rule }: Unit, facts: OcamlFacts): boolean {
  return optionsOf(rule).isPreprocessed || facts.hasExtensions || facts.problems !== undefined;
}

/** What the modules of a workspace hold, which decides what a name means after an `open`. */
export class Modules {
  constructor(
    private readonly view: LanguageView<OcamlFacts>,
    private readonly catalog: Catalog,
    private readonly locator: Locator,
  ) {}

  /** The modules that a file of a unit really takes from outside. */
  importsOf(unit: Unit, facts: OcamlFacts): ModuleImport[] {
    const isExpanded = facts.hasExtensions || optionsOf(unit.rule).isPreprocessed;
    const items = facts.outline ?? [];
    // An implementation is checked against its interface.
    const isSealed = roleOf(unit.rule) === "module" && unit.signatureFiles.some(isInterface);
    const sealed: Item = { kind: "use", term: { kind: "matched", term: { kind: "body", items } } };
    return importsOf(isSealed ? [sealed] : items, this.surroundingsOf(unit))
      .filter(({ use }) => isExpanded || use !== "payload")
      .map((found) => this.weakened(found, unit.rule));
  }

  /** The modules that the `-open` options of a unit's rule name. */
  importsOfOptions(unit: Unit): ModuleImport[] {
    const { line, column } = unit.rule.target.call.location;
    const outline = optionsOf(unit.rule).opens.map((path) => {
      return {
        kind: "open",
        term: { kind: "path", steps: path.split("."), line, column },
      } as const;
    });
    const surroundings = {
      ...this.surroundingsOf(unit),
      opened: this.openedByAttribute(unit.rule),
    };
    return importsOf(outline, surroundings).map((found) => this.weakened(found, unit.rule));
  }

  /** To those outside it, a top-down namespace brings all its members. */
  private weakened(found: ModuleImport, importer: Rule): ModuleImport {
    const rule = found.target && this.view.rule(found.target);
    const comesAlong = rule && this.catalog.wrappersOf(rule, importer).length > 0;
    return comesAlong ? { ...found, use: "alias" } : found;
  }

  /** The names of the other members of the namespaces that a unit is in. */
  siblingsOf({ rule, name }: Unit): Set<string> {
    const names = this.catalog
      .namespacesOf(rule)
      .flatMap((namespace) => [...this.catalog.membersOf(namespace).keys()]);
    return new Set(names.filter((each) => each !== name));
  }

  /** The one unit that a name means, if there is such a unit. */
  unitNamed(name: string, importer: Unit): Unit | undefined {
    const meaning = this.locator.from(importer)(name);
    return meaning.kind === "units" && meaning.units.length === 1 ? meaning.units[0] : undefined;
  }

  /** A name that a file takes for the standard library's, and that may be something else. */
  shadowedIn(unit: Unit, { standard, opened }: Purity): string | undefined {
    const { opens, isPartial } = optionsOf(unit.rule);
    const names = [...opens, ...opened];
    const units = [
      ...names.map((name) => this.unitNamed(name, unit)),
      ...this.catalog.labelsIn(unit.rule, ["open"]).flatMap((label) => {
        return this.view.rule(label)
          ? this.catalog.unpack([label]).flatMap(this.catalog.unitsOf)
          : [undefined];
      }),
    ];
    const hidden = units.map((each) => {
      const facts = each && this.signatureFactsOf(each);
      return each && facts && !isRewritten(each, facts) ? facts.hides : undefined;
    });
    const mayBeHidden = (name: string): boolean =>
      isPartial || hidden.some((each) => each?.includes(name) ?? true);
    if (names.some(mayBeHidden)) return standard[0];
    return standard.find((name) => {
      const isReplaced = standardModule(name) && this.locator.from(unit)(name).kind !== "standard";
      return isReplaced === true || mayBeHidden(name);
    });
  }

  /** The member that stands for a whole namespace, because it has the name of the namespace. */
  mainOf(namespace: Unit): Unit | undefined {
    const main = this.catalog.membersOf(namespace.rule).get(namespace.name);
    return roleOf(namespace.rule) === "namespace" && main !== namespace ? main : undefined;
  }

  private readonly surroundingsOf = this.view.remember((unit: Unit): Surroundings => {
    const { opens, hasWeakAliases, isPartial } = optionsOf(unit.rule);
    const lookUp = this.view.remember((name: string) => this.lookUp(name, unit));
    const opened = this.openedByAttribute(unit.rule);
    for (const path of opens) {
      const [head = "", ...steps] = path.split(".");
      const before = [...opened];
      const find = (): Module =>
        before
          .findLast(({ shape }) => shape().members.has(head))
          ?.shape()
          .members.get(head) ?? lookUp(head);
      opened.push(deferred(path, () => steps.reduce(memberOf, find())));
    }
    if (isPartial) opened.push(opaque("a module that its opts open"));
    // A namespace is opened last, so that a sibling hides a submodule of what the rule opens.
    if (opened.length > 0) {
      const siblings = [...this.siblingsOf(unit)].map((name) => [name, lookUp(name)] as const);
      opened.push(moduleOf({ members: new Map(siblings) }));
    }
    return { lookUp, opened, hasWeakAliases };
  });

  private openedByAttribute(rule: Rule): Module[] {
    return this.catalog.labelsIn(rule, ["open"]).flatMap((label) => {
      const units = this.catalog.unpack([label]).flatMap(this.catalog.unitsOf);
      return units.length > 0 ? units.map(this.moduleOf) : [opaque(shortLabel(label))];
    });
  }

  private lookUp(name: string, importer: Unit): Module {
    const unit = this.unitNamed(name, importer);
    const isStandard = this.locator.from(importer)(name).kind === "standard";
    const { shape } =
      (unit && this.moduleOf(unit)) ??
      (isStandard ? standardModule(name) : undefined) ??
      opaque(name);
    return { shape, origin: { specifier: name, unit: unit?.rule.label } };
  }

  private readonly moduleOf = this.view.remember((unit: Unit): Module => {
    return deferred(unit.name, () =>
      isCompiled(unit.rule) ? this.compiled(unit) : this.namespace(unit),
    );
  });

  private compiled(unit: Unit): Module {
    const facts = this.signatureFactsOf(unit);
    if (!facts?.outline) return opaque(unit.name);
    // An interface with a rule of its own is compiled with the options of that rule.
    const [signature] = this.catalog.signaturesOf(unit.rule).flatMap(this.catalog.unitsOf);
    const module = exportsOf(facts.outline, this.surroundingsOf(signature ?? unit));
    return isRewritten(signature ?? unit, facts) ? provisional(module) : module;
  }

  private signatureFactsOf({ signatureFiles: [path, other] }: Unit): OcamlFacts | undefined {
    const isReadable = path !== undefined && other === undefined && this.view.layout.isFile(path);
    return isReadable ? this.view.facts(path) : undefined;
  }

  private namespace(unit: Unit): Module {
    const main = this.mainOf(unit);
    if (main) return this.moduleOf(main);
    const members = [...this.catalog.membersOf(unit.rule)].map(
      ([name, member]): [string, Module] => {
        const origin = { specifier: `${unit.name}.${name}`, target: member.rule.label };
        return [name, { shape: this.moduleOf(member).shape, origin }];
      },
    );
    const isWritten = unit.rule.target.attributes.resolver != null;
    return moduleOf({ members: new Map(members), hidden: isWritten ? unit.name : undefined });
  }
}
