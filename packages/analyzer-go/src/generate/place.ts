import { baseName, childPath, stringsOfAttribute, type Target } from "@deplark/bazel";
import type { Rule, Site } from "@deplark/engine";
import type { Project } from "../project.ts";
import { IMPORTMAP_PREFIX, VISIBILITY } from "../settings.ts";
import { embeddableFiles } from "./embedded-files.ts";
import { type GoSource, isBuilt, readSource } from "./source.ts";

/** One directory for which rules are drafted, with what it has already. */
export class Place {
  readonly directory: string;
  readonly targets: readonly Target[];
  readonly rules: readonly Rule[];
  /** The paths of the files that the targets say they generate. */
  readonly outputs: readonly string[];
  readonly sourcesOf: (rule: Rule) => readonly GoSource[];
  readonly embeddable: () => readonly string[];
  private readonly names: Set<string>;

  constructor(
    readonly project: Project,
    readonly site: Site,
  ) {
    const { view } = project;
    const { directory } = site;
    this.directory = directory;
    this.targets = view.package(directory)?.targets ?? [];
    this.rules = view.rulesIn(directory);
    this.names = new Set(this.targets.flatMap(({ name, call }) => [name, call.name ?? name]));
    const outputs = this.targets.flatMap(({ attributes: { out, outs } }) =>
      [out, outs].flatMap(stringsOfAttribute),
    );
    this.outputs = outputs.map((name) => childPath(directory, name));
    this.sourcesOf = view.remember((rule: Rule) =>
      rule.sources
        .filter(({ path, isOnDisk }) => isOnDisk && path.endsWith(".go"))
        .map(({ path }) => readSource(project, directory, path))
        .filter(isBuilt),
    );
    this.embeddable = view.rememberOnce(() => [
      ...new Set([...embeddableFiles(view.layout, directory, site.isExcluded), ...outputs]),
    ]);
  }

  isFree(name: string): boolean {
    return (
      !this.names.has(name) && !this.project.view.layout.isFile(childPath(this.directory, name))
    );
  }

  /** Takes a name for a new rule. If the name is in use, a number is added to it. */
  claim(wanted: string): string {
    const stem = wanted.replace(/[^\w.+=,@~-]/g, "_");
    let name = stem;
    for (let count = 2; !this.isFree(name); count++) name = `${stem}_${count}`;
    this.names.add(name);
    return name;
  }

  /** Go lets only the code below the parent of an `internal` directory import from it. */
  visibilityOf(importPath: string): string[] {
    const parts = this.directory.split("/");
    const index = parts.lastIndexOf("internal");
    if (index < 0 && !importPath.split("/").includes("internal")) return ["//visibility:public"];
    const parent = parts.slice(0, Math.max(index, 0)).join("/");
    const root = /^(.*)\/internal(?:\/|$)/s.exec(importPath)?.[1];
    const repositories = root === undefined ? [] : this.project.modules.repositoriesBelow(root);
    const others = repositories.map((name) => `@${name}//:__subpackages__`);
    return [...new Set([...this.friends(), `//${parent}:__subpackages__`, ...others])];
  }

  friends(): string[] {
    return VISIBILITY.all(this.project.settings(this.directory)).flat();
  }

  /** `importmap` tells a vendored package from other copies of it in one binary. */
  importAttributes(importPath: string): { importpath: string; importmap: string | undefined } {
    const parts = this.directory.split("/").filter(Boolean);
    const vendor = parts.lastIndexOf("vendor");
    const configured = IMPORTMAP_PREFIX.get(this.project.settings(this.directory));
    const depth = configured?.directory.split("/").filter(Boolean).length ?? -1;
    const [prefix, rest] =
      vendor >= 0 && vendor >= depth
        ? [this.project.importPathOf(parts.slice(0, vendor).join("/")), parts.slice(vendor)]
        : [configured?.path, parts.slice(depth)];
    const importmap = prefix ? [prefix, ...rest].join("/") : undefined;
    return { importpath: importPath, importmap: importmap === importPath ? undefined : importmap };
  }

  /** The last name of the directory, or at the root that of its import path. */
  get baseName(): string {
    return baseName(this.directory || (this.project.importPathOf("") ?? "")) || "root";
  }
}
