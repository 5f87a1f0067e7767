import { clearWinner, type LanguageView, outsideDeps, PACKAGE_LABEL } from "@deplark/engine";
import { CURRENT } from "./opam.ts";

/** How the versions of OBazl spell a package that has no dot in its name. The first match counts. */
const FORMS: readonly (readonly [label: RegExp, template: string])[] = [
  [/^@opam\.[^/]+\/\/lib:lib$/, CURRENT],
  [/^@opam\/\/pkg:/, "@opam//pkg:{package}"],
  [/^@opam_([^/]+)\/\/lib\/\1:\1$/, "@opam_{package}//lib/{subpackage|package}"],
  [/^@([^/]+)\/\/lib\/\1:\1$/, "@{package}//lib/{subpackage|package}"],
  [/^@[^/]+\/\/lib:lib$/, "@{package}//{subpackage}/lib"],
  [/^@([^/]+)\/\/:\1$/, "@{package}//{subpackage}"],
];

/** A form that does not say "opam" fits any repository by chance, until this many share it. */
const ENOUGH = 3;

/** The `package_label` setting, as its words, for the form in which deps name opam packages. */
export function inferLabel(view: LanguageView): string[][] {
  const labels = new Set(outsideDeps(view).map(({ label }) => label));
  const votes = [...labels].flatMap((label) => FORMS.find(([form]) => form.test(label))?.[1] ?? []);
  const template = clearWinner(votes);
  if (template === undefined) return [];
  const isChance =
    !template.includes("opam") && votes.filter((each) => each === template).length < ENOUGH;
  if (isChance || (template === CURRENT && namesOpamRepositories(view))) return [];
  return [[PACKAGE_LABEL.spec.key, "ocaml", template]];
}

/** Without a template, deplark adds only the `@opam.*` repositories that `MODULE.bazel` names. */
function namesOpamRepositories({ layout }: LanguageView): boolean {
  return [...layout.root.usedRepositories].some((name) => name.startsWith("opam."));
}
