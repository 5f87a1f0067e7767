import type { Kind, Rule } from "@deplark/engine";

export const LANGUAGE = "java";

// `runtime_deps` and `plugins` are left out: the compiler gives a source no class of theirs.
const LIBRARY: Kind = {
  srcs: ["srcs"],
  deps: ["deps"],
  exports: ["exports"],
  assets: ["resources", "classpath_resources", "resource_files", "manifest"],
  archives: [".srcjar", ".jar", ".aar"],
  hasPrivateDeps: true,
};
const PROGRAM: Kind = { ...LIBRARY, isLeaf: true };

/** Nothing is compiled from sources that deplark can read, so there are no deps to keep true. */
const madeFrom = (...srcs: string[]): Kind => ({ ...LIBRARY, srcs, deps: [] });

export const KINDS: Readonly<Record<string, Kind>> = {
  java_library: LIBRARY,
  java_export: LIBRARY,
  android_library: LIBRARY,
  java_binary: PROGRAM,
  java_plugin: PROGRAM,
  java_test: PROGRAM,
  java_junit5_test: PROGRAM,
  java_test_suite: PROGRAM,
  android_binary: PROGRAM,
  android_local_test: PROGRAM,
  java_import: madeFrom("jars"),
  aar_import: madeFrom("aar"),
  // The rules of these names in rules_proto_grpc take `protos`.
  java_proto_library: madeFrom("deps", "protos"),
  java_lite_proto_library: madeFrom("deps"),
  java_grpc_library: madeFrom("srcs", "protos"),
};

export const isProtoLibrary = ({ kind }: Rule): boolean =>
  /_(?:proto|grpc)_library$/.test(kind.base);

export const isAndroid = ({ kind }: Rule): boolean => /android|^aar_/.test(kind.base);

/** Whether a rule is the variant of a library that is meant for Android. */
export function isForAndroid(rule: Rule): boolean {
  const { kind, target } = rule;
  return isAndroid(rule) || kind.base.includes("_lite_") || target.attributes.flavor === "lite";
}

export function hasNoSources({ sources, gaps, includes }: Rule): boolean {
  return sources.length + gaps.length + includes.length === 0;
}

export function readableSources({ sources }: Rule): string[] {
  return sources
    .filter(({ path, isOnDisk }) => isOnDisk && path.endsWith(".java"))
    .map(({ path }) => path);
}
