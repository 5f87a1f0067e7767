import { baseName, childPath, parentPath, pathFrom, shortLabel } from "@deplark/bazel";
import { nearest, type Resolution } from "@deplark/engine";
import type { LocalModule } from "./modules/module.ts";
import type { Project } from "./project.ts";

export function directoryOf({ path, directory }: LocalModule, importPath: string): string {
  return [directory, pathFrom(path, importPath)].filter(Boolean).join("/");
}

/** Says why no rule provides a package of one of the workspace's own modules. */
export function explainLocal(
  { view, libraries }: Project,
  module: LocalModule,
  importPath: string,
): Resolution {
  const { layout } = view;
  const directory = directoryOf(module, importPath);
  const source = [...layout.entries(directory).keys()].find(
    (name) => name.endsWith(".go") && !name.endsWith("_test.go"),
  );
  if (view.package(directory)?.broken) {
    return { kind: "blocked", reason: `the package //${directory} could not be evaluated` };
  }
  if (source === undefined) {
    const siblings = [...layout.entries(parentPath(directory))]
      .filter(([name, { kind }]) => kind === "directory" && name !== baseName(directory))
      .map(([name]) => name);
    const guess = layout.entry(directory) ? undefined : nearest(baseName(directory), siblings);
    const reason = guess
      ? `did you mean "${childPath(parentPath(importPath), guess)}"?`
      : `no rule has that importpath, and ${directory || "the root"} holds no Go code`;
    // A rule of an unknown kind may generate the package.
    return { kind: "unresolved", reason, isOutside: guess === undefined };
  }
  const file = childPath(directory, source);
  const [owner] = view.ownersOf(file);
  if (!owner) {
    const found = view.needFile(file);
    if (found.kind !== "resolved") return found;
  }
  const [other] = owner ? libraries.importPathsOf(owner) : [];
  const reason =
    owner && other !== undefined && other !== importPath
      ? `${shortLabel(owner.label)} holds ${file}, but its importpath is "${other}"`
      : `no library that holds ${file} has that importpath`;
  return { kind: "unresolved", reason, isOutside: other === undefined };
}

/** Says why an import that lies in no known module has no provider. */
export function explainUnknown(isVendored: boolean): Resolution {
  return {
    kind: "unresolved",
    isOutside: true,
    ...(isVendored
      ? {
          reason: "no rule in a vendor directory has that importpath",
          advice: "Run go mod vendor, and then deplark with --generate.",
        }
      : {
          reason: "no rule has that importpath, and no required module holds it",
          advice: "If it is in another module, add that module to go.mod with go get.",
        }),
  };
}
