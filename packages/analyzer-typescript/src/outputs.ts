import {
  baseName,
  childPath,
  isWithin,
  type Label,
  pathFrom,
  pathOfLabel,
  resolvePath,
  type Target,
} from "@deplark/bazel";
import { labelsIn, type LanguageView, type Rule } from "@deplark/engine";
import { inlineTsconfigOf } from "./find-tsconfig.ts";
import { DECLARATIONS } from "./imports.ts";
import { objectOf, stringsOf } from "./json-files.ts";

const COMPILED = /\.([cm]?)[jt]sx?$/;

/** Gives the targets that write a file at some other path than that of its source. */
export type MakerFinder = (path: string) => readonly Label[];

export function makerFinder(view: LanguageView): MakerFinder {
  const madeIn = view.remember((pkg: string): ReadonlyMap<string, readonly Label[]> => {
    const made = new Map<string, Label[]>();
    for (const target of view.package(pkg)?.targets ?? []) {
      const rule = view.rule(target.label);
      const paths = rule ? movedOutputsOf(rule) : protoOutputsOf(view, target);
      for (const path of new Set(paths)) made.set(path, [...(made.get(path) ?? []), target.label]);
    }
    return made;
  });
  return (path) => {
    const pkg = view.layout.packageOf(path);
    return (pkg === undefined ? undefined : madeIn(pkg).get(path)) ?? [];
  };
}

/** What `root_dir`, `out_dir` and `declaration_dir` make of the files of a rule. */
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
    // One that lies beside its source is found as that source.
    return outputs.filter((output) => stemOf(output) !== stemOf(path));
  });
}

function stemOf(path: string): string {
  return path.replace(/(?:\.d)?\.[cm]?[jt]sx?$/, "");
}

/** The files that rules_ts's `ts_proto_library` writes for each `.proto` file. */
function protoOutputsOf(view: LanguageView, target: Target): string[] {
  if (target.kind !== "ts_proto_library") return [];
  const libraries = labelsIn(view.layout, target, ["proto"]).flatMap(
    (label) => view.target(label) ?? [],
  );
  const protos = [
    ...labelsIn(view.layout, target, ["proto_srcs"]),
    ...libraries.flatMap((library) => labelsIn(view.layout, library, ["srcs"])),
  ].flatMap((label) => pathOfLabel(label) ?? []);
  const suffixes = target.attributes.gen_connect_es === false ? ["_pb"] : ["_pb", "_connect"];
  return protos.flatMap((path) => {
    const beside = isWithin(path, target.package)
      ? path
      : childPath(target.package, baseName(path));
    const stem = beside.replace(/\.proto$/, "");
    return suffixes.flatMap((suffix) => [`${stem}${suffix}.js`, `${stem}${suffix}.d.ts`]);
  });
}
