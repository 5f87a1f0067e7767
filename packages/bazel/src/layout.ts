import type { Attempt, Entry, FileTree } from "./file-tree.ts";
import { patternMatcher } from "./glob-pattern.ts";
import { isInstalled } from "./installed-modules.ts";
import { type Label, parseLabel } from "./label.ts";
import { Loader } from "./loader.ts";
import { memoize } from "./memoize.ts";
import { ancestorsOf, baseName, childPath, isWithin, parentPath } from "./paths.ts";
import { readRootFiles, ROOT_MARKERS, type RootFiles } from "./root-files.ts";

export const BUILD_FILE_NAMES: readonly string[] = ["BUILD.bazel", "BUILD"];

const NO_ENTRIES: ReadonlyMap<string, Entry> = new Map();

/** The directories and packages of a workspace. Each directory is listed once, when first needed. */
export class Layout {
  readonly root: RootFiles;
  readonly list: (directory: string) => Attempt<ReadonlyMap<string, Entry>>;
  private readonly ignoredPatterns: readonly ((directory: string) => boolean)[];

  /** `buildFileNames` gives the names that a BUILD file may have in a directory, best first. */
  constructor(
    readonly tree: FileTree,
    private readonly buildFileNames: (directory: string) => readonly string[],
  ) {
    // The loader of WORKSPACE cannot be told the repository calls, which it is there to find.
    this.root = readRootFiles(tree, () => {
      return new Loader(this, { bazelDeps: this.root.bazelDeps, repositoryCalls: [] });
    });
    this.ignoredPatterns = this.root.ignoredPatterns.map(patternMatcher);
    this.list = memoize((directory) => tree.list(directory));
  }

  /** Empty for a directory that is missing or cannot be read. */
  readonly entries = memoize((directory: string): ReadonlyMap<string, Entry> => {
    if (this.entry(directory)?.kind !== "directory") return NO_ENTRIES;
    const listing = this.list(directory);
    return listing.ok ? listing.value : NO_ENTRIES;
  });

  /** Names are compared exactly, so the answer is the same where the disk ignores case. */
  entry(path: string): Entry | undefined {
    if (path === "") return { kind: "directory", isLink: false };
    return this.entries(parentPath(path)).get(baseName(path));
  }

  isFile(path: string): boolean {
    return this.entry(path)?.kind === "file";
  }

  readonly buildFile = memoize((directory: string): string | undefined => {
    if (this.root.deletedPackages.has(directory)) return undefined;
    const name = this.findFile(directory, this.buildFileNames(directory));
    return name === undefined ? undefined : childPath(directory, name);
  });

  /** Whether Bazel sees a package here, even if deplark reads only BUILD files of other names. */
  isPackage(directory: string): boolean {
    if (this.root.deletedPackages.has(directory)) return false;
    return (this.buildFile(directory) ?? this.findFile(directory, BUILD_FILE_NAMES)) !== undefined;
  }

  /** The package that a file belongs to. */
  packageOf(path: string): string | undefined {
    return this.packageAround(parentPath(path));
  }

  private readonly packageAround = memoize((directory: string): string | undefined => {
    if (this.isPackage(directory)) return directory;
    return directory === "" ? undefined : this.packageOf(directory);
  });

  /**
   * Whether a run passes over a directory, because Bazel ignores it or a tool made it. Bazel would
   * look into an installed `node_modules`, but a run must not depend on what is installed.
   */
  isIgnored(directory: string): boolean {
    const name = baseName(directory);
    return (
      name === ".git" ||
      (directory.startsWith("bazel-") && name === directory && !!this.entry(directory)?.isLink) ||
      this.root.ignoredPaths.has(directory) ||
      this.ignoredPatterns.some((matches) => matches(directory)) ||
      (name === "node_modules" && isInstalled(this, directory))
    );
  }

  isNestedWorkspace(directory: string): boolean {
    return directory !== "" && this.findFile(directory, ROOT_MARKERS) !== undefined;
  }

  /** Whether the path is a link to a directory that the path itself passes through. */
  isLoop(directory: string): boolean {
    const real = this.entry(directory)?.isLink ? this.tree.realPath(directory) : undefined;
    if (real === undefined) return false;
    if (/^\.\.(\/\.\.)*$/.test(real)) return true;
    return [...ancestorsOf(parentPath(directory))].some((ancestor) => {
      return isWithin(this.tree.realPath(ancestor) ?? ancestor, real);
    });
  }

  parseLabel(text: string, from: string): Label | undefined {
    // Text with two slashes means the same in every package.
    return text.includes("//")
      ? this.absoluteLabel(text)
      : parseLabel(text, from, this.root.ownNames);
  }

  /** Memoized, since thousands of rules name the same few labels. */
  private readonly absoluteLabel = memoize((text: string): Label | undefined => {
    return parseLabel(text, "", this.root.ownNames);
  });

  private findFile(directory: string, names: readonly string[]): string | undefined {
    const entries = this.entries(directory);
    return names.find((name) => (entries.get(name)?.kind ?? "directory") !== "directory");
  }
}
