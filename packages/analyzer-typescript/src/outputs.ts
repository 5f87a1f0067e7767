import {
  childPath,
  isWithin,
  type Label,
  pathFrom,
  resolvePath,
  stringsOfAttribute,
} from "@deplark/bazel";
import { labelsIn, type LanguageView, type Rule } from "@deplark/engine";
import { inlineTsconfigOf } from "./find-tsconfig.ts";
import { DECLARATIONS } from "./imports.ts";
import { objectOf, stringsOf } from "./json-files.ts";
import { protoLibraryFinder, protoOutputsOf } from "./proto-outputs.ts";

const COMPILED = /\.([cm]?)[jt]sx?$/;

/** Gives the targets that provide a generated file which no attribute names. */
export type MakerFinder = (path: string) => readonly Label[];

export function makerFinder(view: LanguageView): MakerFinder {
  const asProtoLibrary = protoLibraryFinder(view);

  const madeIn = view.remember((pkg: string): ReadonlyMap<string, readonly Label[]> => {
    const made = new Map<string, Label[]>();
    for (const target of view.package(pkg)?.targets ?? []) {
      const rule = view.rule(target.label);
      const paths = rule ? movedOutputsOf(rule) : protoOutputsOf(view, target);
      for (const path of new Set(paths)) made.set(path, [...(made.get(path) ?? []), target.label]);
    }
    return made;
  });

  /** Each directory in the `out_dirs` of a target, with the rules that have that target as a source. */
  const directoriesIn = view.remember((pkg: string) =>
    (view.package(pkg)?.targets ?? []).flatMap(({ label, attributes }) =>
      stringsOfAttribute(attributes.out_dirs).map((name) => ({
        directory: resolvePath(pkg, name) ?? childPath(pkg, name),
        holders: view
          .rulesIn(pkg)
          .filter(({ target, kind }) => labelsIn(view.layout, target, kind.srcs).includes(label))
          .map((rule) => rule.label),
      })),
    ),
  );

  return (path) => {
    const pkg = view.layout.packageOf(path);
    if (pkg === undefined) return [];
    return (
      madeIn(pkg).get(path) ??
      directoriesIn(pkg).find(({ directory }) => path.startsWith(`${directory}/`))?.holders ??
      asProtoLibrary(pkg, path)
    );
  };
}

/** The outputs of a rule that `root_dir`, `out_dir` or `declaration_dir` moves away from their sources. */
function movedOutputsOf({ target, sources, assets }: Rule): string[] {
  const options = objectOf(inlineTsconfigOf(target)?.compilerOptions);
  const directoryOf = (option: string, attribute: string): string | undefined => {
    const [relative] = stringsOf(options[option] ?? target.attributes[attribute]);
    return relative === undefined ? undefined : resolvePath(target.package, relative);
  };
  const root = directoryOf("rootDir", "root_dir") ?? target.package;
  const out = directoryOf("outDir", "out_dir") ?? target.package;
  const types = directoryOf("declarationDir", "declaration_dir") ?? out;
  if (out === root && types === root) return [];

  return [...sources.map(({ path }) => path), ...assets].flatMap((path) => {
    if (!isWithin(path, root) || DECLARATIONS.test(path)) return [];
    const name = pathFrom(root, path);
    const outputs = [childPath(out, name.replace(COMPILED, ".$1js"))];
    if (COMPILED.test(name)) outputs.push(childPath(types, name.replace(COMPILED, ".d.$1ts")));
    // An output that lies beside its source is found as that source.
    return outputs.filter((output) => stemOf(output) !== stemOf(path));
  });
}

function stemOf(path: string): string {
  return path.replace(/(?:\.d)?\.[cm]?[jt]sx?$/, "");
}
