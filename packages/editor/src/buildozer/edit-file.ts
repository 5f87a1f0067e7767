import { codeOf, commentsAbove, insertStatement } from "@deplark/starlark";
import { setCommentsAbove } from "../comments.ts";
import { diagnose, wholeFile } from "../diagnose.ts";
import { Draft } from "../draft.ts";
import { keepDirectives } from "../keep-directives.ts";
import type { Site } from "../site.ts";
import type { FileContext } from "./context.ts";
import { findRules, PACKAGE, packageCall, packagePlace } from "./find-rules.ts";
import type { Request } from "./requests.ts";

/** A request, with the part of its target that names rules. */
export interface Task extends Request {
  readonly selector: string;
}

/**
 * Runs commands on one file. Returns whether any editing command ran, or `failed` if an error
 * stopped the commands.
 */
export function editFile(context: FileContext, tasks: readonly Task[]): boolean | "failed" {
  const { draft, options, diagnostics } = context;
  let isTouched = false;

  /** Runs a step and reports its error, if any. Returns whether later commands should run. */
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
      const guard = (run: () => void, site?: Site): void =>
        command.removesDirectives ? run() : keepDirectives(draft, run, site);
      if (command.scope === "file") {
        isTouched = true;
        if (!attempt(() => guard(() => command.run(context, words)), what)) return "failed";
        continue;
      }
      for (const site of sites) {
        if (site.isDeleted) continue;
        isTouched ||= command.scope === "rule";
        const step = (): void => guard(() => command.run({ ...context, site }, words), site);
        if (!attempt(step, what, site)) return "failed";
      }
      if (selector === PACKAGE) sites = sites.map((site) => settlePackage(draft, site));
    }
  }
  const declaration = packageCall(draft);
  const isEmptied = declaration?.call.arguments.length === 0 && declaration.first.call.arguments[0];
  if (isEmptied) keepDirectives(draft, () => draft.delete(declaration));
  return isTouched;
}

/**
 * The rules that a selector names. If the file has no `package()`, `__pkg__` gets a stand-in
 * outside the file, so that the file changes only if a command gives the stand-in an argument.
 */
function rulesFor(context: FileContext, selector: string): readonly Site[] {
  const { draft, options } = context;
  const sites =
    selector === PACKAGE && !packageCall(draft)
      ? new Draft(draft.path, draft.package, "package()\n").sites
      : findRules(context, selector);
  return sites.filter(({ kind }) => options.kinds.length === 0 || options.kinds.includes(kind));
}

/**
 * Moves a stand-in `package()` into the file once it has arguments. Returns the call that later
 * commands should edit.
 */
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
