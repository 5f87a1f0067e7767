import { type Label, pathOfLabel, type Target } from "@deplark/bazel";
import { labelsIn, type LanguageView } from "@deplark/engine";

/** `py_proto_library`, `python_grpc_library`, `grpc_py_library` and their like. */
export const GENERATOR = /^(?=(?:\w+_)?py(?:thon)?_)\w*(?:proto|grpc)\w*_library$/;

export const PROTO_MODULE = /_pb2(?:_grpc)?$/;

/** The modules that protoc writes. Each is given as its path without the ending. */
export interface ProtoModules {
  /** The targets that write a module. The providers are those that write the least besides it. */
  find(path: string): { providers: Label[]; alternatives: Label[] } | undefined;
  /** The modules of a target, or none if it is no generator that deplark can follow. */
  madeBy(label: Label): readonly string[];
  /** The modules that those of a target import, at any depth. */
  importedBy(label: Label): ReadonlySet<string>;
}

function stemOf(name: string): string {
  return name.replace(/\.proto(?:devel)?$/, "").replaceAll("-", "_");
}

export function protoModulesOf(view: LanguageView): ProtoModules {
  const isGenerator = (target: Target | undefined): target is Target =>
    target !== undefined && GENERATOR.test(target.kind) && !view.rule(target.label);
  const inputsOf = (target: Target): Label[] =>
    labelsIn(view.layout, target, ["srcs", "protos", "proto", "deps"]);
  const hasStubs = (target: Target): boolean =>
    target.kind.includes("grpc") || target.attributes.use_grpc_plugin === true;

  const madeBy = view.remember((label: Label): readonly string[] => {
    const target = view.target(label);
    if (!isGenerator(target)) return [];
    const names = inputsOf(target).flatMap((input) => {
      const file = pathOfLabel(input);
      if (file?.endsWith(".proto")) return [file];
      return view.schemasOf(input).flatMap(({ path, importName }) => [path, importName]);
    });
    const endings = hasStubs(target) ? ["_pb2", "_pb2_grpc"] : ["_pb2"];
    return [...new Set(names)].flatMap((name) => endings.map((ending) => stemOf(name) + ending));
  });

  const writers = view.rememberOnce(() => {
    const found = new Map<string, Target[]>();
    for (const target of view.allTargets().filter(isGenerator)) {
      for (const path of madeBy(target.label))
        found.set(path, [...(found.get(path) ?? []), target]);
    }
    return found;
  });

  return {
    madeBy,
    find(path) {
      const all = PROTO_MODULE.test(path) ? writers().get(path) : undefined;
      if (!all) return undefined;
      const sizeOf = (target: Target): number =>
        madeBy(target.label).filter((each) => each.endsWith("_pb2")).length +
        Number(hasStubs(target)) / 2;
      const least = Math.min(...all.map(sizeOf));
      const labelsOf = (targets: readonly Target[]): Label[] => targets.map(({ label }) => label);
      return {
        providers: labelsOf(all.filter((target) => sizeOf(target) === least)),
        alternatives: labelsOf(all),
      };
    },
    importedBy: view.remember((start: Label) => {
      const paths = new Set<string>();
      const labels = new Set(isGenerator(view.target(start)) ? [start] : []);
      for (const label of labels) {
        const target = view.target(label);
        for (const input of target ? inputsOf(target) : []) labels.add(input);
        for (const { imports } of view.schemasOf(label)) {
          for (const name of imports) paths.add(`${stemOf(name)}_pb2`);
        }
      }
      return paths;
    }),
  };
}
