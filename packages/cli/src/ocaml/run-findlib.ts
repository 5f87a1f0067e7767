import { OPAM_MODULE } from "@deplark/analyzer-ocaml";
import { diskTree, type Outcome } from "@deplark/bazel";
import { applyPlan, CONFIG_FILE, hasErrors, withAnalyzers, Workspace } from "@deplark/engine";
import { encode } from "@deplark/starlark";
import type { FindlibFlags } from "../commands/ocaml.ts";
import { EXIT } from "../exit.ts";
import { locateRoot } from "../locate-workspace.ts";
import { workspaceOptions } from "../open-workspace.ts";
import { printDiagnostics } from "../reporters/diagnostics.ts";
import { formatPatch } from "../reporters/patch.ts";
import { addProperty } from "../setup/json-file.ts";
import { validateConfiguration } from "../setup/run-config.ts";
import { readOriginal } from "../setup/step.ts";
import { count } from "../terminal.ts";
import { chooseEntries, type Entry } from "./choose-entries.ts";
import { findPackages } from "./findlib.ts";
import { unknownModules } from "./unknown-modules.ts";

export async function runFindlib(flags: FindlibFlags): Promise<number> {
  const root = locateRoot(flags.repo_root);
  const workspace = new Workspace(
    await workspaceOptions(diskTree(root), { set: ["ocaml_reader builtin"] }),
  );
  if (!validateConfiguration(workspace)) return EXIT.usage;

  const { packages = [] } = flags;
  const unknown =
    packages.length > 0 ? undefined : await withAnalyzers(() => unknownModules(workspace));
  const found = findPackages(new Set(unknown?.keys()), packages);
  const recorded = OPAM_MODULE.all(workspace.settings(""));
  const { entries, doubts } = chooseEntries(found, unknown ?? new Map(), recorded);
  printDiagnostics(doubts);
  if (entries.length === 0) {
    process.stdout.write("Nothing to record.\n");
    return EXIT.ok;
  }
  return record(root, entries, flags["dry-run"] === true);
}

function withEntries(text: string, entries: readonly Entry[]): Outcome<string> {
  let outcome: Outcome<string> = { ok: true, value: text };
  for (const { module, name } of entries) {
    if (outcome.ok)
      outcome = addProperty(CONFIG_FILE, outcome.value, [OPAM_MODULE.spec.key, module], name);
  }
  return outcome;
}

function record(root: string, entries: readonly Entry[], isDryRun: boolean): number {
  const before = readOriginal(root, CONFIG_FILE);
  const after = before.ok ? withEntries(before.value ?? "", entries) : before;
  if (!before.ok || !after.ok) {
    printDiagnostics(after.ok ? [] : [after.diagnostic]);
    return EXIT.failed;
  }
  const files = [{ path: CONFIG_FILE, before: before.value, after: after.value }];
  const what = `${count(entries.length, "module")} in ${CONFIG_FILE}`;
  if (isDryRun) {
    process.stdout.write(encode(formatPatch(files)));
    process.stderr.write(`Would record ${what}. Nothing was written.\n`);
    return EXIT.ok;
  }
  const applied = applyPlan(root, { files });
  printDiagnostics(applied.diagnostics);
  if (hasErrors(applied)) return EXIT.failed;
  process.stdout.write(`Recorded ${what}.\n`);
  return EXIT.ok;
}
