import { basename, dirname } from "node:path";
import { isHeading, type StatementPlace } from "@deplark/starlark";
import type { Draft } from "../draft.ts";
import { EditError } from "../edit-error.ts";
import { isAmong, stringsIn } from "../lists.ts";
import type { Site } from "../site.ts";
import type { FileContext } from "./context.ts";

export const PACKAGE = "__pkg__";

/** The calls that the part of a target after its colon names. */
export function findRules(context: FileContext, selector: string): readonly Site[] {
  const { sites } = context.draft;
  const named = findRule(context, selector) ?? sites.find((site) => exportsFile(site, selector));
  if (named) return [named];
  if (selector === "all" || selector === "*") return [...sites];
  if (/^%(?!\d+$)/.test(selector)) {
    return sites.filter(({ kind }) => selector === "%" || kind === selector.slice(1));
  }
  throw new EditError(`rule '${selector}' not found`);
}

/** The one call that has a name, stands on `%LINE`, or is the `package()` of `__pkg__`. */
export function findRule(context: FileContext, selector: string): Site | undefined {
  const { draft } = context;
  if (selector === PACKAGE) return packageCall(draft);
  if (/^%\d+$/.test(selector)) {
    return draft.sites.find((site) => lineOf(site, "start") === Number(selector.slice(1)));
  }
  return draft.sites.find((site) => nameOf(context, site) === selector && site.isStatement);
}

export function packageCall({ sites }: Draft): Site | undefined {
  return sites.find((site) => site.kind === "package" && site.isStatement);
}

/** Where a `package()` belongs. */
export function packagePlace({ file }: Draft): StatementPlace {
  const first = file.statements.find((statement) => !isHeading(statement));
  return first ? { before: first } : "end";
}

/**
 * A line of the call in the original file, so that earlier edits do not change what `%LINE` means.
 * Returns 0 for a call that an edit added.
 */
export function lineOf({ first, draft }: Site, part: "start" | "open" | "end"): number {
  return first.file.text === draft.original ? first.file.lines.position(first.call[part]).line : 0;
}

/**
 * The name of a call. If a file has exactly one call without a `name`, that call is named after its
 * directory, since macros often default to that name.
 */
export function nameOf({ draft, path }: FileContext, site: Site): string {
  if (site.name || site.kind === "package" || path === "-") return site.name ?? "";
  const directory = basename(dirname(path));
  const statements = draft.sites.filter(({ isStatement }) => isStatement);
  const isOnly = statements.filter(({ kind, name }) => kind && !name).length === 1;
  return isOnly && !statements.some(({ name }) => name === directory) ? directory : "";
}

function exportsFile({ kind, call }: Site, name: string): boolean {
  const files = kind === "exports_files" ? stringsIn(call.arguments[0]?.value, "plain") : [];
  return files.some(isAmong([name], ""));
}
