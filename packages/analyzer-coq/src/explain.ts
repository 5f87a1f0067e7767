import { baseName, childPath, type Label, splitLabel } from "@deplark/bazel";
import { labelsIn, type LanguageView, nearest, type Resolution, type Rule } from "@deplark/engine";
import type { LibraryFinder } from "./find-library.ts";
import { type Name, nameOfPath, type Request } from "./names.ts";
import type { LoadPath } from "./project-files.ts";

/** Decides what a request comes to when no file of the workspace answers it. */
export function explainAbsent(
  view: LanguageView,
  finder: LibraryFinder,
  { root, tail }: Request,
  loadPaths: readonly LoadPath[],
  rule: Rule,
): Resolution {
  const name = [...root, ...tail];
  const [first = ""] = name;
  const module = name.at(-1) ?? "";
  const deps = labelsIn(view.layout, rule.target, rule.kind.deps);
  const files = finder.filesUnder(loadPaths);
  const modules = files.map(moduleOf);
  const listed = deps
    .flatMap((dep) => view.rule(dep)?.sources ?? [])
    .map(({ path }) => moduleOf(path));
  const guess = nearest(module, [...modules, ...listed]);

  // `Shop.Base.Num` and `Base.Num` point into the workspace by their start, and `Nmu` by its likeness.
  const isInside =
    name.length === 1
      ? guess !== undefined || modules.includes(module)
      : loadPaths.some(({ prefix }) => prefix.includes(first)) ||
        files.some((path) => nameOfPath(path).slice(0, -1).includes(first));
  const alternatives = deps.filter((dep) => !view.rule(dep) && isNamedAfter(dep, first));
  if (!isInside && alternatives.length > 0) {
    return { kind: "resolved", needs: [{ providers: [], alternatives }] };
  }

  const isOutside = !isInside && nearest(module, listed) === undefined;
  if (modules.includes(module)) {
    const advice = "Under -Q a library needs its full name, or From and the start of it.";
    const reason = `the load paths give ${module}.v another name`;
    return {
      kind: "unresolved",
      reason,
      advice: root.length === 0 ? advice : undefined,
      isOutside,
    };
  }
  const reason = guess && `did you mean "${[...name.slice(0, -1), guess].join(".")}"?`;
  return { kind: "unresolved", reason, isOutside, missingPath: pathOf(name, loadPaths) };
}

const moduleOf = (path: string): string => baseName(path).replace(/\.v$/, "");

/** Where the file of a full logical name would be. */
function pathOf(name: Name, loadPaths: readonly LoadPath[]): string | undefined {
  const under = loadPaths.find(({ prefix }) => prefix.every((part, index) => name[index] === part));
  return under && childPath(under.directory, `${name.slice(under.prefix.length).join("/")}.v`);
}

/** `@coq-stdpp//:base` and `@opam//pkg:rocq-stdpp` are both named after the root `stdpp`. */
function isNamedAfter(label: Label, root: string): boolean {
  const { repository, name } = splitLabel(label);
  const wordsOf = (text: string): string =>
    `_${text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "_")}_`;
  return [repository, name].some((part) => wordsOf(part).includes(wordsOf(root)));
}
