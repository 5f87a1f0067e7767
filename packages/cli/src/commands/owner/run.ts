import { shortLabel } from "@deplark/bazel";
import { ownersOf } from "@deplark/engine";
import { UsageError } from "../../exit.ts";
import { printable } from "../../terminal.ts";
import { pathOfFile } from "../../workspace/find-targets.ts";
import type { WorkspaceFlags } from "../../workspace/flags.ts";
import { inspect, toJson } from "../../workspace/inspect.ts";

export function runOwner(
  flags: WorkspaceFlags & { files: readonly string[]; json?: boolean },
): Promise<number> {
  return inspect(flags, (workspace, root) => {
    const files = flags.files.map((given) => {
      const path = pathOfFile(workspace, root, given);
      const owners = ownersOf(workspace, path).map(({ label, kind, call }) => {
        return { label: shortLabel(label), kind, location: call.location };
      });
      if (owners.length > 0 || workspace.layout.isFile(path)) return { path, owners };
      throw new UsageError(`${given} is not a file`);
    });
    const unowned = files.filter(({ owners }) => owners.length === 0);
    for (const { path } of flags.json ? [] : unowned) {
      process.stderr.write(`No target holds ${printable(path)}.\n`);
    }
    // Bare labels, so that they can be handed to Bazel.
    const labels = new Set(
      files.flatMap(({ owners }) => owners.map(({ label }) => `${printable(label)}\n`)),
    );
    return {
      output: flags.json ? toJson({ files }) : [...labels].join(""),
      isFound: unowned.length === 0,
      packages: files.flatMap(({ path }) => workspace.layout.packageOf(path) ?? []),
    };
  });
}
