import type { StarlarkFile } from "@deplark/starlark";
import { readBazelrc } from "./bazelrc.ts";
import type { Diagnostic } from "./diagnostic.ts";
import { type FileTree, MEBIBYTE } from "./file-tree.ts";
import type { Loader } from "./loader.ts";
import { lazy } from "./memoize.ts";
import {
  type BazelDep,
  emptyModule,
  evaluateModuleFile,
  type ExtensionTag,
  type RepositoryCall,
} from "./module-file.ts";
import { evaluateRepoFile, type RepoFile } from "./repo-file.ts";
import { settingsText } from "./settings-text.ts";
import { parseStarlark, readStarlark, unreadable } from "./starlark-files.ts";
import { workspaceCalls, workspaceNames } from "./workspace-file.ts";

/** The files that make a directory the root of a workspace. */
export const ROOT_MARKERS = ["MODULE.bazel", "REPO.bazel", "WORKSPACE.bazel", "WORKSPACE"];

/** What the files at the root say about the workspace. */
export interface RootFiles extends RepoFile {
  /** The names by which labels may refer to the main repository. */
  readonly ownNames: readonly string[];
  /** The directories of `.bazelignore`. */
  readonly ignoredPaths: ReadonlySet<string>;
  /** The directories that `--deleted_packages` in `.bazelrc` makes ordinary directories. */
  readonly deletedPackages: ReadonlySet<string>;
  /** Whether there is a `MODULE.bazel`, and `.bazelrc` does not turn Bzlmod off. */
  readonly usesBzlmod: boolean;
  /** By the name of the module. A dep with `repo_name = None` is left out. */
  readonly bazelDeps: ReadonlyMap<string, BazelDep>;
  /** The apparent names that `use_repo` and the rules of `use_repo_rule` make visible. */
  readonly usedRepositories: ReadonlySet<string>;
  /** For `use_repo(x, short = "long_name")`, the apparent name by the original one. */
  readonly renamedRepositories: ReadonlyMap<string, string>;
  readonly tags: readonly ExtensionTag[];
  /**
   * The calls of rules from `use_repo_rule`, then the calls with keyword arguments that WORKSPACE
   * makes. WORKSPACE is evaluated when this field is first read, since it loads other files.
   */
  readonly repositoryCalls: readonly RepositoryCall[];
  /** False if `MODULE.bazel`, or a file that it includes, could not be read or evaluated. */
  readonly isModuleRead: boolean;
  readonly diagnostics: readonly Diagnostic[];
}

/** `loader` is called only once the result has been returned, so it may depend on the result. */
export function readRootFiles(tree: FileTree, loader: () => Loader): RootFiles {
  const listing = tree.list("");
  const exists = (name: string): boolean => listing.ok && listing.value.has(name);
  const diagnostics: Diagnostic[] = [];

  const files = new Map<string, StarlarkFile>();
  for (const path of ROOT_MARKERS.filter(exists)) {
    const file = parseStarlark(path, readStarlark(tree, path));
    if (file.ok) files.set(path, file.value);
    else diagnostics.push(file.diagnostic);
  }
  const moduleFile = files.get("MODULE.bazel");
  const module = moduleFile ? evaluateModuleFile(tree, moduleFile) : emptyModule();
  const workspaceFiles = ["WORKSPACE.bazel", "WORKSPACE"].flatMap((path) => files.get(path) ?? []);

  const repositoryCalls = lazy(() => {
    // Bazel prefers WORKSPACE.bazel to WORKSPACE. A flag decides whether it reads WORKSPACE.bzlmod.
    const evaluated = workspaceFiles.slice(0, 1);
    for (const path of ["WORKSPACE.bzlmod"].filter(exists)) {
      const file = parseStarlark(path, readStarlark(tree, path));
      if (file.ok) evaluated.push(file.value);
    }
    const calls = evaluated.flatMap((file) => workspaceCalls(loader(), file));
    return [...module.repositoryCalls, ...calls];
  });

  const { deletedPackages, disablesBzlmod } = readBazelrc(tree, exists(".bazelrc"), diagnostics);
  return {
    ...evaluateRepoFile(files.get("REPO.bazel")),
    ownNames: [...module.ownNames, ...workspaceFiles.flatMap(workspaceNames)],
    ignoredPaths: new Set(exists(".bazelignore") ? readIgnoredPaths(tree, diagnostics) : []),
    deletedPackages,
    usesBzlmod: exists("MODULE.bazel") && !disablesBzlmod,
    bazelDeps: new Map(module.bazelDeps),
    usedRepositories: new Set(module.usedRepositories),
    renamedRepositories: new Map(module.renamedRepositories),
    tags: module.tags,
    get repositoryCalls() {
      return repositoryCalls();
    },
    isModuleRead: moduleFile ? module.failedFiles.length === 0 : !exists("MODULE.bazel"),
    diagnostics,
  };
}

function readIgnoredPaths(tree: FileTree, diagnostics: Diagnostic[]): string[] {
  const bytes = tree.read(".bazelignore", MEBIBYTE);
  if (!bytes.ok) diagnostics.push(unreadable(".bazelignore", bytes.reason));
  return (bytes.ok ? settingsText(".bazelignore", bytes.value, diagnostics).split(/[\r\n]/) : [])
    .map((line) => line.trim().replace(/^\.\/|\/+$/g, ""))
    .filter((line) => line !== "" && !line.startsWith("#"));
}
