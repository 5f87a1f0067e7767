import { PACKAGE_LABEL, readSourceText, type Workspace } from "@deplark/engine";
import { clearWinner, outsideDeps } from "./votes.ts";

const LANGUAGE = "ocaml";
const DEFAULT = "@opam.{package}//{subpackage}/lib";

/** How the versions of OBazl spell a package that has no dot in its name. The first match counts. */
const FORMS: readonly (readonly [label: RegExp, template: string])[] = [
  [/^@opam\.[^/]+\/\/lib:lib$/, DEFAULT],
  [/^@opam\/\/pkg:/, "@opam//pkg:{package}"],
  [/^@opam_([^/]+)\/\/lib\/\1:\1$/, "@opam_{package}//lib/{subpackage|package}"],
  [/^@([^/]+)\/\/lib\/\1:\1$/, "@{package}//lib/{subpackage|package}"],
  [/^@[^/]+\/\/lib:lib$/, "@{package}//{subpackage}/lib"],
  [/^@([^/]+)\/\/:\1$/, "@{package}//{subpackage}"],
];

/** A form that does not say "opam" fits any repository by chance, until this many share it. */
const ENOUGH = 3;

/** The `package_label` setting, as its words, for the form in which deps name opam packages. */
export function inferOpamLabel(workspace: Workspace): string[][] {
  const labels = new Set(outsideDeps(workspace, LANGUAGE).map(({ label }) => label));
  const votes = [...labels].flatMap((label) => FORMS.find(([form]) => form.test(label))?.[1] ?? []);
  const template = clearWinner(votes);
  if (template === undefined) return [];
  const isChance =
    !template.includes("opam") && votes.filter((each) => each === template).length < ENOUGH;
  if (isChance || (template === DEFAULT && namesOpamRepositories(workspace))) return [];
  return [[PACKAGE_LABEL.spec.key, LANGUAGE, template]];
}

/** Without a template, deplark adds only the `@opam.*` repositories that `MODULE.bazel` names. */
function namesOpamRepositories({ layout }: Workspace): boolean {
  const text = readSourceText(layout.tree, "MODULE.bazel");
  return text.ok && /["']opam\./.test(text.value);
}
