import { baseName, childPath, isWithin, pathFrom, pathOfLabel } from "@deplark/bazel";
import { GENERATION_MODE, labelsIn, type LanguageView, type Site } from "@deplark/engine";
import { IGNORE_FILES, MODE } from "../settings.ts";

/** Whether the files of a directory without a BUILD file belong to the package above it. */
function belongsAbove(view: LanguageView, directory: string): boolean {
  const pkg = view.layout.packageOf(`${directory}/`);
  if (pkg === directory) return false;
  const settings = view.settings(directory);
  const { mode, directory: project } = MODE.get(settings) ?? {};
  if (mode === "project") return project !== directory;
  if (pkg === undefined) return false;
  return (
    GENERATION_MODE.get(settings) === "update_only" ||
    view.rulesIn(pkg).some(({ sources }) => sources.some(({ path }) => isWithin(path, directory)))
  );
}

/** The sources that the rules of a directory should gain, as paths from that directory. */
export function newFilesOf(view: LanguageView, site: Site): string[] {
  const { layout } = view;
  if (belongsAbove(view, site.directory)) return [];
  const ignored = IGNORE_FILES.all(view.settings(site.directory)).flat();
  const used = (view.package(site.directory)?.targets ?? [])
    .flatMap((target) => labelsIn(layout, target, ["data", "main"]))
    .map(pathOfLabel);

  const paths: string[] = [];
  const directories = [site.directory];
  for (const directory of directories) {
    for (const [name, { kind, isLink }] of layout.entries(directory)) {
      const path = childPath(directory, name);
      if (name.startsWith(".")) continue;
      if (kind === "file" && /\.pyi?$/.test(name)) paths.push(path);
      if (kind !== "directory" || isLink || site.isExcluded(path)) continue;
      const isOpen = !layout.isIgnored(path) && !layout.isNestedWorkspace(path);
      if (isOpen && belongsAbove(view, path)) directories.push(path);
    }
  }
  return paths
    .filter((path) => !ignored.includes(baseName(path)) && !used.includes(path))
    .filter((path) => site.isNew(path) && view.needFile(path).kind === "unresolved")
    .map((path) => pathFrom(site.directory, path))
    .sort();
}
