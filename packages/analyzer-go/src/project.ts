import { ancestorsOf, baseName, childPath, pathFrom } from "@deplark/bazel";
import type { LanguageView, Settings } from "@deplark/engine";
import { gazelleRuleSettings } from "./gazelle-rule.ts";
import type { GoFacts } from "./imports.ts";
import { createLibraries, type Libraries } from "./libraries.ts";
import { createModFiles } from "./modules/mod-files.ts";
import type { LocalModule } from "./modules/module.ts";
import { createModules, type Modules } from "./modules/modules.ts";
import { detectNaming } from "./naming.ts";
import { createRestrictions, type Restrictions } from "./restrictions.ts";
import { BUILD_TAGS, type Naming, NAMING, PREFIX } from "./settings.ts";

/** What both resolving and generating know of the Go code in a workspace. */
export interface Project {
  readonly view: LanguageView<GoFacts>;
  readonly libraries: Libraries;
  readonly modules: Modules;
  readonly restrictions: Restrictions;
  /** The settings of a directory, after those of the workspace's `gazelle` rule. */
  settings(directory: string): Settings;
  tagsIn(directory: string): readonly string[];
  namingIn(directory: string): Naming;
  /** The import path of the package in a directory, if a `go.mod` or a setting gives one. */
  importPathOf(directory: string): string | undefined;
}

export function openProject(view: LanguageView<GoFacts>): Project {
  const files = createModFiles(view);
  const ofGazelle = view.rememberOnce(() => gazelleRuleSettings(view));
  const extended = view.remember((own: Settings): Settings => [...ofGazelle(), ...own]);
  const settings = (directory: string): Settings => extended(view.settings(directory));
  const detected = view.rememberOnce(() => detectNaming(view));

  /** The nearest `prefix` setting, `vendor` directory or `go.mod` decides. */
  const ownModuleOf = view.remember((start: string): LocalModule | undefined => {
    const prefixes = PREFIX.all(settings(start));
    for (const directory of ancestorsOf(start)) {
      const prefix = prefixes.find((each) => each.directory === directory);
      if (prefix) return prefix;
      if (baseName(directory) === "vendor") return { path: "", directory };
      const file = childPath(directory, "go.mod");
      const path = files.around(start).includes(file) ? files.read(file)?.module : undefined;
      if (path !== undefined) return { path, directory };
    }
    return undefined;
  });

  return {
    view,
    libraries: createLibraries(view),
    modules: createModules(view, files, ownModuleOf),
    restrictions: createRestrictions(view),
    settings,
    tagsIn: (directory) => BUILD_TAGS.all(settings(directory)).flat(),
    namingIn: (directory) => NAMING.get(settings(directory)) ?? detected(),
    importPathOf(directory) {
      const module = ownModuleOf(directory);
      const parts = module && [module.path, pathFrom(module.directory, directory)];
      return parts?.filter(Boolean).join("/");
    },
  };
}
