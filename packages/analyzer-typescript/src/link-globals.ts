import {
  baseName,
  childPath,
  isWithin,
  type Label,
  makeLabel,
  pathOfLabel,
  shortLabel,
  splitLabel,
} from "@deplark/bazel";
import { closure, labelsIn, type LanguageView } from "@deplark/engine";
import type { FileFinder } from "./find-file.ts";
import { DECLARATIONS, SCRIPTS } from "./imports.ts";
import { type JsonReader, leavesOf } from "./json-files.ts";

/** The attributes by which a target takes files into a package. */
const CONTENTS = ["srcs", "src", "types", "deps", "actual"];

/**
 * Says why a workspace package may have an effect on a rule that does not import it. The lock file
 * names only its directory, so this looks at its entry points, the declarations that its BUILD file
 * holds, and the targets that rules_js links by default.
 */
export function linkEffects(
  view: LanguageView,
  readJson: JsonReader,
  find: FileFinder,
): (directory: string) => string | undefined {
  function contentsOf(directory: string): Label[] {
    const names = ["pkg", baseName(directory)];
    const starts = names.map((name) => makeLabel(directory, name));
    const labels = closure(starts, (label) => {
      const target = view.target(label);
      const contents = target ? labelsIn(view.layout, target, CONTENTS) : [];
      return contents.filter((next) => isWithin(splitLabel(next).package, directory));
    });
    return [...labels];
  }

  function filesOf(label: Label): string[] {
    return view.rule(label)?.sources.map(({ path }) => path) ?? [pathOfLabel(label) ?? ""];
  }

  function mayHaveEffect(path: string): boolean {
    if (!SCRIPTS.some((ending) => path.endsWith(ending))) return false;
    // A missing file matters only if a rule generates it. Any other is compiled from a source that is read.
    if (!view.layout.isFile(path)) return view.ownersOf(path).length > 0;
    const facts = view.facts(path);
    if (!facts || facts.isAmbient) return true;
    return facts.problems?.some(({ severity }) => severity === "error") ?? false;
  }

  return view.remember((directory: string) => {
    const manifest = childPath(directory, "package.json");
    const json = view.layout.isFile(manifest) ? readJson(manifest) : {};
    if (!json) return `${manifest} could not be read`;
    if (view.package(directory)?.broken) return "its package could not be evaluated";
    const contents = contentsOf(directory);
    const unknown = contents.find((label) => view.rule(label)?.gaps.length);
    if (unknown) return `not all of what ${shortLabel(unknown)} provides is known`;

    const entries = [".", ...leavesOf([json.types, json.typings, json.main, json.exports])];
    const held = view.rulesIn(directory).flatMap(({ label }) => filesOf(label));
    const path = [
      ...entries.flatMap((entry) => find(directory, entry) ?? []),
      ...held.filter((each) => DECLARATIONS.test(each)),
      ...contents.flatMap(filesOf),
    ].find(mayHaveEffect);
    return path && `its source ${path} may have an effect without being imported`;
  });
}
