import { childPath, type Label, makeLabel, splitLabel } from "@deplark/bazel";
import type { LanguageView } from "@deplark/engine";
import { knownImports } from "./known-imports.ts";

/** The targets of other repositories that a workspace can be sure of. */
export interface Outside {
  /** The label for each import that one of them provides. */
  readonly providers: ReadonlyMap<string, Label>;
  readonly labels: ReadonlySet<Label>;
  /** False if a module file cannot be read, so that the names of repositories are unknown. */
  readonly isComplete: boolean;
}

export function outsideOf(view: LanguageView): () => Outside {
  const { layout } = view;
  return view.rememberOnce(() => {
    const modules = layout.root.isModuleRead ? layout.root.bazelDeps : undefined;
    const repositories = {
      protobuf: modules && (modules.get("protobuf")?.repository ?? "com_google_protobuf"),
      googleapis: modules?.get("googleapis")?.repository,
    };
    const providers = new Map<string, Label>();
    for (const [file, { module, package: pkg, name }] of knownImports()) {
      const repository = repositories[module];
      const label = repository && layout.parseLabel(makeLabel(pkg, name, `@${repository}`), "");
      if (label) providers.set(file, label);
    }
    return { providers, labels: new Set(providers.values()), isComplete: modules !== undefined };
  });
}

/**
 * Whether a label of another repository spells out an import, as `@x//a/b:c_proto` does
 * `a/b/c.proto`. That is reason to trust a dep that someone listed, though not to add one.
 */
export function spellsOut(label: Label, specifier: string): boolean {
  const { package: pkg, name } = splitLabel(label);
  const known = knownImports().get(specifier);
  if (known?.name === name && known.package === pkg) return true;
  return `/${childPath(pkg, name.replace(/_proto$/, ".proto"))}`.endsWith(`/${specifier}`);
}
