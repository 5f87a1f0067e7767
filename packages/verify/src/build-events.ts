/** The parts of Bazel's Build Event Protocol that tell of a failure. */
interface BuildEvent {
  readonly id?: Readonly<Record<string, { readonly label?: string } | undefined>>;
  readonly testSummary?: { readonly overallStatus?: string };
  readonly completed?: { readonly success?: boolean };
  readonly aborted?: { readonly reason?: string };
}

/** The requested targets that failed, from the text of a `--build_event_json_file`. */
export function failedTargets(events: string): string[] {
  // The last line is empty, or else it was cut short.
  const labels = events
    .split("\n")
    .slice(0, -1)
    .flatMap((line) => {
      const { id = {}, testSummary, completed, aborted }: BuildEvent = JSON.parse(line);
      const hasFailed =
        ["FAILED", "TIMEOUT"].includes(testSummary?.overallStatus ?? "") ||
        (completed !== undefined && !completed.success) ||
        aborted?.reason === "ANALYSIS_FAILURE";
      const label = (id.testSummary ?? id.targetCompleted ?? id.targetConfigured)?.label;
      return hasFailed && label !== undefined ? label.replace(/^@+(?=\/\/)/, "") : [];
    });
  return [...new Set(labels)].sort();
}
