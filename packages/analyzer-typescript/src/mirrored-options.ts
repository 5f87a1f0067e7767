import { posix } from "node:path";
import { isWithin, parentPath, pathFrom } from "@deplark/bazel";
import type { Completion } from "@deplark/engine";
import { optionOf, pathsOf, type Tsconfig } from "./tsconfig.ts";

/** The compiler options that rules_ts compares with attributes of `ts_project`, by attribute. */
const FLAGS = {
  allow_js: "allowJs",
  composite: "composite",
  declaration: "declaration",
  declaration_map: "declarationMap",
  emit_declaration_only: "emitDeclarationOnly",
  incremental: "incremental",
  no_emit: "noEmit",
  resolve_json_module: "resolveJsonModule",
  source_map: "sourceMap",
};
const DIRECTORIES = { declaration_dir: "declarationDir", out_dir: "outDir", root_dir: "rootDir" };

export interface Mirror {
  /** The values that attributes must have. An attribute that is left out of a call is `false`. */
  readonly attributes: ReadonlyMap<string, string | boolean>;
  /** What rules_ts refuses in the tsconfig, whatever the attributes are. */
  readonly warnings: Completion["warnings"];
}

/** Works out what rules_ts's validator requires of a `ts_project` in `pkg` with this tsconfig. */
export function mirrorOptions(config: Tsconfig, pkg: string): Mirror {
  const attributes = new Map<string, string | boolean>();
  const warnings: Completion["warnings"][number][] = [];

  function refuse(fault: string, advice: string): void {
    warnings.push({ message: `${config.path} ${fault}`, advice });
  }

  function refusePath(option: string): void {
    const advice = `Remove that option, or give //${pkg} a tsconfig.json that sets it to a path in the package.`;
    refuse(`sets ${option} to a path that a rule in //${pkg} cannot use`, advice);
  }

  for (const [attribute, option] of Object.entries(FLAGS)) {
    const value = optionOf(config, option);
    // An option that is not given may be implied by another, as `declaration` is by `composite`.
    if (typeof value === "boolean") attributes.set(attribute, value);
  }
  attributes.set("preserve_jsx", /^preserve$/i.test(String(optionOf(config, "jsx"))));

  const [buildInfo] = pathsOf(config, "tsBuildInfoFile");
  if (buildInfo !== undefined) {
    const isWritten = attributes.get("composite") || attributes.get("incremental");
    if (isWritten && !isWithin(buildInfo, pkg)) refusePath("tsBuildInfoFile");
    else attributes.set("ts_build_info_file", posix.relative(`/${pkg}`, `/${buildInfo}`));
  }

  for (const [attribute, option] of Object.entries(DIRECTORIES)) {
    if (typeof optionOf(config, option) !== "string") continue;
    const [directory] = pathsOf(config, option);
    if (directory === pkg) continue;
    // The validator reads the attribute from the tsconfig's directory, and Bazel from the package.
    if (directory !== undefined && isWithin(directory, pkg) && parentPath(config.path) === pkg) {
      attributes.set(attribute, pathFrom(pkg, directory));
    } else {
      refusePath(option);
    }
  }

  // The compiler excludes the directories that it writes to, unless `exclude` is given.
  const hasExclude = ["exclude", "outDir", "declarationDir"].some((name) => optionOf(config, name));
  if (attributes.has("root_dir") && !hasExclude) {
    refuse("sets rootDir without exclude", 'Add "exclude": [] to it.');
  }
  if (optionOf(config, "preserveSymlinks") === true) {
    refuse("sets preserveSymlinks", "Remove that option.");
  }
  const sources = ["files", "include"].flatMap((name) => pathsOf(config, name));
  if (optionOf(config, "files") && sources.length === 0) {
    refuse("includes no source", "Include the rule's sources in a tsconfig, and name that one.");
  }
  return { attributes, warnings };
}
