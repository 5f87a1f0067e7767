import type { Diagnostic, Label } from "@deplark/bazel";
import {
  type AdditionFinder,
  type ImpliedImport,
  type LanguageView,
  type Resolution,
  type Resolver,
  type Rule,
  type SourceFile,
  type Verdict,
  weakNeeds,
} from "@deplark/engine";
import { Catalog, type Unit } from "./catalog.ts";
import { Codept } from "./codept/bridge.ts";
import { explainUnknown } from "./explain.ts";
import type { ModuleImport, OcamlFacts } from "./facts.ts";
import { isCompiled, roleOf } from "./kinds.ts";
import { Linking } from "./linking.ts";
import { Locator } from "./locate.ts";
import { Modules } from "./modules.ts";
import { needOf, throughDeps } from "./needs.ts";
import { Opam } from "./opam.ts";
import { optionsOf } from "./options.ts";
import { Usage } from "./usage.ts";

const NO_NEED: Resolution = { kind: "resolved", needs: [] };

export class OcamlResolver implements Resolver<OcamlFacts> {
  private readonly catalog: Catalog;
  private readonly opam: Opam;
  private readonly locator: Locator;
  private readonly modules: Modules;
  private readonly usage: Usage;
  private readonly linkingWith: (additionsTo: AdditionFinder) => Linking;
  private readonly codept: Codept;

  constructor(private readonly view: LanguageView<OcamlFacts>) {
    this.catalog = new Catalog(view);
    this.opam = new Opam(view);
    this.locator = new Locator(view, this.catalog, this.opam);
    this.modules = new Modules(view, this.catalog, this.locator);
    this.usage = new Usage(view, this.catalog, this.locator, this.modules, (unit, imported) => {
      const resolution = this.lookUp(unit, imported, []);
      return resolution.kind === "resolved" ? resolution.needs : [];
    });
    this.linkingWith = view.remember(
      (additionsTo) => new Linking(view, this.catalog, this.modules, this.usage, additionsTo),
    );
    this.codept = new Codept(view, this.catalog, this.modules);
  }

  refine({ rule, path, facts }: SourceFile<OcamlFacts>): OcamlFacts {
    const unit = this.catalog.unitAt(rule, path);
    if (!unit) return facts;
    const refined = this.codept.refine(unit, path, {
      ...facts,
      imports: this.modules.importsOf(unit, facts),
    });
    if (!facts.hasExtensions && !optionsOf(rule).isPreprocessed) return refined;
    // What a preprocessor is given need not be OCaml, and what it puts out may name any dep.
    const problems = (refined.problems ?? []).map((each) => ({
      ...each,
      severity: "note" as const,
    }));
    const message = "a preprocessor may add code that needs it";
    return {
      ...refined,
      problems: [{ severity: "note", message, line: 1, column: 1 }, ...problems],
    };
  }

  resolve(imported: ModuleImport, { rule, path, facts }: SourceFile<OcamlFacts>): Resolution {
    const unit = this.catalog.unitAt(rule, path);
    const resolution = unit ? this.resolveFrom(unit, imported, facts.imports) : NO_NEED;
    const { specifier, behind, line, column } = imported;
    if (resolution.kind === "blocked" && behind !== undefined) {
      const note: Diagnostic = {
        severity: "note",
        code: "unknown-module",
        location: { file: path, line, column },
        message: `${specifier} is taken to be a submodule of ${behind}, whose contents are not known`,
        details: [
          `No deps were removed from the rules that use it so. If that is right: # deplark:ignore_imports ocaml ${specifier}`,
        ],
      };
      // A prelude may give thousands of files the same doubtful name, which gets one note.
      this.view.report(note, `unknown-module ${specifier}`);
    }
    return resolution;
  }

  impliedBy(rule: Rule): ImpliedImport[] {
    const [unit] = this.catalog.unitsOf(rule);
    if (!unit || !isCompiled(rule)) return [];
    const { location } = rule.target.call;
    const imports = this.modules.importsOfOptions(unit);
    const implied = imports.map((imported) => {
      return {
        specifier: imported.specifier,
        location,
        resolution: this.resolveFrom(unit, imported, imports),
      };
    });
    if (!optionsOf(rule).isPartial) return implied;
    const resolution: Resolution = { kind: "blocked", reason: "only Bazel knows all of its opts" };
    return [...implied, { specifier: "opts", location, resolution }];
  }

