import { type Attributes, stringsOfAttribute } from "@deplark/bazel";
import type { LanguageView } from "@deplark/engine";
import { DEFAULT_LIBRARY } from "../naming.ts";
import { namingIn } from "./go-deps.ts";
import type { OutsideModule } from "./module.ts";

const DIRECTIVE = /^#[ \t]*gazelle:repository[ \t]+go_repository[ \t](.*)$/gm;

/** The two modules that every WORKSPACE with Go has under these names, and without `go_repository`. */
const TOOLS: readonly OutsideModule[] = [
  {
    path: "github.com/bazelbuild/rules_go",
    repository: "io_bazel_rules_go",
    naming: DEFAULT_LIBRARY,
  },
  {
    path: "github.com/bazelbuild/bazel-gazelle",
    repository: "bazel_gazelle",
    naming: DEFAULT_LIBRARY,
  },
];

/** The modules that `go_repository` declares, by a call or by Gazelle's `repository` directive. */
export function modulesOfWorkspace(view: LanguageView): OutsideModule[] {
  const { layout } = view;
  const file = ["WORKSPACE.bazel", "WORKSPACE"].find((path) => layout.isFile(path));
  const text = (file && view.readText(file)) ?? "";
  const described = [...text.matchAll(DIRECTIVE)].map(([, words = ""]): Attributes =>
    Object.fromEntries(
      words
        .trim()
        .split(/\s+/)
        .map((word) => word.split("=")),
    ),
  );
  const called = layout.root.repositoryCalls
    .filter(({ kind }) => kind.endsWith("go_repository"))
    .map(({ attributes }) => attributes);
  const declared = [...described, ...called].flatMap((attributes): OutsideModule[] => {
    const { name: repository, importpath: path } = attributes;
    if (typeof repository !== "string" || typeof path !== "string") return [];
    const directives = [
      ...stringsOfAttribute(attributes.build_directives),
      ...stringsOfAttribute(attributes.build_naming_convention).map(
        (each) => `gazelle:go_naming_convention ${each}`,
      ),
    ];
    return [{ path, repository, naming: namingIn(directives) ?? "import_alias" }];
  });
  return file && !layout.root.bazelDeps.has("rules_go") ? [...TOOLS, ...declared] : declared;
}
