import { BUILD_FILE_NAMES, type Outcome, parseStarlark, startOf } from "@deplark/bazel";
import type { Workspace } from "@deplark/engine";
import {
  appendStatement,
  applySplices,
  ensureLoad,
  expressionsOf,
  loadsOf,
  locate,
  ruleCode,
  type Splice,
  type StarlarkFile,
  stringCode,
} from "@deplark/starlark";
import { readOriginal } from "../../files/read-original.ts";
import { createOwnFile, updateOwnFile } from "./own-file.ts";
import { readTemplate, type Step, warning } from "./step.ts";

const RULES = "deplark.bzl";
const MACRO = "deplark";
const NAME = "update-deps";

/**
 * Adds `//:update-deps` and its test. The rules lie at the root, since a new package elsewhere
 * could take files away from the package that holds them now.
 */
export function bazelTargets(root: string, workspace: Workspace): Step[] {
  const path = BUILD_FILE_NAMES.find((name) => workspace.layout.isFile(name)) ?? "BUILD.bazel";
  const original = readOriginal(root, path);
  if (!original.ok) return [original.diagnostic];
  const before = original.value;
  const text = { ok: true, value: before ?? "" } as const;
  const file = parseStarlark(path, text);
  if (!file.ok) return [file.diagnostic];

  const rules = readOriginal(root, RULES);
  if (!rules.ok) return [rules.diagnostic];
  const template = readTemplate(RULES);
  const newRules =
    rules.value === null
      ? [createOwnFile(RULES, template, "the rules behind those targets")]
      : updateOwnFile(RULES, rules.value, template, "deplark init");

  const load = loadsOf(file.value).find(({ symbols }) =>
    symbols.some(({ local, exported }) => local === MACRO || exported === MACRO),
  );
  if (load) return [`:${RULES}`, `//:${RULES}`].includes(load.module.value) ? newRules : [];

  const { targets } = workspace.evaluate(path, text);
  const rival = targets.find(({ name }) => name === NAME || name === `${NAME}.check`);
  if (rival) {
    if (rival.call.callee.includes(MACRO)) return [];
    const advice = "To get deplark's targets, rename that one and run deplark init again.";
    return [
      warning(rival.call.location, `//:${rival.name} does something else, and stays`, advice),
    ];
  }
  const variable = [...expressionsOf(file.value)].find((node) => {
    return node.kind === "identifier" && node.name === MACRO;
  });
  if (variable) {
    const advice = "To get the Bazel targets, rename it and run deplark init again.";
    const message = `the name ${MACRO} means something else here, and stays`;
    return [warning(locate(file.value, variable.start), message, advice)];
  }
  if (rules.value !== null && !rules.value.includes(`def ${MACRO}(`)) {
    const advice = "To get the Bazel targets, rename the file and run deplark init again.";
    return [warning(startOf(RULES), `this file does not define ${MACRO}, and stays`, advice)];
  }

  const call = ruleCode(MACRO, [["name", stringCode(NAME)]]);
  const called = edit(file.value, appendStatement(file.value, call));
  const loaded = called.ok
    ? edit(called.value, ensureLoad(called.value, `:${RULES}`, MACRO))
    : called;
  if (!loaded.ok) return [loaded.diagnostic];
  const targetNames = `the targets //:${NAME} and //:${NAME}.check`;
  return [{ path, before, after: loaded.value.text, gains: targetNames }, ...newRules];
}

function edit(file: StarlarkFile, splices: readonly Splice[]): Outcome<StarlarkFile> {
  return parseStarlark(file.path, { ok: true, value: applySplices(file.text, splices) });
}
