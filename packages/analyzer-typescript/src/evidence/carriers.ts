import { childPath, isWithin, type Label, parentPath, pathFrom } from "@deplark/bazel";
import { labelsIn, type LanguageView, type Rule } from "@deplark/engine";
import type { ScriptFacts } from "../facts.ts";
import type { FileFinder } from "../find-file.ts";
import { SCRIPTS } from "../imports.ts";
import { type JsonReader, leavesOf } from "../json-files.ts";
import { matchStar } from "../mappings.ts";

/** Such as `vitest.config.mjs`, `karma.conf.js`, `.eslintrc.cjs`, `gulpfile.js` and `.storybook/main.ts`. */
const TOOL_CONFIG =
  /[._-](?:config|conf|preset)(?:\.[\w-]+)?\.[cm]?[jt]s$|(?:^|\/)(?:\.[\w-]+rc(?:\.\w+)?|(?:gulp|grunt)file\.\w+|\.storybook\/[^/]+)$/i;

/** The kinds that make an npm package of other targets. */
const PACKAGERS = ["npm_package", "pkg_npm", "npm_link_package"];

/** A tool loads the plugins that its configuration implies, from the deps of the rule that holds it. */
export function asToolConfig(
  view: LanguageView<ScriptFacts>,
  find: FileFinder,
  rule: Rule,
): string | undefined {
  const paths = rule.sources.filter(({ isOnDisk }) => isOnDisk).map(({ path }) => path);
  const configs = paths.filter((path) => TOOL_CONFIG.test(path));
  if (configs.length === 0) return undefined;
  // A file such as Angular's `app.config.ts` is ordinary code, which its neighbours import.
  const imported = paths
    .filter((path) => !configs.includes(path) && SCRIPTS.some((ending) => path.endsWith(ending)))
    .flatMap((path) =>
      (view.facts(path)?.imports ?? []).map(({ specifier }) => find(parentPath(path), specifier)),
    );
  const config = configs.find((path) => !imported.includes(path));
  return config && `${config} configures a tool, which may load it`;
}

/** Those who import a package get the files of every dep of the rule that it is made from. */
export function asPackageContents(
  view: LanguageView,
  readJson: JsonReader,
  dep: Label,
  rule: Rule,
): string | undefined {
  const directory = rule.target.package;
  const manifest = childPath(directory, "package.json");
  if (!view.layout.isFile(manifest) || !isPackaged(view, rule, manifest)) return undefined;
  const { exports, main, module, types, bin } = readJson(manifest) ?? {};
  // Without `exports`, every file of a package can be imported.
  const offered =
    exports === undefined ? ["*"] : leavesOf([exports, main, module, types, bin]).map(moduleOf);
  const provider = view.rule(dep);
  const file = [
    ...(provider?.sources.map(({ path }) => path) ?? []),
    ...(provider?.assets ?? []),
  ].find((path) => {
    if (!isWithin(path, directory)) return false;
    return offered.some(
      (pattern) => matchStar(pattern, moduleOf(pathFrom(directory, path))) !== undefined,
    );
  });
  return file && `the package of ${manifest} offers ${file}`;
}

function isPackaged(
  view: LanguageView,
  { label, target, kind, sources }: Rule,
  manifest: string,
): boolean {
  if (target.name === "pkg") return true;
  if (kind.base === "js_library" && sources.some(({ path }) => path === manifest)) return true;
  return (view.package(target.package)?.targets ?? []).some((each) => {
    return (
      PACKAGERS.includes(each.kind) &&
      labelsIn(view.layout, each, ["src", "srcs", "deps"]).includes(label)
    );
  });
}

/** What `src/tax/index.ts` and `./dist/tax/index.js` have in common. */
function moduleOf(path: string): string {
  return path
    .replace(/^\.\//, "")
    .replace(/^(?:src|dist|lib|build|out|esm|cjs)\//, "")
    .replace(/(?:\.d)?\.[cm]?[jt]sx?$/, "");
}
