import { baseName, type Label, parentPath, stringsOfAttribute } from "@deplark/bazel";
import {
  labelsIn,
  type LanguageView,
  type Resolution,
  type Resolver,
  type Rule,
} from "@deplark/engine";
import { explainAbsent } from "./explain.ts";
import { libraryFinder } from "./find-library.ts";
import type { CoqFacts } from "./imports.ts";
import { loadPathsOf } from "./load-paths.ts";
import { isStandard, toName } from "./names.ts";

/** The flags of coqc that load a library or a file before the source. */
const LOADING_FLAG = /^-(require\S*|r[ie]?(from)?|lv?|load-vernac-\S+|compat-from)(\s|$)/;

export function createResolver(view: LanguageView<CoqFacts>): Resolver<CoqFacts> {
  const loadPathsIn = loadPathsOf(view);
  const finder = libraryFinder(view, loadPathsIn);

  /** Where a name fits several files, the owners of all of them are its providers. */
  function needOneOf(files: readonly string[]): Resolution {
    const resolutions = files.map((file) => view.needFile(file));
    const [first] = resolutions;
    if (first && files.length === 1) return first;
    const providers = resolutions.flatMap((each) =>
      each.kind === "resolved" ? each.needs.flatMap((need) => need.providers) : [],
    );
    if (providers.length > 0) return { kind: "resolved", needs: [{ providers }] };
    return { kind: "unresolved", reason: `no target owns ${files.join(" or ")}` };
  }

  function reasonToStay(dep: Label, { target }: Rule): string | undefined {
    const provider = view.rule(dep);
    if (provider?.sources.some(({ path }) => `/${path}`.endsWith("/Init/Prelude.v"))) {
      return "Coq loads its prelude without a Require";
    }
    if (labelsIn(view.layout, target, ["with_libs"]).includes(dep)) return "with_libs loads it";
    const { opts, extra_flags: extra } = target.attributes;
    const flag = [opts, extra].flatMap(stringsOfAttribute).find((each) => LOADING_FLAG.test(each));
    return flag && `the rule's flag ${flag} may load it`;
  }

  return {
    provides: ({ sources }) => sources.map(({ path }) => baseName(path).replace(/\.v$/, "")),

    resolve({ specifier, rootLength }, { path, rule }) {
      const loadPaths = loadPathsIn(parentPath(path));
      if (!loadPaths) return { kind: "blocked", reason: `the load paths of ${path} are unknown` };
      const name = toName(specifier);
      const request = { root: name.slice(0, rootLength), tail: name.slice(rootLength) };
      const files = finder.find(request, loadPaths, path);
      if (files.length > 0) return needOneOf(files);
      if (isStandard(request)) return { kind: "resolved", needs: [] };
      return explainAbsent(view, finder, request, loadPaths, rule);
    },

    mayRemove(dep, rule) {
      const reason = reasonToStay(dep, rule);
      return reason === undefined ? undefined : { kind: "stays", reason };
    },
  };
}
