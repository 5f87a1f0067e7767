import { baseName, type Label, splitLabel } from "@deplark/bazel";
import { PACKAGE_LABEL, type Settings } from "@deplark/engine";
import { LANGUAGE } from "../kinds.ts";
import { LABEL_CONVENTION, LABEL_NORMALIZATION } from "../settings.ts";
import { normalize } from "./names.ts";

/** The labels that rules_python has given a package over the years, the present one first. */
export const FORMS = [
  "@{hub}//{package}",
  "@{hub}//{package}:pkg",
  "@{hub}_{package}//:pkg",
] as const;

/** The label that the settings give a package, if they say anything about labels. */
export function configuredLabel(settings: Settings, hub: string, name: string): string | undefined {
  const [template] = PACKAGE_LABEL.of(LANGUAGE, settings);
  const convention = LABEL_CONVENTION.get(settings);
  const normalization = LABEL_NORMALIZATION.get(settings);
  if ((template ?? convention ?? normalization) === undefined) return undefined;
  const named = convention?.replaceAll("$distribution_name$", name) ?? name;
  const snake = normalize(named).replace(/^_|_$/g, "");
  const kebab = snake.replaceAll("_", "-");
  const spelt = normalization === "none" ? named : normalization === "pep503" ? kebab : snake;
  return fillIn(template ?? FORMS[0], hub, spelt);
}

export function fillIn(form: string, hub: string, name: string): string {
  return form.replace("{hub}", hub).replaceAll("{package}", name);
}

/**
 * Whether a label is named after a module or one of the packages that may hold it, as
 * `@six_archive//:six`, `@absl_py//absl/flags` and `//third_party:expect_numpy_installed` are.
 */
export function isNamedAfter(label: Label, names: readonly string[]): boolean {
  const { repository, package: pkg, name } = splitLabel(label);
  const [top = ""] = pkg.split("/");
  const places =
    repository === "" ? [name] : [repository.replace(/^@+/, ""), top, baseName(pkg), name];
  const words = `_${places.map(normalize).join("_ _")}_`;
  return names.some((each) => words.includes(`_${each}_`));
}
