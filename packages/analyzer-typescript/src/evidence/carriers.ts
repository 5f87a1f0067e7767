import { ancestorsOf, childPath, isWithin, type Label, parentPath, pathFrom } from "@deplark/bazel";
import { labelsIn, type LanguageView, type Rule } from "@deplark/engine";
import type { ScriptFacts } from "../facts.ts";
import type { FileFinder } from "../find-file.ts";
import { SCRIPTS } from "../imports.ts";
import { type JsonReader, leavesOf, objectOf } from "../json-files.ts";
import { matchStar } from "../mappings.ts";
import { modulesOf } from "../module-names.ts";
import { packageNamedBy, packageNameOf } from "../package-names.ts";

/** Matches `vitest.config.mjs`, `karma.conf.js`, `.eslintrc.cjs`, `gulpfile.js` and `.storybook/main.ts`. */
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

/**
 * A rule with a `module_name` is linked as a package. Those who import the package expect it to bring
 * the dependencies that its `package.json` promises.
 */
export function asPromisedDependency(
  view: LanguageView,
  readJson: JsonReader,
  dep: Label,
  rule: Rule,
): string | undefined {
  const modules = modulesOf(rule.target);
  if (modules.length === 0) return undefined;
  const manifest = [...ancestorsOf(rule.target.package)]
    .map((directory) => childPath(directory, "package.json"))
    .find((path) => view.layout.isFile(path));
  const json = manifest === undefined ? undefined : readJson(manifest);
  if (!json || !modules.some(({ name }) => packageNameOf(name) === json.name)) return undefined;
  const target = view.target(dep);
  const names = target ? modulesOf(target).map(({ name }) => name) : [packageNamedBy(dep)];
  const promised = { ...objectOf(json.dependencies), ...objectOf(json.peerDependencies) };
  const name = names.find((each) => Object.hasOwn(promised, each));
  return name && `the package of ${manifest} depends on ${name}`;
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

/** Reduces a source and its output to one name: `src/tax/index.ts` and `./dist/tax/index.js` give `tax/index`. */
function moduleOf(path: string): string {
  return path
    .replace(/^\.\//, "")
    .replace(/^(?:src|dist|lib|build|out|esm|cjs)\//, "")
    .replace(/(?:\.d)?\.[cm]?[jt]sx?$/, "");
}
