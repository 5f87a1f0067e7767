import {
  childPath,
  type Layout,
  Loader,
  makeLabel,
  type Package,
  parseLabel,
  stringsOfAttribute,
} from "@deplark/bazel";
import { Draft } from "../draft.ts";
import { EditError } from "../edit-error.ts";
import { rewriteStrings } from "../lists.ts";
import type { Site } from "../site.ts";
import { attributeSlot } from "../slot.ts";
import type { RuleContext } from "./context.ts";
import { evaluate } from "./evaluate.ts";
import { findRule } from "./find-rules.ts";

/** Gives the rule its new name. The labels follow once all commands have run. */
export function renameTarget(context: RuleContext, [to = ""]: string[]): void {
  const { site, draft } = context;
  const from = site.name;
  if (from === undefined) throw new EditError("the name of this rule is not a plain string");
  if (from === to) return;
  if (!parseLabel(`:${to}`, "")) throw new EditError(`"${to}" cannot be the name of a target`);
  if (findRule(context, to)) throw new EditError(`rule '${to}' already exists`);
  const layout = context.layout();
  if (layout.buildFile(draft.package) !== draft.path) {
    throw new EditError("only a rule of a package's BUILD file has a label; use 'set name'");
  }

  const trial = new Draft(draft.path, draft.package, draft.text);
  const twin = trial.sites.find(({ offset }) => offset === site.offset);
  if (!twin) throw new Error("a copy of the file lacks the rule");
  setName(twin, to);
  const loader = new Loader(layout);
  const before = evaluate(loader, draft.path, draft.text);
  const after = evaluate(loader, draft.path, trial.text);
  if (before.broken) throw cannotEvaluate("the file", before);

  const taken = namesOf(before);
  checkFree(layout, site, to, taken);
  if (after.broken) throw cannotEvaluate("the file with that name", after);
  const changes = new Map([[from, to], ...changedNames(before, after, site.offset)]);
  for (const name of changes.values()) checkFree(layout, site, name, taken);

  const { location } = site;
  const known = new Set([...taken, ...namesOf(after), from, to]);
  const isKnown = (name: string): boolean =>
    known.has(name) || !!layout.entry(childPath(draft.package, name));
  for (const [old, name] of changes) {
    context.renames.push({ from: makeLabel(draft.package, old), to: name, location, isKnown });
  }
  setName(site, to);
}

function setName(site: Site, to: string): void {
  const name = attributeSlot(site, "name").read();
  if (name?.kind === "string") rewriteStrings(site, [name], () => to);
}

function cannotEvaluate(what: string, { diagnostics }: Package): EditError {
  const reason = diagnostics.at(-1)?.message ?? "";
  return new EditError(`cannot tell which targets there are, since ${what} fails: ${reason}`);
}

/** The names of the targets and their declared outputs: all, or those of the call at `open`. */
function namesOf({ targets }: Package, open?: number): string[] {
  return targets
    .filter(({ call }) => open === undefined || call.open === open)
    .flatMap(({ name, attributes: { out, outs } }) => {
      return [name, ...stringsOfAttribute(out), ...stringsOfAttribute(outs)];
    });
}

/** The old and the new name of each target that changes when a macro's `name` does. */
function changedNames(before: Package, after: Package, open: number): [string, string][] {
  const [old, fresh] = [namesOf(before, open), namesOf(after, open)];
  if (old.length !== fresh.length) {
    throw new EditError("with that name, this macro makes a different number of targets");
  }
  return old.flatMap((name, index): [string, string][] => {
    const to = fresh[index] ?? name;
    return to === name ? [] : [[name, to]];
  });
}

function checkFree(layout: Layout, site: Site, name: string, taken: readonly string[]): void {
  const path = childPath(site.package, name);
  if (taken.includes(name)) throw new EditError(`target '${name}' already exists`);
  if (layout.isFile(path)) throw new EditError(`a target '${name}' would hide the file ${path}`);
  const owner = layout.packageOf(path);
  if (owner !== site.package) throw new EditError(`'${name}' lies in the package //${owner}`);
}
