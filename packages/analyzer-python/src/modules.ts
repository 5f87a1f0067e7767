import { childPath, isWithin, type Label, pathFrom } from "@deplark/bazel";
import type { LanguageView, Resolution, Rule } from "@deplark/engine";
import { carriedBy, compiledBy } from "./extensions.ts";
import type { PythonFacts } from "./imports.ts";
import { isLibrary } from "./kinds.ts";
import type { ProtoModules } from "./protos.ts";
import { ownRoots } from "./roots.ts";

/** A module of the workspace. */
export interface Module {
  readonly resolution: Resolution;
  /** Whether it is an `__init__.py`, so that further modules may lie below it. */
  readonly isPackage: boolean;
  /** Set for an `__init__.py` without code, from which only other modules can be imported. */
  readonly isEmpty?: boolean;
}

/** The modules of the workspace. A module's path has no ending: `shop/cart` for `shop/cart.py`. */
export interface Modules {
  at(path: string): Module | undefined;
  /** Whether a directory has Python sources at any depth, and so can be a namespace package. */
  holdsSources(directory: string): boolean;
  /** The paths of the modules that a rule holds. */
  heldBy(rule: Rule): readonly string[];
  /**
   * Those paths as seen from each root of the rule, which is how its users can name them. A module
   * that is no package also offers `PATH/*`, for the modules that it may make up.
   */
  offeredBy(rule: Rule): readonly string[];
}

const SOURCE = /(?:\/__init__)?\.pyi?$/;

export function modulesOf(view: LanguageView<PythonFacts>, protos: ProtoModules): Modules {
  /** The extension modules of a package. A library that carries one is a better dep than its maker. */
  const extensionsIn = view.remember((pkg: string) => {
    const found = new Map<string, { makers: Label[]; carriers: Label[] }>();
    const entryOf = (path: string) => {
      const entry = found.get(path) ?? { makers: [], carriers: [] };
      found.set(path, entry);
      return entry;
    };
    for (const target of view.package(pkg)?.targets ?? []) {
      for (const path of compiledBy(view, target)) entryOf(path).makers.push(target.label);
    }
    for (const rule of view.rulesIn(pkg).filter(isLibrary)) {
      for (const path of carriedBy(view, rule)) entryOf(path).carriers.push(rule.label);
    }
    return found;
  });

  function generatedAt(path: string): Module | undefined {
    const pkg = view.layout.packageOf(path);
    const { makers = [], carriers = [] } = (pkg !== undefined && extensionsIn(pkg).get(path)) || {};
    const providers = carriers.length > 0 ? carriers : makers;
    const need = providers.length > 0 ? { providers, alternatives: makers } : protos.find(path);
    return need && { resolution: { kind: "resolved", needs: [need] }, isPackage: false };
  }

  function sourceAt(path: string, ending: string): Module | undefined {
    const init = childPath(path, `__init__${ending}`);
    const file = [init, path + ending].find((each) => view.exists(each));
    if (file === undefined) return undefined;
    const isPackage = file === init;
    const isEmpty = isPackage && view.layout.isFile(file) && view.facts(file)?.hasCode === false;
    return { resolution: view.needFile(file), isPackage, isEmpty };
  }

  const holdsSources = view.remember((start: string): boolean => {
    const directories = [start];
    for (const directory of directories) {
      for (const [name, { kind, isLink }] of view.layout.entries(directory)) {
        if (SOURCE.test(name)) return true;
        if (kind === "directory" && !isLink && /^\w+$/.test(name)) {
          directories.push(childPath(directory, name));
        }
      }
    }
    return false;
  });

  const heldBy = view.remember((rule: Rule): readonly string[] => [
    ...rule.sources
      .filter(({ path }) => SOURCE.test(path))
      .map(({ path }) => path.replace(SOURCE, "")),
    ...carriedBy(view, rule),
  ]);

  return {
    at: view.remember((path: string) => {
      const source = sourceAt(path, ".py");
      if (source?.resolution.kind === "resolved") return source;
      // A copy of a generated module may lie on disk for editors, and a stub may describe one.
      return generatedAt(path) ?? source ?? sourceAt(path, ".pyi");
    }),
    holdsSources,
    heldBy,
    offeredBy: view.remember((rule: Rule) => {
      const paths = heldBy(rule).flatMap((path) => {
        return view.exists(childPath(path, "__init__.py")) ? path : [path, `${path}/*`];
      });
      return ownRoots(view, rule).flatMap((root) =>
        paths
          .filter((path) => path !== root && isWithin(path, root))
          .map((path) => pathFrom(root, path)),
      );
    }),
  };
}
