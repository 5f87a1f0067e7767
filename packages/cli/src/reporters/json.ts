import type { Plan } from "@deplark/engine";

/** The plan for programs. Its shape is a promise, and docs/command-line.md describes it. */
export function formatJson(plan: Plan, written: boolean, patch: string | undefined): string {
  const files = plan.files.map(({ path, rules, edits }) => ({ path, rules, edits }));
  const { diagnostics, coverage, verification } = plan;
  const report = { version: 1, written, files, diagnostics, coverage, verification, patch };
  return `${JSON.stringify(report, undefined, 2)}\n`;
}
