import { ancestorsOf, forwardedAttribute, parentPath, pathFrom, shortLabel } from "@deplark/bazel";
import { GENERATE } from "../settings/generate-directives.ts";
import type { Rules } from "./rules.ts";
import { outputsOf, writerOf } from "./sources.ts";

/** Explains why no rule of a language holds a file that a source imports. */
export function whyUnowned(
  workspace: Rules,
  file: string,
  directiveName: string,
): { reason: string; advice?: string } {
  const pkg = workspace.layout.packageOf(file);
  if (pkg !== undefined && !workspace.isReached(pkg)) {
    const link = [...ancestorsOf(pkg)].find((each) => {
      return workspace.layout.entry(each)?.isLink && !workspace.isFollowed(each);
    });
    if (link === undefined) return { reason: `${file} is in a directory that is excluded` };
    const advice = `To enter it, add to the root BUILD file: # deplark:follow ${link}`;
    return { reason: `${file} lies behind the link ${link}`, advice };
  }
  const home = pkg === undefined ? undefined : workspace.package(pkg);
  const writer = writerOf(file, home);
  if (writer) {
    return {
      reason: `${shortLabel(writer.label)} generates ${file}, but no library holds that file`,
      advice: `Add "${pathFrom(writer.package, file)}" to the sources of a library in ${writer.call.location.file}.`,
    };
  }
  // A target that forwards files, or makes other files of them, is no library under any name.
  const holder = home?.targets.find((target) => {
    if (workspace.ruleOf(target) || forwardedAttribute(target.kind)) return false;
    return outputsOf(target).length === 0 && workspace.filesHeldBy(target).has(file);
  });
  if (!holder) {
    const directory = parentPath(file);
    const advice = GENERATE.get(workspace.settings(directory))
      ? `Add the file to a target. If this run leaves out ${directory || "the root"}, one that covers it may generate a rule.`
      : "Add the file to a target, or run with --generate.";
    return { reason: `no target owns ${file}`, advice };
  }
  const { kind, label, attributes } = holder;
  const attribute = attributes.srcs == null ? "src" : "srcs";
  return {
    reason: `${file} is held only by ${shortLabel(label)}, of the unknown kind ${kind}`,
    advice: `If that is a library, say so: # deplark:kind ${directiveName} ${kind} srcs ${attribute}`,
  };
}
