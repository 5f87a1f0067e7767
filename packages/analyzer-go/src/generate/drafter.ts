import { type Diagnostic, shortLabel, startOf } from "@deplark/bazel";
import type { Drafts, Rule, RuleDraft } from "@deplark/engine";
import { DEFAULT_LIBRARY, libraryName } from "../naming.ts";
import { findRulesGo } from "../rules-go.ts";
import { type Naming, TEST_MODE } from "../settings.ts";
import { attributesOf, type Contents, extensionOf } from "./attributes.ts";
import type { Place } from "./place.ts";
import type { GoSource } from "./source.ts";

/** The new files of one Go package in a directory. */
export interface GoPackage extends Required<Contents> {
  readonly name: string;
  readonly tests: readonly GoSource[];
  /** Only one package of a directory has the directory's import path, and can be a new library. */
  readonly importPath: string | undefined;
}

const stemOf = ({ name }: GoSource): string => name.replace(/\.go$/, "").replaceAll(".", "_");

/** Two files with `func main` can share a rule only if each is for other platforms. */
const isProgram = ({ hasMain, keys, constraint }: GoSource): boolean =>
  hasMain && keys === undefined && constraint === undefined;

/** Collects the rules that one directory gains, and what its existing rules gain. */
export class Drafter {
  private readonly created: RuleDraft[] = [];
  private readonly gains = new Map<Rule, Contents>();
  private readonly diagnostics: Diagnostic[] = [];

  constructor(private readonly place: Place) {}

  add(pkg: GoPackage): void {
    const library = this.addCode(pkg);
    const isByFile = TEST_MODE.get(this.place.project.settings(this.place.directory)) === "file";
    const groups = isByFile ? pkg.tests.map((test) => [test]) : [pkg.tests];
    for (const tests of groups) this.addTests(pkg, tests, library, isByFile);
  }

  finish(): Drafts {
    const { place, created, gains, diagnostics } = this;
    const extended = place.rules
      .filter(({ kind }) => !kind.schemas)
      .map((rule) => extensionOf(place, rule, gains.get(rule) ?? { sources: [] }));
    return { created, extended, diagnostics };
  }

  private get naming(): Naming {
    return this.place.project.namingIn(this.place.directory);
  }

  /** Gives the files that are no tests a rule, and returns the name of the package's library. */
  private addCode(pkg: GoPackage): string | undefined {
    const { place } = this;
    const holders = this.holdersOf(pkg, false);
    const programs = pkg.sources.filter(isProgram);
    const listed = holders.flatMap(place.sourcesOf).filter(isProgram);
    if (
      programs.length > 0 &&
      (programs.length + listed.length > 1 || pkg.importPath === undefined)
    ) {
      const shared = pkg.sources.filter((source) => !isProgram(source));
      for (const program of programs)
        this.addBinary(stemOf(program), pkg, { sources: [program, ...shared] });
      return undefined;
    }

    const usual = this.libraryNameOf(pkg);
    const named = holders.filter(({ target }) => target.name === usual);
    const [holder, rival] = named.length > 0 ? named : holders;
    const isEmpty = pkg.sources.length + pkg.embed.length === 0;
    if (!holder) return isEmpty ? undefined : this.addLibrary(pkg);
    if (rival) {
      const labels = holders.map(({ label }) => shortLabel(label)).join(", ");
      this.warn(
        pkg,
        `several rules hold files of package ${pkg.name}: ${labels}`,
        "Add it to one of them.",
      );
      return undefined;
    }
    this.gains.set(holder, pkg);
    if (holder.kind.base === "go_library" && pkg.sources.some(({ hasMain }) => hasMain)) {
      const isEmbedded = place.rules.some(
        ({ kind, includes }) => kind.base === "go_binary" && includes.includes(holder.label),
      );
      if (!isEmbedded)
        this.addBinary(place.baseName, pkg, { sources: [], embed: [holder.target.name] });
    }
    return holder.target.name;
  }

