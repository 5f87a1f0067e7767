import { type Label, type Layout, splitLabel } from "@deplark/bazel";
import { clearWinner, type LanguageView, outsideDeps, PACKAGE_LABEL } from "@deplark/engine";
import { CURRENT, formOf } from "./spellings.ts";

/** How the rules of a workspace name opam packages, where no `package_label` is in force. */
export interface Habits {
  /** The outside labels that the rules list. */
  readonly labels: ReadonlySet<Label>;
  /** The form that most of those labels have. */
  readonly form: string | undefined;
  /** Whether the packages come from `MODULE.bazel`, so that a repository it lacks cannot exist. */
  readonly isFromModule: boolean;
}

/** A form that does not say "opam" may fit a repository by chance, until this many labels share it. */
const ENOUGH = 3;

export function habitsOf(view: LanguageView): Habits {
  const { layout } = view;
  const labels = new Set(view.allRules().flatMap((rule) => outsideDeps(view, rule)));
  const form = clearWinner([...labels].flatMap((label) => formOf(label) ?? []));
  const voters = [...labels].filter((label) => formOf(label) === form);
  if (form === undefined || (!form.includes("opam") && voters.length < ENOUGH)) {
    return { labels, form: undefined, isFromModule: layout.root.usesBzlmod };
  }
  return { labels, form, isFromModule: voters.some((label) => isDeclared(layout, label)) };
}

/** Whether `MODULE.bazel`, or a file that it includes, makes the repository of a label visible. */
export function isDeclared({ root }: Layout, label: Label): boolean {
  const name = splitLabel(label).repository.slice(1);
  return (
    root.usedRepositories.has(name) ||
    [...root.bazelDeps.values()].some(({ repository }) => repository === name)
  );
}

/** The `package_label` setting that `init` writes, as its words. */
export function inferLabel(view: LanguageView): string[][] {
  const { form, isFromModule } = habitsOf(view);
  // A template is trusted, so it would let in repositories that `MODULE.bazel` does not name.
  const isNeedless = form === undefined || (form === CURRENT && isFromModule);
  return isNeedless ? [] : [[PACKAGE_LABEL.spec.key, "ocaml", form]];
}
