import { pure, Unknown, type Value } from "@deplark/interpreter";
import { stringsOfAttribute } from "../attribute-value.ts";
import { type Label, splitLabel } from "../label.ts";
import type { RootFiles } from "../root-files.ts";
import { childPath } from "../paths.ts";
import { BAZEL_LIB } from "./bazel-lib.ts";
import { labelFunctionOf } from "./label-functions.ts";
import { SKYLIB } from "./skylib.ts";

const LIBRARIES = [
  { files: SKYLIB, module: /^(?:\w+_)?skylib$/, url: /\/bazel-skylib\b/ },
  { files: BAZEL_LIB, module: /^(?:aspect_)?bazel_lib$/, url: /\/bazel-lib\b/ },
];

/** The facts that tell which library a repository holds. */
export type Repositories = Pick<RootFiles, "bazelDeps" | "repositoryCalls">;

/** deplark's own implementation of a symbol that another repository's file exports, if it has one. */
export function modelOf(
  repositories: Repositories,
  file: Label,
  symbol: string,
): Value | undefined {
  const makeLabel = labelFunctionOf(file, symbol);
  if (makeLabel) {
    return pure(symbol, ({ positional: [argument, second], named }) => {
      const from = second ?? named.get("repository_name");
      const isKnown =
        typeof argument === "string" && (from === undefined || typeof from === "string");
      return isKnown ? makeLabel(argument, from) : new Unknown(symbol);
    });
  }
  const { repository, package: pkg, name } = splitLabel(file);
  const path = childPath(pkg, name);
  const library = LIBRARIES.find(({ files }) => {
    return Object.hasOwn(files, path) && Object.hasOwn(files[path] ?? {}, symbol);
  });
  if (!library) return undefined;

  // A canonical name, such as `@@bazel_skylib+`, starts with the name of the module.
  const apparent = repository.replace(/^@+|[~+].*/g, "");
  const [module] = [...repositories.bazelDeps].find(([, dep]) => dep.repository === apparent) ?? [];
  const isFetched = (): boolean =>
    repositories.repositoryCalls.some(({ attributes: { name, url, urls, remote } }) => {
      const sources = [url, urls, remote].flatMap(stringsOfAttribute);
      return name === apparent && sources.some((source) => library.url.test(source));
    });
  const holdsLibrary = library.module.test(module ?? apparent) || (!module && isFetched());
  return holdsLibrary ? library.files[path]?.[symbol] : undefined;
}
