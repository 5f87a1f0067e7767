import {
  childPath,
  type Diagnostic,
  isWithin,
  makeLabel,
  pathFrom,
  pathOfLabel,
  startOf,
  walk,
} from "@deplark/bazel";
import type { Home } from "../contract/capabilities/generation.ts";
import { GENERATION_MODE } from "../settings/generate-directives.ts";
import { labelsIn } from "../workspace/attributes.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Homes } from "./homes.ts";
import { entryOf, joinNeighbours } from "./join.ts";
import type { Placements } from "./placements.ts";
import { argumentFor, type Revisions } from "./revision.ts";

/** Gives a file that nothing imports to a rule beside it, or to a new rule, in a new package if need be. */
export function place(
  workspace: Workspace,
  revisions: Revisions,
  homes: Homes,
  placements: Placements,
  path: string,
): Diagnostic[] {
  const above = revisions.packageOf(path);
  const usual = homes.directoryOf(path);
  const directory = above !== undefined && isWithin(above, usual) ? above : usual;
  const isUpdateOnly = GENERATION_MODE.get(workspace.settings(directory)) === "update_only";
  const isWhole = above === directory || isUpdateOnly;

  const inner =
    above === undefined ? undefined : homes.of(path, above, isWhole ? above : directory);
  if (above !== undefined && inner) {
    if (
      inner.onlyIfImported ||
      joinNeighbours(revisions, homes, placements, path, above, inner, isWhole)
    )
      return [];
    if (inner.isCompanion) return [];
    const held = isWhole ? undefined : heldBelow(workspace, revisions, above, directory);
    if (isWhole || held !== undefined) {
      create(workspace, revisions, homes, placements, path, above, inner);
      if (held === undefined) return [];
      const message = `its rule is in //${above}, since a BUILD file here would take ${held} from that package`;
      return [
        { severity: "note", code: "no-new-package", location: startOf(path), message, details: [] },
      ];
    }
  }
  const home = isWhole ? undefined : homes.of(path, directory, directory);
  if (home && !home.onlyIfImported)
    create(workspace, revisions, homes, placements, path, directory, home);
  return [];
}

/**
 * Finds a file below a directory that the package above still uses. A new BUILD file would take
 * that file away.
 */
export function heldBelow(
  workspace: Workspace,
  revisions: Revisions,
  pkg: string,
  directory: string,
): string | undefined {
  const { layout } = workspace;
  const { targets = [], buildFile } = workspace.package(pkg) ?? {};
  const revision = revisions.all.get(pkg);
  const planned = [
    ...[...(revision?.amendments.values() ?? [])].flatMap(({ added }) => added),
    ...[...(revision?.created.values() ?? [])].flatMap(({ entries }) => entries),
  ];
  const named = [
    ...targets.flatMap((target) => [
      ...workspace.filesHeldBy(target),
      ...(target.name.includes("/") ? [childPath(pkg, target.name)] : []),
      ...labelsIn(layout, target, Object.keys(target.attributes))
        .flatMap((label) => pathOfLabel(label) ?? [])
        .filter((path) => layout.isFile(path)),
    ]),
    ...planned.flatMap(({ path }) => path ?? []),
  ].find(
    (path) =>
      isWithin(path, directory) && layout.packageOf(path) === layout.packageOf(`${directory}/`),
  );
  if (named !== undefined || buildFile === undefined) return named;

  const prefix = makeLabel(pkg, `${pathFrom(pkg, directory)}/`);
  const mention = revisions.mentions().find(({ label, target }) => {
    const isOwn = target?.package === pkg && !layout.isFile(pathOfLabel(label) ?? "");
    return label.startsWith(prefix) && !isOwn;
  });
  if (mention) return `${pathOfLabel(mention.label)}, which ${mention.by} names,`;

  // `load` and `exports_files` name files too, and those appear in no target's attributes.
  const text = workspace.buildText(buildFile);
  return walk(layout, directory, workspace)
    .directories.flatMap((each) =>
      [...layout.entries(each).keys()].map((name) => childPath(each, name)),
    )
    .filter((path) => layout.isFile(path) && layout.packageOf(path) === pkg)
    .find(
      (path) =>
        path.endsWith(".bzl") || (text.ok && text.value.includes(`${pathFrom(pkg, path)}"`)),
    );
}

function create(
  workspace: Workspace,
  revisions: Revisions,
  homes: Homes,
  placements: Placements,
  path: string,
  pkg: string,
  home: Home,
): void {
  const { created } = revisions.of(pkg);
  const entry = entryOf(path, pkg, home, home.attribute);
  // Two files cannot share an attribute that holds one.
  const distinction = home.isSingle
    ? path.replace(/\.[^./]*$/, "")
    : JSON.stringify(home.attributes);
  let key = [home.kind, home.name, distinction].join(" ");
  for (let shared = created.get(key); shared; shared = created.get((key += "+"))) {
    const first = shared.entries[0]?.path ?? path;
    if (!home.isSingle && placements.closesCycle(path, first, true)) continue;
    placements.put(path, first);
    shared.entries.push(entry);
    return;
  }
  placements.put(path, path);
  const isTaken = (name: string): boolean =>
    workspace.layout.isFile(childPath(pkg, name)) ||
    [...created.values()].some((rule) => rule.name === name) ||
    !!workspace
      .package(pkg)
      ?.targets.some((target) => [target.name, target.call.name].includes(name));
  let name = home.name;
  for (let count = 1; isTaken(name); count++) name = `${home.name}_lib${count > 1 ? count : ""}`;
  created.set(key, { name, home, isTest: homes.isTest(path), entries: [entry] });

  const { library } = home;
  const call = library && revisions.editableCall(library.rule);
  const argument = library && call && argumentFor(call, library.rule, library.attribute);
  if (!library || !call || argument === undefined) return;
  const member = {
    argument,
    isSingle: false,
    text: `:${name}`,
    label: makeLabel(pkg, name),
    imports: [],
  };
  revisions.amend(library.rule, call).added.push(member);
}
