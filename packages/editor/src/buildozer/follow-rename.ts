// Applies one rename to one file.
import { baseName, type Diagnostic, type Layout, splitLabel } from "@deplark/bazel";
import { type Expression, expressionsOf, Lines, locate, type Location } from "@deplark/starlark";
import type { Draft } from "../draft.ts";
import { isString, rewriteStrings } from "../lists.ts";
import { keepingOrder } from "../order.ts";
import { sortableSlots } from "../slot.ts";
import type { Rename } from "./context.ts";
import { rolesOf } from "./string-roles.ts";

const LOCATION = /(\$\((?:location|execpath|rootpath|rlocationpath)s?\s+)([^\s)]+)/g;
const DIRECTIVE = /^#\s*(deplark|gazelle):/;
const ABSOLUTE = /^(@|\/\/)/;
const SETTING_WORD = /(?<=[\s"])[@/:][^\s"]+/g;
const LABEL_IN_TEXT = /(?<![\w:/@.])(@@?[\w.+~-]*)?\/\/[\w./+@~-]*(:[\w./+@~=-]+)?/g;

export function warningAt(location: Location, message: string): Diagnostic {
  return { severity: "warning", code: "edit", location, message, details: [] };
}

/**
 * Rewrites a file's labels of the renamed target. Returns a warning for each string that may be
 * such a label but was left as it is.
 */
export function followInStarlark(draft: Draft, layout: Layout, rename: Rename): Diagnostic[] {
  const { file } = draft;
  const isBuildFile = layout.buildFile(draft.package) === draft.path;
  const respell = respeller(layout, layout.packageOf(draft.path) ?? "", rename);
  const roles = rolesOf(file);
  const warnings: Diagnostic[] = [];

  const follow = (text: string, node: Expression, role = roles.get(node)): string => {
    if (role === "other") return text;
    const isMarked = /^[@/:]/.test(text);
    const isLabel = role === "label" || role === "anchored" || (isMarked && role === undefined);
    // In a macro, a relative label means the package of whoever calls it.
    const isAnchored = isBuildFile || role === "anchored" || ABSOLUTE.test(text);
    if (isLabel && isAnchored && respell(text) !== text) return respell(text);

    const isMacro = !isAnchored && isLabel && draft.path.endsWith(".bzl");
    const pkg = isMacro ? splitLabel(rename.from).package : layout.packageOf(draft.path);
    const doubt =
      isAnchored || isMacro ? doubtOf(layout, text, pkg ?? "", rename, isLabel) : undefined;
    if (doubt !== undefined) warnings.push(warningAt(locate(file, node.start), doubt));
    return text;
  };
  const rewrite = (text: string, node: Expression): string => {
    const role = roles.get(node) === "anchored" ? "anchored" : "label";
    return follow(text, node).replace(LOCATION, (_, head: string, label: string) => {
      return head + follow(label, node, role);
    });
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
      .map((comment) => ({ ...comment, text: comment.text.replace(SETTING_WORD, respell) })),
  );
  return warnings;
}

/** The text of `deplark.json`, with the labels in its values renamed as those of directives are. */
export function followInConfig(text: string, layout: Layout, rename: Rename): string {
  const respell = respeller(layout, "", rename);
  return text.replace(/("(?:[^"\\\n]|\\.)*")(\s*:)?/g, (whole, value: string, colon?: string) => {
    return colon === undefined ? value.replace(SETTING_WORD, respell) : whole;
  });
}

/** A warning for each label in a file whose syntax is not known. */
export function findInText(
  path: string,
  text: string,
  layout: Layout,
  rename: Rename,
): Diagnostic[] {
  const file = { path, lines: new Lines(text) };
  return [...text.matchAll(LABEL_IN_TEXT)].flatMap(({ 0: label, index }) => {
    const doubt = doubtOf(layout, label, "", rename, true);
    return doubt === undefined ? [] : warningAt(locate(file, index), doubt);
  });
}

/** Returns a function that respells the renamed label, and leaves any other text unchanged. */
function respeller(layout: Layout, pkg: string, { from, to }: Rename): (text: string) => string {
  return (text) => {
    if (layout.parseLabel(text, pkg) !== from) return text;
    if (!ABSOLUTE.test(text)) return text.startsWith(":") ? `:${to}` : to;
    const [place = ""] = text.split(":");
    const full = place.includes("//") ? place : `${place}//`;
    return to === baseName(splitLabel(from).package) ? full : `${full}:${to}`;
  };
}

/** The warning for a string that was not rewritten, if the rename may leave it dangling. */
function doubtOf(
  layout: Layout,
  text: string,
  pkg: string,
  { from, isKnown }: Rename,
  isLabel: boolean,
): string | undefined {
  const label = layout.parseLabel(text, pkg);
  if (label === from) return `"${text}" may mean ${from}, and was left as it is`;
  if (!label || !isLabel) return undefined;
  const [own, renamed] = [splitLabel(label), splitLabel(from)];
  if (own.repository !== "" || own.package !== renamed.package || isKnown(own.name))
    return undefined;
  if (!isMadeFrom(own.name, renamed.name)) return undefined;
  return `"${text}" may be named after ${from}, and was left as it is`;
}

/** Whether a name holds another as a word, as `app_deploy.jar` and `libapp.so` hold `app`. */
function isMadeFrom(name: string, stem: string): boolean {
  const pieces = name.split(stem);
  return pieces.slice(1).some((after, index) => {
    const before = pieces.slice(0, index + 1).join(stem);
    return /(^|lib|[^a-z\d])$/i.test(before) && !/^[a-z\d]/.test(after);
  });
}
