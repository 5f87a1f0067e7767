import { isWithin, parentPath, resolvePath, stringsOfAttribute } from "@deplark/bazel";
import type { LanguageView, Rule } from "@deplark/engine";
import { isLibrary } from "./kinds.ts";
import { ROOT, SIBLING_IMPORTS } from "./settings.ts";

/** The directories that a rule puts on the module search path of every program that depends on it. */
export function declaredRoots({ target }: Rule): string[] {
  const paths = stringsOfAttribute(target.attributes.imports);
  return paths.flatMap((path) => resolvePath(target.package, path) ?? []);
}

/** The roots that a rule declares, and the `python_root` above it. */
export function ownRoots(view: LanguageView, rule: Rule): string[] {
  const configured = ROOT.get(view.settings(rule.target.package)) ?? [];
  return [...new Set([declaredRoots(rule), configured].flat())];
}

/** The directories from which a source may name modules. */
export interface Roots {
  /** Those that are sure to be searched, in order. */
  near(rule: Rule, path: string): readonly string[];
  /** Those that a program which holds the source may add. This evaluates every package. */
  far(rule: Rule, path: string): readonly string[];
}

export function rootsOf(view: LanguageView): Roots {
  const own = view.remember((rule: Rule): readonly string[] => [...ownRoots(view, rule), ""]);

  /** For each declared root, the others that some rule declares along with it. */
  const companies = view.summarize(
    "roots",
    (rule) => {
      const roots = declaredRoots(rule);
      // With `imports = ["."]` a rule finds its own neighbours, which are nothing to its deps.
      const shared = roots.filter((root) => root !== rule.target.package);
      return roots.map((root) => ({ root, shared }));
    },
    (items) => {
      const found = new Map<string, Set<string>>();
      for (const { root, shared } of items) {
        found.set(root, new Set([...(found.get(root) ?? []), ...shared]));
      }
      return [...found].map(([root, others]) => ({ root, others: [...others] }));
    },
  );

  // A binary often declares the roots for all the libraries below it, which then declare none.
  const declaredAround = view.remember((directory: string): readonly string[] => {
    const around = companies().filter(({ root }) => isWithin(directory, root));
    const deepestFirst = around.sort((a, b) => b.root.length - a.root.length);
    return [...new Set(deepestFirst.flatMap(({ root, others }) => [root, ...others]))];
  });

  return {
    near(rule, path) {
      const directory = parentPath(path);
      return SIBLING_IMPORTS.get(view.settings(directory)) ? [directory, ...own(rule)] : own(rule);
    },
    far(rule, path) {
      const directory = parentPath(path);
      // Python searches the directory of the script that it runs.
      const isBesideScript = !isLibrary(rule) || !view.layout.entries(directory).has("__init__.py");
      return [...declaredAround(directory), ...(isBesideScript ? [directory] : [])];
    },
  };
}
