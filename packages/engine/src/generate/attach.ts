import { type Diagnostic, makeLabel, pathFrom, spellFile } from "@deplark/bazel";
import type { ImportSite } from "../contract/facts.ts";
import type { Rule } from "../contract/rule.ts";
import { resolveImports } from "../resolve/resolve-imports.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Homes } from "./homes.ts";
import { isFree } from "./orphans.ts";
import type { Placements } from "./placements.ts";
import type { NewEntry, Revisions } from "./revision.ts";

/** A source that got a rule in this run. */
interface Placed {
  readonly path: string;
  readonly pkg: string;
  readonly entry: NewEntry;
  readonly list: NewEntry[];
  readonly host: Rule | string;
}

/**
 * Gives the rule of each new source the files that go with it: its twin, and the data that it imports.
 * It runs once all new packages are known.
 */
export function attach(
  workspace: Workspace,
  revisions: Revisions,
  homes: Homes,
  placements: Placements,
): Diagnostic[] {
  const taken = new Set<string>();
  const refused = new Map<string, ImportSite>();

  for (const { path, pkg, entry, list, host } of placedIn(revisions, homes)) {
    const beside = (file: string): NewEntry => {
      const name = pathFrom(pkg, file);
      return { ...entry, text: spellFile(name), label: makeLabel(pkg, name), path: file };
    };
    const twin = placements.twins.get(path);
    if (twin !== undefined) {
      const [own, other] = [path, twin].map((each) => homes.of(each, pkg, pkg)?.attribute);
      const argument = other === own ? undefined : other;
      list.push({ ...beside(twin), ...(argument && { argument, branches: undefined }) });
    }

    const rule = typeof host === "string" ? homes.standIn(path) : host;
    for (const { site, resolution } of rule ? resolveImports(homes.language, rule, path) : []) {
      for (const { file, providers } of resolution.kind === "resolved" ? resolution.needs : []) {
        if (file === undefined || providers.length > 0 || taken.has(file)) continue;
        if (!homes.isData(file) || !isFree(workspace, file)) continue;
        if (revisions.packageOf(file) !== pkg || placements.closesCycle(file, host, false)) {
          refused.set(file, refused.get(file) ?? site);
          continue;
        }
        placements.put(file, host);
        taken.add(file);
        list.push({ ...beside(file), imports: [site], branches: undefined });
      }
    }
  }
  return [...refused]
    .filter(([file]) => !taken.has(file))
    .map(([file, { location }]) => ({
      severity: "warning",
      code: "unresolved",
      location,
      message: `no target owns ${file}, and it cannot join the rule of this file`,
      details: ["Give it a target of its own."],
    }));
}

/**
 * Lists the new sources with their rules. Tests come last, because a file that a library and a test
 * both import must go to the library.
 */
function placedIn(revisions: Revisions, homes: Homes): Placed[] {
  const placed: [Placed[], Placed[]] = [[], []];
  for (const { package: pkg, amendments, created } of revisions.all.values()) {
    const add = (list: NewEntry[], host: Rule | string | undefined, isTest: boolean): void => {
      for (const entry of list) {
        const { path } = entry;
        if (path === undefined || host === undefined || !homes.language.reads(path)) continue;
        placed[isTest ? 1 : 0].push({ path, pkg, entry, list, host });
      }
    };
    for (const { added, rule } of amendments.values()) add(added, rule, homes.holdsTests(rule));
    for (const { entries, isTest } of created.values()) add(entries, entries[0]?.path, isTest);
  }
  return placed.flat();
}
