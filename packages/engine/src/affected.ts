import {
  ancestorsOf,
  baseName,
  BUILD_FILE_NAMES,
  type Package,
  parentPath,
  splitLabel,
  walk,
} from "@deplark/bazel";
import { labelsIn, type Rule } from "./rule.ts";
import { BUILD_FILE_NAME } from "./settings/core-directives.ts";
import type { Workspace } from "./workspace.ts";

/** A file or directory that was added, edited or deleted. A move is two of these. */
export interface Change {
  readonly path: string;
  /** The text that it had, or nothing if it is new. Only a BUILD file is asked. */
  before(): string | undefined;
}

const DIRECTIVE_LINE = /#\s*(?:deplark|gazelle):.*/g;

/**
 * The directories whose deps may have gone stale through changes to sources and BUILD files, in a
 * workspace that was up to date. Nothing stands for all of them.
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
      else this.addFile(path, home);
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

  private addFile(path: string, home: string): void {
    const { workspace } = this;
    const pkg = workspace.layout.packageOf(path) ?? home;
    const isSource = workspace.options.analyzers.some(({ name }) =>
      workspace.language(name).reads(path),
    );
    if (!workspace.layout.entry(path)) {
      this.deleted.add(path);
      if (!isSource && workspace.rulesIn(pkg).length === 0) return;
      this.reshaped.add(pkg);
    } else {
      const targets = workspace.package(pkg)?.targets ?? [];
      const holders = targets.filter((target) => workspace.filesHeldBy(target).has(path));
      const isOwned = holders.some((target) => workspace.ruleOf(target));
      if (!isSource && !isOwned) return;
      if (!isOwned || holders.some(({ kind }) => kind === "filegroup")) this.shared.add(path);
    }
    this.touched.add(home);
  }

  private reaches({ target, kind, sources, includes }: Rule): boolean {
    const { workspace, deleted } = this;
    if (sources.some(({ path }) => this.shared.has(path) || deleted.has(path))) return true;
    const listed = labelsIn(workspace.layout, target, [...kind.deps, ...(kind.fixedDeps ?? [])]);
    return [...listed, ...includes]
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
