import type { LanguageView } from "@deplark/engine";
import { type Catalog, isOcamlFile, type Unit } from "../catalog.ts";
import type { OcamlFacts } from "../facts.ts";
import { isInterface } from "../grammar.ts";
import { isCompiled } from "../kinds.ts";
import type { Modules } from "../modules.ts";
import { optionsOf } from "../options.ts";
import { MODULE_NAME } from "../settings.ts";
import type { Input } from "./run.ts";

/** How every name begins that is not the user's. */
export const OWN = "Deplark_";
const GENERATED = `${OWN}generated`;

/** A source as one rule compiles it. */
export interface Copy extends Input {
  readonly unit: Unit;
  readonly path: string;
}

/**
 * The OCaml of a workspace, laid out for one run of codept, which takes neither two modules of one
 * name nor options for one file. Each source gets a name of its own. Each name that it
 * may use is a file in a namespace of its own, which includes the module that
 * the name means there. A line in front of the source opens those namespaces, and then whatever
 * its rule opens, and then those of its siblings again.
 */
export class Project {
  readonly copies: Copy[] = [];
  readonly glue: Input[] = [];
  private readonly numbers = new Map<Unit, Map<string, number>>();
  /** The namespaces that have been entered, since one may hold itself. */
  private readonly entered = new Set<Unit>();
  /** For each namespace of the glue, the module behind it. */
  readonly units = new Map<string, Unit>();

  constructor(
    private readonly view: LanguageView<OcamlFacts>,
    private readonly catalog: Catalog,
    private readonly modules: Modules,
  ) {
    const sources = catalog.rules().flatMap((rule) => {
      const paths = rule.sources
        .filter(({ path, isOnDisk }) => isOnDisk && isOcamlFile(path))
        .map(({ path }) => path);
      return [...new Set(paths)].flatMap((path) => {
        const [unit, facts] = [catalog.unitAt(rule, path), view.facts(path)];
        return unit && facts ? [{ unit, path, facts }] : [];
      });
    });
    for (const [number, { unit, path }] of sources.entries()) {
      this.numbers.set(
        unit,
        (this.numbers.get(unit) ?? new Map<string, number>()).set(path, number),
      );
    }
    for (const [number, { unit, path, facts }] of sources.entries()) {
      const file = `${OWN}F${number}.${isInterface(path) ? "mli" : "ml"}`;
      const source = view.readText(path) ?? "";
      // The line directive puts the name of the file into codept's messages.
      const text = `${this.preludeOf(unit, source, facts)}\n# 1 "${file}"\n${source.replace(/^#!.*/, "")}`;
      this.copies.push({ unit, path, file, text });
    }
  }

  private preludeOf(unit: Unit, source: string, facts: OcamlFacts): string {
    const opens = optionsOf(unit.rule).opens.filter((path) =>
      path.split(".").every((step) => MODULE_NAME.test(step)),
    );
    const named = facts.outline
      ? facts.imports.map(({ specifier }) => specifier)
      : (source.match(/\b[A-Z][\w']*/g) ?? []);
    const names = new Set([...named, ...opens.map((path) => path.replace(/\..*/, ""))]);
    const namespaceOf = (name: string): string[] => {
      const meant = this.modules.unitNamed(name, unit);
      // From inside, a namespace would lead back to the file.
      const isAround = meant && this.catalog.namespacesOf(unit.rule).includes(meant.rule);
      return meant && !isAround ? [this.namespaceFor(meant)(name)] : [];
    };
    const opened = this.catalog
      .unpack(this.catalog.labelsIn(unit.rule, ["open"]))
      .flatMap(this.catalog.unitsOf);
    const siblings = [...this.modules.siblingsOf(unit)].filter((name) => names.has(name));
    const paths = [
      ...[...names].flatMap(namespaceOf),
      ...opened.map(this.pathOf),
      ...opens,
      ...siblings.flatMap(namespaceOf),
    ];
    return paths.map((path) => `open ${path};; `).join("");
  }

  private readonly namespaceFor = this.view.remember((unit: Unit) =>
    this.view.remember((name: string): string => {
      const text = `include ${this.pathOf(unit)}`;
      const namespace = `${OWN}N${this.glue.length}`;
      this.glue.push({ file: `${namespace}_glue.ml`, text, module: `${namespace}.${name}` });
      this.units.set(namespace, unit);
      return namespace;
    }),
  );

  /** The module that holds what a unit holds. For a generated one, it is a name that codept lacks. */
  private readonly pathOf = this.view.remember((unit: Unit): string => {
    const [signatureFile = "", other] = unit.signatureFiles;
    const [signature] = this.catalog.signaturesOf(unit.rule).flatMap(this.catalog.unitsOf);
    const number = this.numbers.get(signature ?? unit)?.get(signatureFile);
    if (isCompiled(unit.rule))
      return number === undefined || other !== undefined ? GENERATED : `${OWN}F${number}`;
    if (this.entered.has(unit)) return GENERATED;
    this.entered.add(unit);
    const main = this.modules.mainOf(unit);
    if (main) return this.pathOf(main);
    const aliases = [...this.catalog.membersOf(unit.rule)]
      .filter(([name]) => MODULE_NAME.test(name))
      .map(([name, member]) => `module ${name} = ${this.pathOf(member)}\n`);
    this.glue.push({ file: `${OWN}G${this.glue.length}.ml`, text: aliases.join("") });
    return `${OWN}G${this.glue.length - 1}`;
  });
}
