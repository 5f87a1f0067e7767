import { mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { attempt } from "@deplark/bazel";
import { applyPlan, hasErrors } from "@deplark/engine";
import { encode } from "@deplark/starlark";
import { EXIT } from "../../exit.ts";
import { printDiagnostics } from "../../reporters/diagnostics.ts";
import { formatPatch } from "../../reporters/patch.ts";
import { count, printable } from "../../terminal.ts";
import { locateRoot } from "../../workspace/locate-workspace.ts";
import { lookAt } from "../../workspace/open-workspace.ts";
import { validateConfiguration } from "../../workspace/validate-configuration.ts";
import { bazelTargets } from "./bazel-targets.ts";
import type { InitFlags } from "./command.ts";
import { inferredConfig } from "./inferred-config.ts";
import { packageScript } from "./package-script.ts";
import { findSource } from "./source.ts";
import type { Addition } from "./step.ts";
import { workflow } from "./workflow.ts";

export async function runInit(flags: InitFlags): Promise<number> {
  const root = locateRoot(flags.repo_root);
  const workspace = await lookAt(root, {});
  if (!validateConfiguration(workspace)) return EXIT.usage;

  const source = findSource(root);
  const steps = [
    ...packageScript(root, source),
    ...bazelTargets(root, workspace),
    ...inferredConfig(root, workspace),
    ...workflow(root, source, flags.bot ?? false),
  ];
  const files = steps.filter((step) => "path" in step);
  const diagnostics = steps.filter((step) => "severity" in step);

  if (flags["dry-run"]) {
    printDiagnostics(diagnostics);
    process.stdout.write(encode(formatPatch(files)));
    process.stderr.write(`Would write ${count(files.length, "file")}. Nothing was written.\n`);
    return hasErrors({ diagnostics }) ? EXIT.failed : EXIT.ok;
  }

  const written: Addition[] = [];
  for (const file of files) {
    // If the directory cannot be made, the write says so.
    attempt(() => mkdirSync(dirname(join(root, file.path)), { recursive: true }));
    const applied = applyPlan(root, { files: [file] });
    if (applied.written.length > 0) written.push(file);
    diagnostics.push(...applied.diagnostics);
  }
  printDiagnostics(diagnostics);
  const lines = written.map(({ path, before, gains }) => {
    return printable(`${before === null ? "Created" : "Updated"} ${path}: ${gains}`);
  });
  const isDone = diagnostics.every(({ severity }) => severity === "note");
  if (lines.length === 0) lines.push(isDone ? "All is set up already." : "Nothing changed.");
  process.stdout.write(`${lines.join("\n")}\n`);
  return hasErrors({ diagnostics }) ? EXIT.failed : EXIT.ok;
}
