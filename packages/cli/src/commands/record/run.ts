import {
  applyPlan,
  CONFIG_FILE,
  hasErrors,
  importsOfRule,
  Invalid,
  loadAnalyzers,
  type Proposal,
  type RecordCommand,
  type ResolvedImport,
  type Rule,
} from "@deplark/engine";
import { encode } from "@deplark/starlark";
import { EXIT, UsageError } from "../../exit.ts";
import { addSettings } from "../../files/add-settings.ts";
import { readOriginal } from "../../files/read-original.ts";
import { printDiagnostics } from "../../reporters/diagnostics.ts";
import { formatPatch } from "../../reporters/patch.ts";
import { count } from "../../terminal.ts";
import { locateRoot } from "../../workspace/locate-workspace.ts";
import { lookAt } from "../../workspace/open-workspace.ts";
import { validateConfiguration } from "../../workspace/validate-configuration.ts";
import type { RecordFlags } from "./command.ts";

export async function runRecord(
  languageName: string,
  command: RecordCommand,
  operands: readonly string[],
  flags: RecordFlags,
): Promise<number> {
  const root = locateRoot(flags.repo_root);
  const workspace = await lookAt(root, { set: [...command.overrides] });
  if (!validateConfiguration(workspace)) return EXIT.usage;

  const view = workspace.language(languageName);
  await loadAnalyzers([view.analyzer]);
  const importsOf = (rule: Rule): ResolvedImport[] => importsOfRule(view, rule);
  const proposal = await command.propose({ view, operands, importsOf });
  if (proposal instanceof Invalid) throw new UsageError(proposal.reason);
  printDiagnostics(proposal.diagnostics);
  if (proposal.settings.length === 0) {
    process.stdout.write("Nothing to record.\n");
    return EXIT.ok;
  }
  return record(root, proposal.settings, command.noun, flags["dry-run"] === true);
}

function record(
  root: string,
  settings: Proposal["settings"],
  noun: string,
  isDryRun: boolean,
): number {
  const before = readOriginal(root, CONFIG_FILE);
  const after = before.ok ? addSettings(before.value ?? "", settings) : before;
  if (!before.ok || !after.ok) {
    printDiagnostics(after.ok ? [] : [after.diagnostic]);
    return EXIT.failed;
  }
  const files = [{ path: CONFIG_FILE, before: before.value, after: after.value }];
  const what = `${count(settings.length, noun)} in ${CONFIG_FILE}`;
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
