import {
  baseName,
  childPath,
  entriesOfAttribute,
  isWithin,
  type Label,
  pathOfLabel,
  stringsOfAttribute,
  type Target,
} from "@deplark/bazel";
import { labelsIn, type LanguageView } from "@deplark/engine";

const GENERATED = /^(.*)_(?:pb|connect)\.(?:js|d\.ts)$/s;

/** The files that rules_ts's `ts_proto_library` writes for each `.proto` file. */
export function protoOutputsOf(view: LanguageView, target: Target): string[] {
  if (target.kind !== "ts_proto_library") return [];
  const { attributes } = target;
  const libraries = labelsIn(view.layout, target, ["proto"]).flatMap(
    (label) => view.target(label) ?? [],
  );
  const protos = [
    ...filesIn(view, target, "proto_srcs"),
    ...libraries.flatMap((library) => filesIn(view, library, "srcs")),
  ];
  const services = new Map(entriesOfAttribute(attributes.gen_connect_query_service_mapping));
  return protos.flatMap((path) => {
    const beside = isWithin(path, target.package)
      ? path
      : childPath(target.package, baseName(path));
    const stem = beside.replace(/\.proto$/, "");
    const suffixes = [
      "_pb",
      ...(attributes.gen_connect_es === false ? [] : ["_connect"]),
      ...stringsOfAttribute(services.get(baseName(path))).map((name) => `-${name}_connectquery`),
    ];
    return suffixes.flatMap((suffix) => [`${stem}${suffix}.js`, `${stem}${suffix}.d.ts`]);
  });
}

/**
 * Gives the `proto_library` targets from which rules_js generates a file by an aspect. The aspect
 * needs a toolchain, so this finds nothing unless some rule of the workspace already relies on it.
 */
export function protoLibraryFinder(view: LanguageView): (pkg: string, path: string) => Label[] {
  const isInUse = view.summarize(
    "proto deps",
    ({ target, kind }) =>
      labelsIn(view.layout, target, kind.deps).filter(
        (label) => view.target(label)?.kind === "proto_library",
      ),
    (labels) => labels.length > 0,
  );
  return (pkg, path) => {
    const stem = GENERATED.exec(path)?.[1];
    if (stem === undefined) return [];
    const libraries = (view.package(pkg)?.targets ?? []).filter((target) => {
      return (
        target.kind === "proto_library" && filesIn(view, target, "srcs").includes(`${stem}.proto`)
      );
    });
    return libraries.length > 0 && isInUse() ? libraries.map(({ label }) => label) : [];
  };
}

function filesIn({ layout }: LanguageView, target: Target, attribute: string): string[] {
  return labelsIn(layout, target, [attribute]).flatMap((label) => pathOfLabel(label) ?? []);
}
