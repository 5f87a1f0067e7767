import {
  asString,
  Builtin,
  StarlarkObject,
  Unknown,
  unpack,
  type Value,
} from "@deplark/interpreter";
import type { StarlarkFile } from "@deplark/starlark";
import { toAttributes } from "./attribute-value.ts";
import { executeRootFile, threadWith } from "./execute-root-file.ts";
import type { FileTree } from "./file-tree.ts";
import { parseLabel, pathOfLabel } from "./label.ts";
import { parseStarlark, readStarlark } from "./starlark-files.ts";
import type { Attributes } from "./target.ts";

export interface BazelDep {
  /** The name by which the workspace knows the module. */
  readonly repository: string;
  readonly version: string | undefined;
}

/** A call such as `npm.npm_translate_lock(...)` on the result of `use_extension`. */
export interface ExtensionTag {
  /** The label of the extension's `.bzl` file, as written. */
  readonly file: string;
  readonly extension: string;
  /** The tag class, such as `npm_translate_lock`. */
  readonly name: string;
  readonly attributes: Attributes;
}

/** A call of a repository rule, or of another repository's macro that may stand for one. */
export interface RepositoryCall {
  /** The function's name where it is defined, whatever it was loaded as. */
  readonly kind: string;
  readonly attributes: Attributes;
}

/** What `MODULE.bazel` and the files that it includes say. */
export interface ModuleFile {
  readonly ownNames: string[];
  readonly bazelDeps: [module: string, dep: BazelDep][];
  readonly usedRepositories: string[];
  readonly renamedRepositories: [original: string, apparent: string][];
  readonly tags: ExtensionTag[];
  readonly repositoryCalls: RepositoryCall[];
  /** The files that could not be read or evaluated in full. */
  readonly failedFiles: string[];
}

export function emptyModule(): ModuleFile {
  return {
    ownNames: [],
    bazelDeps: [],
    usedRepositories: [],
    renamedRepositories: [],
    tags: [],
    repositoryCalls: [],
    failedFiles: [],
  };
}

export function evaluateModuleFile(tree: FileTree, root: StarlarkFile): ModuleFile {
  const module = emptyModule();
  const including = new Set<string>();

  function run(file: StarlarkFile): void {
    including.add(file.path);
    if (!executeRootFile(file, thread)) module.failedFiles.push(file.path);
    including.delete(file.path);
  }

  const include = new Builtin("include", (args) => {
    const text = asString(unpack(args, "label")[0]);
    const label = parseLabel(text, "");
    const path = label && pathOfLabel(label);
    const file =
      path && !including.has(path) ? parseStarlark(path, readStarlark(tree, path)) : undefined;
    if (file?.ok) run(file.value);
    else module.failedFiles.push(text);
    return null;
  });
  const thread = threadWith([include, ...moduleFunctions(module)]);
  run(root);
  return module;
}

/** What `use_extension` gives. Each of its fields is a tag class. */
class ExtensionProxy extends StarlarkObject {
  readonly type = "module_extension_proxy";

  constructor(private readonly addTag: (name: string, attributes: Attributes) => void) {
    super();
  }

  override field(name: string): Value {
    return new Builtin(name, ({ named }) => {
      this.addTag(name, toAttributes(named));
      return null;
    });
  }
}

function moduleFunctions(module: ModuleFile): Builtin[] {
  return [
    new Builtin("module", ({ named }) => {
      const name = asString(named.get("repo_name") || (named.get("name") ?? ""));
      if (name !== "") module.ownNames.push(name);
      return null;
    }),
    new Builtin("bazel_dep", ({ named }) => {
      const name = asString(named.get("name") ?? null);
      const repository = named.get("repo_name");
      const version = named.get("version");
      // With `repo_name = None`, the workspace cannot refer to the module.
      if (repository === null) return null;
      module.bazelDeps.push([
        name,
        {
          repository: asString(repository || name),
          version: typeof version === "string" ? version : undefined,
        },
      ]);
      return null;
    }),
    new Builtin("use_extension", ({ positional, named }) => {
      const file = asString(positional[0] ?? named.get("extension_bzl_file") ?? null);
      const extension = asString(positional[1] ?? named.get("extension_name") ?? null);
      return new ExtensionProxy((name, attributes) => {
        module.tags.push({ file, extension, name, attributes });
      });
    }),
    new Builtin("use_repo", ({ positional, named }) => {
      const keywords = [...named].map(([key, value]) => (value instanceof Unknown ? value : key));
      module.usedRepositories.push(...[...positional.slice(1), ...keywords].map(asString));
      for (const [apparent, original] of named) {
        if (typeof original === "string") module.renamedRepositories.push([original, apparent]);
      }
      return null;
    }),
    new Builtin("use_repo_rule", (args) => {
      const kind = asString(unpack(args, "repo_rule_bzl_file", "repo_rule_name")[1]);
      return new Builtin(kind, ({ named }) => {
        module.usedRepositories.push(asString(named.get("name") ?? null));
        module.repositoryCalls.push({ kind, attributes: toAttributes(named) });
        return null;
      });
    }),
  ];
}
