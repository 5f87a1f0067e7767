import {
  type Diagnostic,
  itemsOfAttribute,
  type Label,
  shortLabel,
  type Target,
} from "@deplark/bazel";
import { type Analyzer, labelsIn, type Workspace } from "@deplark/engine";
import { note } from "./step.ts";

/** Turns on each language that is off by default and has rules here, unless Gazelle handles it. */
export function laterLanguages(workspace: Workspace): {
  settings: string[][];
  notes: Diagnostic[];
} {
  const targets = workspace.directories().flatMap((path) => workspace.package(path)?.targets ?? []);
  const runners = targets.filter(({ kind, call }) => [kind, call.callee].includes("gazelle"));
  const settings: string[][] = [];
  const notes: Diagnostic[] = [];

  for (const analyzer of workspace.dormantAnalyzers()) {
    const { name, kinds } = analyzer;
    const hasRules = targets.some(
      ({ kind }) => Object.hasOwn(kinds, kind) && kinds[kind]?.deps.length,
    );
    if (!hasRules || isTurnedOff(workspace, name)) continue;
    const runner = runners.find((each) => handles(workspace, each, analyzer));
    if (runner) {
      const message = `${name} stays off, since ${shortLabel(runner.label)} already updates its rules`;
      notes.push(
        note(
          runner.call.location,
          message,
          `To switch to deplark, add: # deplark:enable ${name} true`,
        ),
      );
    } else {
      settings.push(["enable", name, "true"]);
    }
  }
  return { settings, notes };
}

function handles(workspace: Workspace, runner: Target, { optIn }: Analyzer): boolean {
  const [binary] = labelsIn(workspace.layout, runner, ["gazelle"]);
  const own = binary && workspace.target(binary);
  const labels: Label[] = own
    ? labelsIn(workspace.layout, own, ["languages"])
    : binary
      ? [binary]
      : [];
  if (labels.some((label) => optIn?.gazelleExtension.test(label))) return true;
  // Only Bazel knows the extensions of an outside binary, or those in Gazelle's DEFAULT_LANGUAGES.
  const isListed =
    own && itemsOfAttribute(own.attributes.languages).every(({ text }) => text !== undefined);
  return !isListed && optIn?.isGazelleDefault === true;
}

function isTurnedOff(workspace: Workspace, language: string): boolean {
  return workspace
    .settings("")
    .some(({ key, words, isShared }) => key === "enable" && words[0] === language && !isShared);
}