  /** The rules with files of a package. A library without files counts by its import path. */
  private holdersOf({ name, importPath }: GoPackage, areTests: boolean): Rule[] {
    const { rules, sourcesOf, project } = this.place;
    return rules.filter((rule) => {
      const { kind, sources } = rule;
      if (kind.schemas || (kind.base === "go_test") !== areTests) return false;
      const read = sourcesOf(rule).filter((source) => source.package !== "");
      if (read.length > 0) return read.some((source) => source.package === name);
      if (kind.isLeaf) return sources.length > 0 && (areTests || name === "main");
      return importPath !== undefined && project.libraries.importPathsOf(rule).includes(importPath);
    });
  }

  private libraryNameOf({ name, importPath = "", sources }: GoPackage): string {
    const usual = libraryName(importPath, this.naming);
    if (usual === "") return name === "main" ? "lib" : name;
    return name === "main" && sources.length > 0 && usual !== DEFAULT_LIBRARY
      ? `${usual}_lib`
      : usual;
  }

  private addLibrary(pkg: GoPackage): string | undefined {
    const { place } = this;
    const { importPath } = pkg;
    if (importPath === undefined) {
      if (place.project.importPathOf(place.directory) === undefined) {
        this.warn(
          pkg,
          "its import path is unknown",
          "Add a go.mod, or to the root BUILD file: # deplark:go_prefix example.com/name",
        );
      } else {
        this.warn(
          pkg,
          `its package ${pkg.name} is not the only one in this directory`,
          "Move it to a directory of its own, or write a rule with an importpath for it.",
        );
      }
      return undefined;
    }
    const isCommand = pkg.sources.some(({ hasMain }) => hasMain);
    const friends = place.friends();
    const hidden = friends.length > 0 ? friends : ["//visibility:private"];
    const visibility = isCommand ? hidden : place.visibilityOf(importPath);
    const name = this.create(
      "go_library",
      this.libraryNameOf(pkg),
      pkg,
      visibility,
      place.importAttributes(importPath),
    );
    if (isCommand) {
      this.addBinary(place.baseName, pkg, { sources: [], embed: [name] });
    } else if (this.naming === "import_alias" && place.isFree(DEFAULT_LIBRARY)) {
      const alias = place.claim(DEFAULT_LIBRARY);
      this.created.push({
        name: alias,
        kind: "alias",
        attributes: { actual: `:${name}` },
        visibility,
      });
    }
    return name;
  }

  private addBinary(name: string, { importPath = "" }: GoPackage, contents: Contents): void {
    this.create("go_binary", name, contents, this.place.visibilityOf(importPath));
  }

  private addTests(
    pkg: GoPackage,
    sources: readonly GoSource[],
    library: string | undefined,
    isByFile: boolean,
  ): void {
    const [first] = sources;
    if (!first) return;
    const stem = libraryName(pkg.importPath ?? pkg.name) || "lib";
    const usual = this.naming === DEFAULT_LIBRARY ? "go_default_test" : `${stem}_test`;
    const name = isByFile ? stemOf(first) : usual;
    // Only a test in the library's own package is compiled together with the library.
    const embed =
      library !== undefined && sources.some(({ test }) => test === "internal") ? [library] : [];
    const holders = this.holdersOf(pkg, true);
    const [sole, another] = isByFile ? [] : holders;
    const holder =
      holders.find(({ target }) => target.name === name) ?? (another ? undefined : sole);
    if (!holder) {
      this.create("go_test", name, { sources, embed });
      return;
    }
    const hasLibrary =
      holder.includes.length > 0 || this.place.sourcesOf(holder).some(({ test }) => !test);
    this.gains.set(holder, { sources, embed: hasLibrary ? [] : embed });
  }

  private create(
    kind: string,
    wanted: string,
    contents: Contents,
    visibility?: readonly string[],
    more?: RuleDraft["attributes"],
  ): string {
    const { place } = this;
    const name = place.claim(wanted);
    const load = `${findRulesGo(place.project.view.layout).repository}//go:def.bzl`;
    const attributes = { ...attributesOf(place, kind, contents), ...more };
    this.created.push({ name, kind, load, attributes, visibility });
    return name;
  }

  private warn({ sources }: GoPackage, reason: string, advice: string): void {
    for (const { path } of sources) {
      const message = `this file gets no rule, since ${reason}`;
      this.diagnostics.push({
        severity: "warning",
        code: "no-rule",
        location: startOf(path),
        message,
        details: [advice],
      });
    }
  }
}
