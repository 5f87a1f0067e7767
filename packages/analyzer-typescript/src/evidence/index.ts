import { baseName, type Label } from "@deplark/bazel";
import {
  labelsIn,
  type LanguageView,
  type Resolution,
  type Rule,
  type RunTimeLoading,
} from "@deplark/engine";
import type { ScriptFacts, ScriptImport } from "../facts.ts";
import type { FileFinder } from "../find-file.ts";
import type { JsonReader } from "../json-files.ts";
import type { Npm } from "../npm.ts";
import type { Tsconfig } from "../tsconfig.ts";
import { asPackageContents, asPromisedDependency, asToolConfig } from "./carriers.ts";
import { closureFinder } from "./closure.ts";
import { cycleEvidence } from "./cycles.ts";
import { globalsEvidence } from "./globals.ts";
import { asNeedOfLink } from "./hand-links.ts";
import { asMock } from "./mocks.ts";
import { peerFinder } from "./peers.ts";
import { asRoute } from "./routes.ts";
import { asNeedOfSample } from "./samples.ts";
import { mentionsIn } from "./strings.ts";
import { asVariant } from "./variants.ts";
import { mentionFilter } from "./vocabulary.ts";

/** The ways in which a program gets hold of a dep without importing it. */
export function runTimeLoading(
  view: LanguageView<ScriptFacts>,
  readJson: JsonReader,
  npm: Npm,
  find: FileFinder,
  configsOf: (rule: Rule) => readonly Tsconfig[],
  resolve: (imported: ScriptImport, rule: Rule, path: string) => Resolution,
): RunTimeLoading<ScriptFacts> {
  const peersIn = peerFinder(view, readJson);
  const mayMention = mentionFilter(view, configsOf);
  const closureOf = closureFinder(view);
  const asGlobals = globalsEvidence(view, closureOf, configsOf);
  const asPartOfCycle = cycleEvidence(view, closureOf, resolve);

  function asPeer(dep: Label, { target }: Rule, used: readonly Label[]): string | undefined {
    if (view.rule(dep)) return undefined;
    const labelsOf = (name: string): readonly Label[] => {
      const { providers = [], alternatives = [] } = npm.needOf(target.package, name) ?? {};
      return [...providers, ...alternatives.filter((label) => label.endsWith(baseName(name)))];
    };
    const user = peersIn(target.package).find(({ name, peers }) => {
      return (
        peers.some((peer) => labelsOf(peer).includes(dep)) &&
        labelsOf(name).some((label) => used.includes(label))
      );
    });
    return user && `${user.source} says that it is a peer of ${user.name}`;
  }

  return {
    mentionsIn: (path, text, rule) =>
      mentionsIn(
        path,
        text,
        (name) =>
          mayMention(name, rule) || view.overrideOf(name, rule.target.package) !== undefined,
      ),
    evidenceFor: (dep, rule, { used, data }) =>
      asToolConfig(view, find, rule) ??
      asPackageContents(view, readJson, dep, rule) ??
      asPromisedDependency(view, readJson, dep, rule) ??
      asRoute(view, dep, rule) ??
      asNeedOfSample(view, readJson, dep, data) ??
      asPartOfCycle(dep, used) ??
      asMock(view, find, dep, rule) ??
      asVariant(view, dep, rule, configsOf(rule)) ??
      asPeer(dep, rule, used) ??
      asNeedOfLink(view, dep, labelsIn(view.layout, rule.target, rule.kind.deps)) ??
      asGlobals(dep, rule, used),
  };
}
