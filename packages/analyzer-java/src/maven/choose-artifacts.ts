import { type Label, shortLabel } from "@deplark/bazel";
import type { LanguageView, Rule } from "@deplark/engine";
import { isAndroid } from "../kinds.ts";
import { parentName } from "../names.ts";
import { resembles } from "../opaque.ts";
import { prefer } from "../rank.ts";
import { EXCLUDE_ARTIFACT } from "../settings.ts";
import type { Artifact } from "./artifacts.ts";
import { knownHoldersOf } from "./known-artifacts.ts";

const isDeclared = ({ key, repository }: Artifact): boolean => repository.declared.has(key);

const listOf = (artifacts: readonly Artifact[]): string =>
  artifacts.map(({ label }) => shortLabel(label)).join(", ");

/**
 * Narrows the artifacts that have the package of a class down to one, or says why it cannot. The
 * result has that artifact once for each repository that offers it.
 */
export function chooseArtifacts(
  view: LanguageView,
  all: readonly Artifact[],
  name: string,
  rule: Rule,
  listed: ReadonlySet<Label>,
): readonly Artifact[] | { readonly reason: string } {
  const excluded = EXCLUDE_ARTIFACT.all(view.settings(rule.target.package));
  const allowed = all.filter(({ label }) => !excluded.includes(label));
  if (allowed.length === 0) return { reason: `java_exclude_artifact rules out ${listOf(all)}` };
  const visible = allowed.filter((each) => isDeclared(each) || !each.repository.hidesOthers);
  if (visible.length === 0) {
    return { reason: `strict_visibility hides ${listOf(allowed)}. Add it to the artifacts` };
  }
  const preferences: ((artifact: Artifact) => boolean)[] = [
    ({ repository }) => !!repository.isPreferred,
    ({ repository }) => [...listed].some((label) => label.startsWith(`@${repository.name}//`)),
    // A jar with a classifier is often a shaded one, with copies of other libraries in it.
    ({ call }) => call !== undefined,
    isDeclared,
    ({ key }) => knownHoldersOf(name).includes(key),
    ({ group }) => name.startsWith(`${group}.`),
    ({ label }) => resembles(label, parentName(name)),
    (artifact) => /lite$|android/.test(artifact.name) === isAndroid(rule),
  ];
  const best = preferences.reduce<readonly Artifact[]>(prefer, visible);
  if (new Set(best.map(({ key }) => key)).size === 1) return best;
  return {
    reason: `several artifacts have its package: ${listOf(best)}. List one of them in deps`,
  };
}
