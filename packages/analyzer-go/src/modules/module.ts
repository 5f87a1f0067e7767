import type { Naming } from "../settings.ts";

/** Where the packages below an import path come from. */
export type Module = LocalModule | OutsideModule;

export interface LocalModule {
  readonly path: string;
  readonly directory: string;
}

export interface OutsideModule {
  readonly path: string;
  /** The apparent name, without an at sign. */
  readonly repository: string;
  /** `import_alias` if either name of a library works, and `undefined` if nothing says. */
  readonly naming: Naming | undefined;
  /** Set for a repository of `go_deps` that `use_repo` does not list. */
  readonly isUnlisted?: boolean;
}

export function isLocal(module: Module): module is LocalModule {
  return "directory" in module;
}

/**
 * Adds each module under its path without `/vN`, unless another module has that path. The libraries
 * that Gazelle writes for a module can be imported either way.
 */
export function withUnversioned(modules: readonly Module[]): Module[] {
  const aliases = modules.flatMap((module) => {
    const path = module.path.replace(/\/v\d+$/, "");
    return isLocal(module) || path === module.path ? [] : { ...module, path };
  });
  return [...modules, ...aliases];
}

/** Indexes modules by path. Of two with one path, the earlier wins. */
export function byPath<Each extends Module>(modules: readonly Each[]): ReadonlyMap<string, Each> {
  return new Map(modules.toReversed().map((module) => [module.path, module]));
}
