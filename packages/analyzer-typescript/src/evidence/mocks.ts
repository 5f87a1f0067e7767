import { type Label, parentPath } from "@deplark/bazel";
import type { LanguageView, Rule } from "@deplark/engine";
import type { ScriptFacts } from "../facts.ts";
import type { FileFinder } from "../find-file.ts";
import { scriptsOf } from "../scripts-of.ts";

const MOCK = /^(?:(.*)\/)?__mocks__\/(.+?)(?:\/index)?\.[cm]?[jt]sx?$/;

/**
 * Jest and Vitest replace `./db` with `./__mocks__/db`, and a package with the file of its name in
 * a `__mocks__` directory. No source imports those files.
 */
export function asMock(
  view: LanguageView<ScriptFacts>,
  find: FileFinder,
  dep: Label,
  rule: Rule,
): string | undefined {
  for (const { path: mock } of view.rule(dep)?.sources ?? []) {
    const [, directory = "", name] = MOCK.exec(mock) ?? [];
    if (name === undefined) continue;
    const original = find(directory, `./${name}`);
    for (const path of scriptsOf(rule)) {
      const mocked = view.facts(path)?.imports.find(({ specifier }) => {
        if (original !== undefined && find(parentPath(path), specifier) === original) return true;
        // An alias of tsconfig ends in the same name as the file that it leads to.
        return `/${specifier.replace(/^node:|\.[cm]?js$/g, "")}`.endsWith(`/${name}`);
      });
      if (mocked) return `${mock} may stand in for "${mocked.specifier}" of ${path}:${mocked.line}`;
    }
  }
  return undefined;
}
