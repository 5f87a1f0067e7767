import { codeOf, commentsAbove, insertStatement } from "@deplark/starlark";
import { setCommentsAbove } from "../comments.ts";
import { diagnose, wholeFile } from "../diagnose.ts";
import { Draft } from "../draft.ts";
import type { Site } from "../site.ts";
import type { FileContext } from "./context.ts";
import { findRules, PACKAGE, packageCall, packagePlace } from "./find-rules.ts";
import type { Request } from "./requests.ts";

/** A request, with the part of its target that names rules. */
export interface Task extends Request {
  readonly selector: string;
}

/** Runs commands on one file. Gives whether one that edits was run, or `failed` if it gave up. */
export function editFile(context: FileContext, tasks: readonly Task[]): boolean | "failed" {
  const { draft, options, diagnostics } = context;
  let isTouched = false;

  /** Gives whether to go on. */
  function attempt(step: () => void, what: string, site?: Site): boolean {
    try {
      step();
      return true;
    } catch (error) {
      const location = site && !site.isDeleted ? site.location : wholeFile(draft.path);
      diagnostics.push(diagnose(error, location, `While running ${what}`));
      return options.keepGoing;
    }
  }

  for (const { target, selector, invocations } of tasks) {
    let sites: readonly Site[] = [];
    const all = `${invocations.map(({ text }) => `'${text}'`).join(" ")} on ${target}`.trim();
    if (!attempt(() => (sites = rulesFor(context, selector)), all)) return "failed";

    for (const { command, words, text } of invocations) {
      const what = `'${text}' on ${target}`;
      if (command.scope === "file") {
        isTouched = true;
        if (!attempt(() => command.run(context, words), what)) return "failed";
        continue;
      }
      for (const site of sites) {
        if (site.isDeleted) continue;
        isTouched ||= command.scope === "rule";
        if (!attempt(() => command.run({ ...context, site }, words), what, site)) return "failed";
      }
      if (selector === PACKAGE) sites = sites.map((site) => settlePackage(draft, site));
    }
  }
  const declaration = packageCall(draft);
  const isEmptied = declaration?.call.arguments.length === 0 && declaration.first.call.arguments[0];
  if (isEmptied) draft.delete(declaration);
  return isTouched;
}

/** A file with no `package()` gets a stand-in, so that it changes only if that is given something. */
function rulesFor(context: FileContext, selector: string): readonly Site[] {
  const { draft, options } = context;
  const sites =
    selector === PACKAGE && !packageCall(draft)
      ? new Draft(draft.path, draft.package, "package()\n").sites
      : findRules(context, selector);
  return sites.filter(({ kind }) => options.kinds.length === 0 || options.kinds.includes(kind));
}

/** Moves a stand-in that has arguments into the file. Gives the call that later commands are for. */
function settlePackage(draft: Draft, site: Site): Site {
  if (site.draft === draft || site.isDeleted) return site;
  if (site.call.arguments.length > 0) {
    draft.edit(insertStatement(draft.file, codeOf(site.file, site.call), packagePlace(draft)));
    const lines = commentsAbove(site.file, site.call).map(({ text }) => text);
    const placed = packageCall(draft);
    if (placed) setCommentsAbove(placed, lines);
  }
  return packageCall(draft) ?? site;
}
