import {
  ancestorsOf,
  childPath,
  isWithin,
  parentPath,
  pathFrom,
  pathOfLabel,
  shortLabel,
  spellFile,
  type Target,
} from "@deplark/bazel";
import {
  type Completion,
  type Home,
  labelsIn,
  type LanguageView,
  type NewAttributes,
  type Orphan,
  type Trial,
} from "@deplark/engine";
import { inlineTsconfigOf, projectFinder, tsconfigBehind } from "./find-tsconfig.ts";
import { mirrorOptions } from "./mirrored-options.ts";
import type { Tsconfig, TsconfigReader } from "./tsconfig.ts";

/** Gives the attributes that tie a new `ts_project` to its tsconfig. */
export function projectConfigurer(
  view: LanguageView,
  reader: TsconfigReader,
): (orphan: Orphan, base: NewAttributes) => Pick<Home, "attributes" | "complete"> {
  const projectOf = projectFinder(view, reader);

  /** The label by which the rule can name a tsconfig: its `ts_config`, or else the file itself. */
  function labelOf({ path: file }: Tsconfig, { path, package: pkg }: Orphan): string | undefined {
    const holder = view.layout.packageOf(file);
    const config = view.package(holder ?? "")?.targets.find((target) => {
      const [source] = target.kind === "ts_config" ? labelsIn(view.layout, target, ["src"]) : [];
      return source !== undefined && pathOfLabel(source) === file;
    });
    if (config) return shortLabel(config.label, pkg);
    const isOwn = isWithin(file, pkg) && holder === view.layout.packageOf(path);
    return isOwn ? spellFile(pathFrom(pkg, file)) : undefined;
  }

  /** `own` is `base` with the tsconfig, which a macro that chooses the tsconfig may refuse. */
  function complete(
    orphan: Orphan,
    base: NewAttributes,
    own: NewAttributes,
    trial: Trial,
  ): Completion {
    for (const attributes of new Set([own, base])) {
      const target = projectIn(trial(attributes));
      if (!target) continue;
      const config = validatedConfigOf(target);
      const mirrored = config && mirror(config, target, attributes, trial);
      return {
        attributes: mirrored?.attributes ?? attributes,
        warnings: [...(mirrored?.warnings ?? []), ...missingTarget(orphan, target, config)],
      };
    }
    return { attributes: own, warnings: [] };
  }

  /** The file that the validator compares a target with. A dict is kept in step by `ts_project`. */
  function validatedConfigOf(target: Target): Tsconfig | undefined {
    if (inlineTsconfigOf(target) || target.attributes.validate === false) return undefined;
    if (target.attributes.tsconfig != null)
      return tsconfigBehind(view, reader, target, ["tsconfig"]);
    const usual = childPath(target.package, "tsconfig.json");
    return view.layout.isFile(usual) ? reader.read(usual) : undefined;
  }

  /** Only a `ts_config` brings a tsconfig to another package, or brings along what it extends. */
  function missingTarget(
    orphan: Orphan,
    target: Target,
    used: Tsconfig | undefined,
  ): Completion["warnings"] {
    const config = configOf(orphan);
    if (!config || target.kind !== "ts_project" || target.attributes.extends != null) return [];
    const isHeld = labelsIn(view.layout, target, ["tsconfig"]).some((label) => view.target(label));
    const isNeeded = used
      ? !isHeld && used.bases.length + used.packages.length > 0
      : target.attributes.tsconfig == null && target.attributes.validate !== false;
    const message = `it needs a ts_config target for ${(used ?? config).path}`;
    const advice =
      "Add one, with what the file extends as its deps, and name it as the rule's tsconfig.";
    return isNeeded ? [{ message, advice }] : [];
  }

  /** The tsconfig that an editor goes by: the nearest, or the one it refers to for this file. */
  function configOf({ path }: Orphan): Tsconfig | undefined {
    const file = [...ancestorsOf(parentPath(path))]
      .map((directory) => childPath(directory, "tsconfig.json"))
      .find((each) => view.layout.isFile(each));
    return file === undefined ? undefined : projectOf(reader.read(file), path);
  }

  return (orphan, base) => {
    const config = configOf(orphan);
    const tsconfig = config && labelOf(config, orphan);
    // `ts_project` takes the `tsconfig.json` of its package by default.
    const isNeeded = tsconfig !== undefined && tsconfig !== "tsconfig.json";
    const attributes = isNeeded ? { ...base, tsconfig } : base;
    return { attributes, complete: (trial) => complete(orphan, base, attributes, trial) };
  };
}

/** Adds the attributes that repeat the tsconfig's options, except those that a macro already sets. */
function mirror(config: Tsconfig, target: Target, given: NewAttributes, trial: Trial): Completion {
  const required = mirrorOptions(config, target.package);
  const warnings = [...required.warnings];
  let attributes = given;
  for (const [name, value] of required.attributes) {
    if (has(target, name, value)) continue;
    const more = { ...attributes, [name]: value };
    if (!target.call.isMacro || has(projectIn(trial(more)), name, value)) {
      attributes = more;
    } else {
      const advice = `Make ${target.call.callee} set that attribute to match, or pass it on.`;
      warnings.push({ message: `its ${name} does not match ${config.path}`, advice });
    }
  }
  return { attributes, warnings };
}

/** A macro of another repository cannot be seen into, and is taken to pass its arguments on. */
function projectIn(targets: readonly Target[]): Target | undefined {
  return targets.find(({ kind, call }) => kind === "ts_project" || !call.isMacro);
}

function has(target: Target | undefined, name: string, value: string | boolean): boolean {
  return target !== undefined && (target.attributes[name] ?? false) === value;
}
