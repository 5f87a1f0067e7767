import type { Diagnostic, Severity } from "@deplark/bazel";
import { formatLocation, isMisconfigured, planUpdate, Workspace } from "@deplark/engine";
import { fail, repr, type Thread, type Value } from "@deplark/interpreter";
import { expectEntries, expectString } from "../expect.ts";
import type { Extensions } from "../load-extensions.ts";
import { dictOf, record, strings } from "../record.ts";
import { memoryTree } from "./memory-tree.ts";

/** So that a test which plans in an endless loop meets the step limit too. */
const STEPS_PER_PLAN = 2000;

function describe({ location, message, details }: Diagnostic): string {
  return [`${formatLocation(location)}: ${message}`, ...details].join("\n");
}

/** Plans a workspace given as a dict from path to text, with no variable or flag in effect. */
export function planRecord(extensions: Extensions, given: Value, thread: Thread): Value {
  thread.step(STEPS_PER_PLAN);
  const files = expectEntries(given, "files").map(([path, text]) => {
    return [path, thread.charge(expectString(text, `files[${repr(path)}]`))] as const;
  });
  const tree = memoryTree(new Map(files));
  const plan = planUpdate(new Workspace({ tree, ...extensions.forRun(tree) }), {});
  // The plan is then empty, which a test that expects no change would take for success.
  if (isMisconfigured(plan))
    fail(["the run stopped", ...plan.diagnostics.map(describe)].join("\n"));

  const rules = plan.files.flatMap((file) => file.rules);
  const labels = (key: "added" | "removed"): Value => {
    const changed = rules.filter((rule) => rule[key].length > 0);
    return dictOf(
      changed.map((rule) => [rule.label, rule[key]] as const),
      (entries) => strings(entries.map(({ label }) => label).sort()),
    );
  };
  const messages = (wanted: Severity): Value => {
    const chosen = plan.diagnostics.filter(({ severity }) => severity === wanted);
    return strings(
      chosen.map(({ location, message }) => `${location.file}:${location.line}: ${message}`),
    );
  };
  return record("plan", {
    added: labels("added"),
    removed: labels("removed"),
    files: dictOf(
      plan.files.map(({ path, after }) => [path, after] as const),
      (text) => text,
    ),
    errors: messages("error"),
    warnings: messages("warning"),
  });
}