  /** A preprocessor hands its `ppx_codeps` to the rules that use it, so it counts as their dep. */
  inheritedBy(rule: Rule): Label[] {
    return [...this.catalog.labelsIn(rule, ["ppx"]), ...this.opam.unlabelled(rule)];
  }

  couldProvide(dep: Label, _specifier: string, rule: Rule): boolean {
    return this.locator.mayHoldUnknown(dep, rule);
  }

  isVolatile(): boolean {
    return this.codept.hasRun;
  }

  mayRemove(dep: Label, rule: Rule, additionsTo: AdditionFinder): Verdict | undefined {
    if (this.opam.isMapped(dep, rule)) {
      const reason = "an opam package may be needed for linking";
      return { kind: "stays", reason, isPrecaution: true };
    }
    return this.linkingWith(additionsTo).verdict(dep, rule);
  }

  private resolveFrom(
    importer: Unit,
    imported: ModuleImport,
    others: readonly ModuleImport[],
  ): Resolution {
    const { specifier, use, behind, target } = imported;
    const meaning = this.locator.from(importer)(specifier);
    const isRemote = meaning.kind === "unknown" || (meaning.kind === "units" && meaning.isHidden);
    if (isRemote && target === undefined && use === "payload") return NO_NEED;
    const resolution = this.lookUp(importer, imported, others);
    if (target === undefined && use === "code" && behind !== undefined) {
      const needs = resolution.kind === "resolved" ? resolution.needs : [];
      if (isRemote || needs.some((need) => this.usage.closesCycle(importer.rule, need))) {
        return {
          kind: "blocked",
          reason: `${specifier} may or may not be a submodule of ${behind}`,
        };
      }
    }
    if (resolution.kind !== "resolved") return use === "code" ? resolution : NO_NEED;
    if (use !== "alias") {
      const needs = resolution.needs.map((need) =>
        throughDeps(this.view, this.catalog, need, importer.rule),
      );
      return { kind: "resolved", needs };
    }
    // An alias keeps a dep that is there, and adds none.
    return { kind: "resolved", needs: weakNeeds(resolution) };
  }

  private lookUp(
    importer: Unit,
    { specifier, target }: ModuleImport,
    others: readonly ModuleImport[],
  ): Resolution {
    const { rule } = importer;
    const reached = target && this.view.rule(target);
    if (reached) return this.need([reached], rule, others);
    const meaning = this.locator.from(importer)(specifier);
    switch (meaning.kind) {
      case "units":
        return this.need(
          meaning.units.map((unit) => unit.rule),
          rule,
          others,
        );
      case "standard":
        return NO_NEED;
      case "opam":
        return this.opam.need(meaning.packages, rule, this.locator.listedBy(rule));
      case "listed":
        return { kind: "resolved", needs: [{ providers: [], alternatives: meaning.labels }] };
      case "unowned":
        return this.view.needFile(meaning.file);
      case "unknown":
        return explainUnknown(
          this.view,
          this.catalog,
          specifier,
          rule,
          this.locator.listedBy(rule),
        );
    }
  }

  private need(
    candidates: readonly Rule[],
    importer: Rule,
    others: readonly ModuleImport[],
  ): Resolution {
    const need = needOf(
      this.view,
      this.catalog,
      candidates,
      importer,
      this.locator.listedBy(importer),
    );
    if (!need) return NO_NEED;
    // A member brings its bottom-up namespace along.
    const isBrought = others.some(({ target, use }) => {
      const member =
        target &&
        (use === "code" || this.locator.listedBy(importer).has(target)) &&
        this.view.rule(target);
      return (
        member &&
        candidates.some(
          (each) => roleOf(each) === "resolver" && this.catalog.namespacesOf(member).includes(each),
        )
      );
    });
    return { kind: "resolved", needs: [isBrought ? { ...need, providers: [] } : need] };
  }
}
