import {
  ancestorsOf,
  baseName,
  BUILD_FILE_NAMES,
  type Package,
  parentPath,
  splitLabel,
  walk,
} from "@deplark/bazel";
import type { Facts } from "./analyzer.ts";
import { dependenciesOf } from "./graph/dependencies.ts";
import type { Language } from "./language.ts";
import { labelsIn, type Rule } from "./rule.ts";
import { BUILD_FILE_NAME } from "./settings/core-directives.ts";
import { requireLoaded } from "./with-analyzers.ts";
import type { Workspace } from "./workspace.ts";

/** A file or directory that was added, edited or deleted. A move is two of these. */
export interface Change {
  readonly path: string;
  /** The text that it had, or nothing if it is new or its text is not known. */
  before(): string | undefined;
}

const DIRECTIVE_LINE = /#\s*(?:deplark|gazelle):.*/g;

/** Past so many, fetching the old text of each source costs more than updating its importers. */
const MAX_COMPARED = 200;

/**
 * The directories whose deps may have gone stale through changes to sources and BUILD files, in a
 * workspace that was up to date. Nothing stands for all of them. Run it in `withAnalyzers`.
 */
export function affectedDirectories(
  workspace: Workspace,
  changes: readonly Change[],
): string[] | undefined {
  const effects = new Effects(workspace);
  for (const change of changes) {
    if (!effects.add(change)) return undefined;
  }
  return effects.directories();
}

class Effects {
  private readonly touched = new Set<string>();
  /** Packages that may provide other things than they did, so that their importers are affected. */
  private readonly reshaped = new Set<string>();
  /** Paths that are gone, and with them any packages below. */
  private readonly deleted = new Set<string>();
  /** Sources that a rule of another package may hold. */
  private readonly shared = new Set<string>();
  private compared = 0;

  constructor(private readonly workspace: Workspace) {}

  /** Gives false for a change that may affect anything. */
  add(change: Change): boolean {
    const { workspace } = this;
    const { layout } = workspace;
    const { path } = change;
    const isDirectory = (each: string): boolean => layout.entry(each)?.kind === "directory";
    const home = [...ancestorsOf(path)].find(isDirectory) ?? "";
    if (this.isBuildFile(path)) {
      if (!this.addBuildFile(change, home)) return false;
    } else if (workspace.settings(home).some(({ origin }) => origin.file === path)) {
      return false;
    } else if (workspace.isReached(home)) {
      if (home === path) this.addDirectory(path);
      else this.addFile(change, home);
    }
    return true;
  }

  directories(): string[] {
    const { workspace, touched } = this;
    // This is the one step that reads every BUILD file. It reads no source.
    if (this.reshaped.size + this.deleted.size + this.shared.size > 0) {
      for (const pkg of workspace.directories()) {
        if (workspace.rulesIn(pkg).some((rule) => this.reaches(rule))) touched.add(pkg);
      }
    }
    return [...touched].filter((directory) => workspace.isReached(directory)).sort();
  }

  private isBuildFile(path: string): boolean {
    const names = BUILD_FILE_NAME.get(this.workspace.settings(parentPath(path))) ?? [];
    return [...names, ...BUILD_FILE_NAMES].includes(baseName(path));
  }

  private addBuildFile(change: Change, home: string): boolean {
    const { workspace } = this;
    const { path } = change;
    const pkg = parentPath(path);
    const before = change.before();
    const text = workspace.buildText(path);
    if (directivesOf(before ?? "") !== directivesOf(text.ok ? text.value : "")) return false;
    if (!workspace.isReached(home)) return true;

    this.touched.add(home);
    if (before === undefined || !text.ok) {
      // Files have passed between this package and the one above.
      const above = workspace.layout.packageOf(pkg) ?? pkg;
      this.touched.add(above);
      this.reshaped.add(above).add(pkg);
    } else {
      const was = workspace.evaluate(path, { ok: true, value: before });
      if (this.shapeOf(was) !== this.shapeOf(workspace.package(pkg))) this.reshaped.add(pkg);
    }
    return true;
  }

  /** All that other packages can see of one. They see the deps only of a rule without sources. */
  private shapeOf(pkg: Package | undefined): string {
    const targets = pkg?.targets.map((target) => {
      const rule = this.workspace.ruleOf(target);
      const hidden = rule && rule.sources.length > 0 ? rule.kind.deps : [];
      const shown = Object.entries(target.attributes).filter(([name]) => !hidden.includes(name));
      return [target.name, target.kind, shown];
    });
    return JSON.stringify([pkg?.broken, targets]);
  }

  private addDirectory(path: string): void {
    const { workspace } = this;
    for (const directory of walk(workspace.layout, path, workspace).directories) {
      this.touched.add(directory);
      this.reshaped.add(workspace.layout.packageOf(`${directory}/`) ?? directory);
    }
  }

  private addFile(change: Change, home: string): void {
    const { workspace } = this;
    const { path } = change;
    const pkg = workspace.layout.packageOf(path) ?? home;
    const languages = workspace.options.analyzers
      .map(({ name }) => workspace.language(name))
      .filter((language) => language.reads(path));
    const isSource = languages.length > 0;
    if (!workspace.layout.entry(path)) {
      this.deleted.add(path);
      if (!isSource && workspace.rulesIn(pkg).length === 0) return;
      this.reshaped.add(pkg);
    } else {
      const targets = workspace.package(pkg)?.targets ?? [];
      const holders = targets.filter((target) => workspace.filesHeldBy(target).has(path));
      const isOwned = holders.some((target) => workspace.ruleOf(target));
      if (!isSource && !isOwned) return;
      const isOffered = holders.some(({ kind }) => kind === "filegroup") || this.exportsFiles(pkg);
      if (!isOwned || isOffered) this.shared.add(path);
      if (!this.reshaped.has(pkg) && languages.some((each) => this.offersOther(each, change))) {
        this.reshaped.add(pkg);
      }
    }
    this.touched.add(home);
  }

  private exportsFiles(pkg: string): boolean {
    const path = this.workspace.layout.buildFile(pkg);
    const text = path === undefined ? undefined : this.workspace.buildText(path);
    return text?.ok === true && text.value.includes("exports_files");
  }

  /** Whether an edit may have changed what the importers of a source get from it. */
  private offersOther(language: Language, change: Change): boolean {
    const { analyzer } = language;
    const now = language.facts(change.path);
    if (!now || ++this.compared > MAX_COMPARED) return true;
    requireLoaded(analyzer);
    const surfaceOf = (facts: Facts): string =>
      JSON.stringify([facts.isAmbient === true, analyzer.surface?.(facts)]);
    return surfaceOf(now) !== surfaceOf(analyzer.read(change.path, change.before() ?? ""));
  }

  private reaches({ target, kind, sources, includes }: Rule): boolean {
    const { workspace, deleted } = this;
    if (sources.some(({ path }) => this.shared.has(path) || deleted.has(path))) return true;
    const listed = labelsIn(workspace.layout, target, [...kind.deps, ...(kind.fixedDeps ?? [])]);
    return [...listed, ...includes, ...dependenciesOf(workspace, target)]
      .flatMap((dep) => [...workspace.broughtBy(dep)].map(splitLabel))
      .some(({ repository, package: pkg }) => {
        if (repository !== "") return false;
        return this.reshaped.has(pkg) || [...ancestorsOf(pkg)].some((each) => deleted.has(each));
      });
  }
}

function directivesOf(text: string): string {
  return (text.match(DIRECTIVE_LINE) ?? []).join("\n");
}
