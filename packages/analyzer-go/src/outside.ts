import {
  ancestorsOf,
  baseName,
  isWithin,
  type Label,
  makeLabel,
  pathFrom,
  splitLabel,
} from "@deplark/bazel";
import { labelsIn } from "@deplark/engine";
import type { OutsideModule } from "./modules/module.ts";
import { DEFAULT_LIBRARY, libraryName, repositoryName } from "./naming.ts";
import type { Project } from "./project.ts";
import { EXTERNAL_NAMING, type Naming, NAMING } from "./settings.ts";

/** Knows the labels of packages in other repositories. */
export interface Outside {
  labelOf(module: OutsideModule, importPath: string, directory: string): Label;
  /** Whether a label that someone listed stands for an import, which may be of a known module. */
  isLabelFor(label: Label, importPath: string, module: OutsideModule | undefined): boolean;
  /** Whether a label is sure to be one package of a Go module, and so provides no other import. */
  isPackage(label: Label, directory: string): boolean;
  /** Whether the workspace's own files declare the repository of a label. */
  isDeclared(label: Label): boolean;
}

/** Fewer deps than this may agree by chance. */
const LEAST_VOTES = 3;

/** A name that begins with a reversed host name, as `com_github_…` and `org_golang_…` do. */
const MODULE_REPOSITORY = /^(?:com|org|net|dev|app|tools|[a-z]{2})_[a-z\d]+_?/;

const repositoryOf = (label: Label): string => splitLabel(label).repository.replace(/^@+/, "");

/** Whether a label is named as Gazelle names the library of its package. */
function hasLibraryName(label: Label): boolean {
  const { package: pkg, name } = splitLabel(label);
  const path = `${repositoryOf(label)}/${pkg}`.replace(/\W/g, "_").replace(/_$/, "");
  const ending = `_${name.replace(/\W/g, "_").toLowerCase()}`;
  const endsWell = (text: string): boolean => `_${text.toLowerCase()}`.endsWith(ending);
  return name === DEFAULT_LIBRARY || endsWell(path) || endsWell(path.replace(/_v\d+$/, ""));
}

export function createOutside({ view, modules, settings, namingIn }: Project): Outside {
  const { root } = view.layout;

  const listed = view.rememberOnce((): readonly Label[] =>
    view
      .allRules()
      .flatMap(({ target, kind }) => labelsIn(view.layout, target, kind.deps))
      .filter((label) => label.startsWith("@")),
  );

  /** The convention that nearly all of the workspace's outside deps follow, if they agree. */
  const habit = view.rememberOnce((): Naming | undefined => {
    const labels = listed().filter(hasLibraryName);
    const older = labels.filter((label) => label.endsWith(`:${DEFAULT_LIBRARY}`)).length;
    return older >= LEAST_VOTES && older >= labels.length * 0.9 ? DEFAULT_LIBRARY : undefined;
  });

  const isDeclared = (label: Label): boolean => {
    const name = repositoryOf(label);
    return (
      root.usedRepositories.has(name) ||
      [...root.bazelDeps.values()].some(({ repository }) => repository === name) ||
      root.repositoryCalls.some(({ attributes }) => attributes.name === name)
    );
  };

  /** A repository that Gazelle does not fill may have one BUILD file at its top for all packages. */
  const hasOwnBuildFiles = view.remember((repository: string): boolean =>
    root.repositoryCalls.some(
      ({ kind, attributes }) => attributes.name === repository && !kind.endsWith("go_repository"),
    ),
  );

  function namingOf({ naming }: OutsideModule, directory: string): Naming {
    if (naming !== undefined && naming !== "import_alias") return naming;
    const configured = EXTERNAL_NAMING.get(settings(directory));
    if (naming === undefined) return configured ?? DEFAULT_LIBRARY;
    return configured ?? NAMING.get(settings(directory)) ?? habit() ?? namingIn(directory);
  }

  function isLabelFor(
    label: Label,
    importPath: string,
    module: OutsideModule | undefined,
  ): boolean {
    const { package: pkg, name } = splitLabel(label);
    const repository = repositoryOf(label);
    if (repository === module?.repository) {
      const directory = pathFrom(module.path, importPath);
      return pkg === directory || (isWithin(directory, pkg) && hasOwnBuildFiles(repository));
    }
    const isSpelt = [...ancestorsOf(importPath)].some(
      (path) => pathFrom(path, importPath) === pkg && repositoryName(path) === repository,
    );
    if (isSpelt) return true;
    // Code that another repository generates: `:any_go_proto` for `…/anypb`.
    const stem = /^(.*)_go_(?:proto|grpc)$/.exec(name)?.[1]?.replaceAll("_", "");
    const last = baseName(importPath).replaceAll("_", "");
    if (stem !== undefined)
      return [stem, `${stem}pb`].includes(last) || (pkg !== "" && importPath.endsWith(`/${pkg}`));
    // A module that comes under a name of the workspace's choosing has the same packages.
    if (module && !module.isUnlisted && module.naming !== undefined) return false;
    const isThere = module
      ? pkg === pathFrom(module.path, importPath)
      : pkg === "" || importPath.endsWith(`/${pkg}`);
    const isNamed = name === libraryName(importPath) || (pkg !== "" && name === DEFAULT_LIBRARY);
    return isThere && isNamed && !modules.hasRepository(repository, "");
  }

  return {
    isLabelFor,
    isDeclared,
    labelOf(module, importPath, directory) {
      // A repository that `use_repo` lacks may be there as a `bazel_dep`, which other rules show.
      const learnt = module.isUnlisted
        ? listed().find((label) => isDeclared(label) && isLabelFor(label, importPath, module))
        : undefined;
      const name = libraryName(importPath, namingOf(module, directory));
      return learnt ?? makeLabel(pathFrom(module.path, importPath), name, `@${module.repository}`);
    },
    isPackage(label, directory) {
      const name = repositoryOf(label);
      if (name === "" || !hasLibraryName(label)) return false;
      // `go mod tidy` may have dropped the module along with its last import.
      const isOfGoDeps =
        root.usedRepositories.has(name) &&
        !root.repositoryCalls.some(({ attributes }) => attributes.name === name);
      return (
        modules.hasRepository(name, directory) ||
        (MODULE_REPOSITORY.test(name) && root.isModuleRead && (isOfGoDeps || !isDeclared(label)))
      );
    },
  };
}
