import { type Label, parseLabel, splitLabel } from "@deplark/bazel";

/** The form of OBazl 3, which gives each package a repository. */
export const CURRENT = "@opam.{package}//{subpackage}/lib";

/** Where OBazl 3 keeps the libraries that come with the compiler. */
export const SDK = "@opam.ocamlsdk//{package}/lib";

/** How the versions of OBazl spell any package. Where two fit a label, the first is its form. */
const FORMS = [
  CURRENT,
  "@opam//pkg:{package}",
  "@opam_{package}//lib/{subpackage|package}",
  "@{package}//lib/{subpackage|package}",
  "@{package}//{subpackage}/lib",
  "@{package}//{subpackage}",
];

/** The forms, and further spellings for the compiler's libraries. Any of them counts when listed. */
export const SPELLINGS: readonly string[] = [
  ...FORMS,
  SDK,
  "@opam.ocamlsdk//lib/{package}",
  "@opam.ocamlsdk//{package}:{subpackage}",
  "@ocaml//{package}",
  "@ocaml//lib/{package}",
  "@ocaml//{package}:{subpackage}",
];

/** A template with `{subpackage}` splits `a.b.c` into `a` and `b/c`. Any other takes the name whole. */
export function fill(template: string, name: string): string {
  if (!template.includes("{subpackage")) return template.replaceAll("{package}", name);
  const [top = "", ...inner] = name.split(".");
  const subpackage = inner.join("/");
  const pruned = subpackage
    ? template
    : template.replace(/\{subpackage\}\/|(?<!\/)\/\{subpackage\}/g, "");
  return pruned
    .replaceAll("{package}", top)
    .replaceAll("{subpackage}", subpackage)
    .replaceAll("{subpackage|package}", subpackage || top);
}

const withoutPrefix = (repository: string): string => repository.replace(/^@+(opam[._])?/, "");

/** The form in which a label spells a top-level package, if it does. */
export function formOf(label: Label): string | undefined {
  const { repository, name } = splitLabel(label);
  const packages = [withoutPrefix(repository), name];
  return FORMS.find((form) => packages.some((each) => parseLabel(fill(form, each), "") === label));
}

/** The parts of a label that belong to its form, and not to the name of its package. */
const FILLERS = ["", "opam", "ocaml", "ocamlsdk", "pkg", "lib"];

/**
 * Whether a label is named after a module, in any form and but for case and punctuation.
 * `@opam.lwt//unix/lib` is named after `Lwt_unix`, and `//third_party:zarith` after `Zarith`.
 */
export function isNamedAfter(label: Label, module: string): boolean {
  const { repository, package: pkg, name } = splitLabel(label);
  const parts = repository === "" ? [name] : [withoutPrefix(repository), ...pkg.split("/"), name];
  const words = [...new Set(parts)].filter((part) => !FILLERS.includes(part));
  return words.join("_").replace(/[.-]/g, "_").toLowerCase() === module.toLowerCase();
}
