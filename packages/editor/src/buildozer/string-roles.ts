import {
  calleeName,
  type Expression,
  expressionsIn,
  expressionsOf,
  isKeyword,
  loadsOf,
  selectDict,
  type StarlarkFile,
} from "@deplark/starlark";
import { holdsLabels } from "./attribute-types.ts";

const TEXT_ATTRIBUTE =
  /(^|_)(args|cmd|cmd_bash|cmd_bat|cmd_ps|command|content|defines|deprecation|description|doc|env|error|flags|message|substitutions|url|urls)$|opts$/;

export function isLabelAttribute(kind: string, name: string): boolean {
  return holdsLabels(kind, name) || /deps$/.test(name);
}

/**
 * What a string is, judging by where it stands: a `label`, a label that `Label()` has `anchored` to
 * this file's package, a `part` of a longer string, free `text`, or something `other`.
 */
export type Role = "label" | "anchored" | "part" | "text" | "other";

export function rolesOf(file: StarlarkFile): Map<Expression, Role> {
  const roles = new Map<Expression, Role>();
  const mark = (role: Role, nodes: Iterable<Expression>): void => {
    for (const node of nodes) roles.set(node, role);
  };
  // Outer nodes come first, so the role that the innermost node gives a string wins.
  for (const node of expressionsOf(file)) {
    if (node.kind === "binary") mark("part", [node.left, node.right]);
    if (node.kind === "dot") mark("part", [node.object]);
    if (node.kind !== "call") continue;
    const kind = calleeName(node);
    const values = node.arguments.map(({ value }) => value);
    if (kind === "Label") mark("anchored", values);
    else if (kind === "fail" || kind === "print") mark("text", expressionsIn(values));
    else if (kind === "glob") mark("other", expressionsIn(values));
    else if (/\.(startswith|endswith|removeprefix)$/.test(kind)) mark("part", values);
    mark("label", selectDict(node)?.entries.map(({ key }) => key) ?? []);
    for (const { name, value } of node.arguments.filter(isKeyword)) {
      const isOther = /^(name|tags|packages)$/.test(name.name);
      if (isOther) mark("other", expressionsIn([value]));
      else if (isLabelAttribute(kind, name.name)) mark("label", expressionsIn([value]));
      else if (TEXT_ATTRIBUTE.test(name.name)) mark("text", expressionsIn([value]));
    }
  }
  mark("other", expressionsIn(loadsOf(file).map(({ call }) => call)));
  return roles;
}
