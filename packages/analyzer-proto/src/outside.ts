import { childPath, type Label, lazy, makeLabel, parentPath, splitLabel } from "@deplark/bazel";
import type { LanguageView } from "@deplark/engine";
import { knownImports } from "./known-imports.ts";

/** The targets of other repositories that a workspace can be sure of. */
export interface Outside {
  /** The label for each import that such a target provides. */
  readonly providers: ReadonlyMap<string, Label>;
  readonly labels: ReadonlySet<Label>;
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
    return { providers, labels: new Set(providers.values()) };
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

/**
 * Whether a label of another repository is in the directory that an import names, as
 * `@x//proto/a/b:all` is for `a/b/c.proto`. That is a weaker sign than `spellsOut`.
 */
export function sharesDirectory(label: Label, specifier: string): boolean {
  const directory = parentPath(specifier);
  const isThere = directory !== "" && `/${splitLabel(label).package}`.endsWith(`/${directory}`);
  return isThere && !holdsOtherFile(label, specifier);
}

/** Whether a label is that of a known file beside the import, whatever its repository is called. */
export function holdsOtherFile(label: Label, specifier: string): boolean {
  const { name } = splitLabel(label);
  return knownNames().has(childPath(parentPath(specifier), name)) && !spellsOut(label, specifier);
}

const knownNames = lazy(
  (): ReadonlySet<string> =>
    new Set([...knownImports()].map(([file, { name }]) => childPath(parentPath(file), name))),
);
