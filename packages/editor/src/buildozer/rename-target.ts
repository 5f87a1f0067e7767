import {
  baseName,
  type Diagnostic,
  type Layout,
  makeLabel,
  parseLabel,
  splitLabel,
} from "@deplark/bazel";
import {
  calleeName,
  type Expression,
  expressionsIn,
  expressionsOf,
  isKeyword,
  loadsOf,
  locate,
  type StarlarkFile,
} from "@deplark/starlark";
import type { Draft } from "../draft.ts";
import { EditError } from "../edit-error.ts";
import { isString, rewriteStrings } from "../lists.ts";
import { keepingOrder } from "../order.ts";
import { attributeSlot, sortableSlots } from "../slot.ts";
import { holdsLabels } from "./attribute-types.ts";
import type { Rename, RuleContext } from "./context.ts";
import { findRule } from "./find-rules.ts";

const LOCATION = /(\$\((?:location|execpath|rootpath|rlocationpath)s?\s+)([^\s)]+)/g;
const DIRECTIVE = /^#\s*(deplark|gazelle):/;

/** Gives the rule its new name. The labels follow once all commands have run. */
export function renameTarget(context: RuleContext, [to = ""]: string[]): void {
  const { site } = context;
  const name = attributeSlot(site, "name").read();
  if (name?.kind !== "string") throw new EditError("the name of this rule is not a plain string");
  if (name.value === to) return;
  if (!parseLabel(`:${to}`, "")) throw new EditError(`"${to}" cannot be the name of a target`);
  if (findRule(context, to)) throw new EditError(`rule '${to}' already exists`);
  context.renames.push({ from: makeLabel(site.package, name.value), to });
  rewriteStrings(site, [name], () => to);
}

/** Points the labels of a file at a new name. Gives a warning for each that may or may not be one. */
export function followRename(draft: Draft, layout: Layout, { from, to }: Rename): Diagnostic[] {
  const { file } = draft;
  const isBuildFile = layout.buildFile(draft.package) === draft.path;
  const pkg = layout.packageOf(draft.path) ?? "";
  const roles = rolesOf(file);
  const warnings: Diagnostic[] = [];

  const respell = (text: string): string => {
    if (layout.parseLabel(text, pkg) !== from) return text;
    if (!/^(@|\/\/)/.test(text)) return text.startsWith(":") ? `:${to}` : to;
    const [place = ""] = text.split(":");
    const full = place.includes("//") ? place : `${place}//`;
    return to === baseName(splitLabel(from).package) ? full : `${full}:${to}`;
  };
  const rewrite = (text: string, node: Expression): string => {
    const role = roles.get(node);
    // In a macro, a relative label means the package of whoever calls it.
    const isAnchored = (label: string): boolean =>
      isBuildFile || role === "anchored" || /^(@|\/\/)/.test(label);
    const expanded = text.replace(LOCATION, (whole, head: string, label: string) => {
      return isAnchored(label) ? head + respell(label) : whole;
    });
    if (role === "other" || respell(text) === text || !isAnchored(text)) return expanded;
    const isLabel = /^[@/:]/.test(text) ? role !== "part" : role === "label" || role === "anchored";
    if (isLabel) return respell(text);
    const message = `"${text}" may mean ${from}, and was left as it is`;
    const location = locate(file, node.start);
    warnings.push({ severity: "warning", code: "edit", location, message, details: [] });
    return text;
  };

  keepingOrder(
    draft.sites.flatMap((site) => sortableSlots(site)),
    () => {
      rewriteStrings(draft, [...expressionsOf(file)].filter(isString), rewrite);
    },
  );
  draft.edit(
    draft.file.comments
      .filter(({ text }) => DIRECTIVE.test(text))
      .map((comment) => ({ ...comment, text: comment.text.replace(/(?<=\s)[@/:]\S+/g, respell) })),
  );
  return warnings;
}

/**
 * What its place says of a string: that it is a `label`, one that `Label()` has `anchored` to this
 * file's package, a `part` of a longer string, or something `other`.
 */
type Role = "label" | "anchored" | "part" | "other";

function rolesOf(file: StarlarkFile): Map<Expression, Role> {
  const roles = new Map<Expression, Role>();
  const mark = (role: Role, nodes: Iterable<Expression>): void => {
    for (const node of nodes) roles.set(node, role);
  };
  // A node comes before those inside it, so the nearest place has the last word.
  for (const node of expressionsOf(file)) {
    if (node.kind === "binary") mark("part", [node.left, node.right]);
    if (node.kind === "dot") mark("part", [node.object]);
    if (node.kind !== "call") continue;
    const kind = calleeName(node);
    const values = node.arguments.map(({ value }) => value);
    if (kind === "Label") mark("anchored", values);
    else if (kind === "glob") mark("other", expressionsIn(values));
    else if (/\.(startswith|endswith|removeprefix)$/.test(kind)) mark("part", values);
    for (const { name, value } of node.arguments.filter(isKeyword)) {
      const isOther = /^(name|tags|packages)$/.test(name.name);
      if (isOther) mark("other", expressionsIn([value]));
      else if (holdsLabels(kind, name.name) || /deps$/.test(name.name)) {
        mark("label", expressionsIn([value]));
      }
    }
  }
  mark("other", expressionsIn(loadsOf(file).map(({ call }) => call)));
  return roles;
}
