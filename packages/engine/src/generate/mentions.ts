import { childPath, type Label, shortLabel, type Target } from "@deplark/bazel";
import { stringsAnywhere } from "../workspace/attributes.ts";
import type { Workspace } from "../workspace/workspace.ts";

/** A label that some part of the workspace relies on. */
export interface Mention {
  readonly label: Label;
  /** The target or the file that mentions the label, for use in a message. */
  readonly by: string;
  readonly target?: Target;
}

/** Files that can hold labels which appear in no target's attributes. */
const UNEVALUATED = /\.bzl$|^(?:(?:.+\.)?MODULE\.bazel|WORKSPACE(?:\.bazel|\.bzlmod)?)$|\.bazelrc$/;
const ABSOLUTE_LABEL = /(?<=["'\s=])(?:@@?[\w.+~-]*)?\/\/[^"'\s)]+/g;

/** Finds every string in a target's attributes that parses as a label, including those in dicts. */
export function labelsAnywhere({ layout }: Workspace, target: Target): Label[] {
  return Object.entries(target.attributes)
    .flatMap(([name, value]) => (name === "name" ? [] : stringsAnywhere(value)))
    .flatMap((text) => layout.parseLabel(text, target.package) ?? []);
}

/** Every mention in the workspace. It evaluates every package. */
export function findMentions(workspace: Workspace): Mention[] {
  const { layout } = workspace;
  const inText = (path: string): Mention[] => {
    const text = workspace.buildText(path);
    return ((text.ok && text.value.match(ABSOLUTE_LABEL)) || [])
      .flatMap((each) => layout.parseLabel(each, "") ?? [])
      .map((label) => ({ label, by: path }));
  };
  return workspace.directories().flatMap((directory) => {
    const pkg = workspace.package(directory);
    const files = [...layout.entries(directory).keys()]
      .filter((name) => UNEVALUATED.test(name))
      .map((name) => childPath(directory, name));
    return [
      ...(pkg?.targets ?? []).flatMap((target) => {
        const by = shortLabel(target.label);
        return labelsAnywhere(workspace, target).map((label) => ({ label, by, target }));
      }),
      ...[...files, ...(pkg?.broken ? [pkg.buildFile] : [])].flatMap(inText),
    ];
  });
}
