import { baseName, parentPath } from "@deplark/bazel";
import type { Conventions, Home, LanguageView, Orphan, Rule } from "@deplark/engine";

/** Verilog has the same file ending. */
const VERILOG = /^[ \t]*(?:endmodule\b|`(?:define|include|timescale)\b)/m;

const isRocq = ({ kind }: Rule): boolean => kind.base === "rocq_library";

export function conventions(view: LanguageView): Conventions {
  const usesRocq = (rules: readonly Rule[]): boolean => rules.length > 0 && rules.every(isRocq);
  const isRocqWorkspace = view.rememberOnce(() => usesRocq(view.allRules()));

  /** The one library of the package, or the one that has the other files of the directory. */
  function libraryFor({ path, package: pkg }: Orphan): Rule | undefined {
    const all = view.rulesIn(pkg).filter(({ kind }) => kind.base === "coq_library");
    const hasNeighbour = ({ includes }: Rule): boolean =>
      includes
        .flatMap((label) => view.rule(label)?.sources ?? [])
        .some((source) => parentPath(source.path) === parentPath(path));
    const [library, another] = all.length > 1 ? all.filter(hasNeighbour) : all;
    return another ? undefined : library;
  }

  function homeOf(orphan: Orphan): Home | undefined {
    const text = view.readText(orphan.path);
    if (text === undefined || VERILOG.test(text)) return undefined;
    const name = baseName(orphan.path).replace(/\.v$/, "");
    const neighbours = view.rulesIn(orphan.package);
    if (neighbours.length > 0 ? usesRocq(neighbours) : isRocqWorkspace()) {
      return {
        name,
        kind: "rocq_library",
        load: "@rules_rocq_rust//rocq:defs.bzl",
        attribute: "srcs",
        fits: ({ sources }) => sources.length > 1,
      };
    }
    const library = orphan.isTest ? undefined : libraryFor(orphan);
    return {
      name,
      kind: "coq_sublibrary",
      load: "@obazl_rules_coq//coq:rules.bzl",
      attribute: "src",
      isSingle: true,
      fits: () => false,
      library: library && { rule: library, attribute: "sublibraries" },
    };
  }

  return { homeOf };
}
