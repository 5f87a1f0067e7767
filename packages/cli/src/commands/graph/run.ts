import { loadAnalyzers } from "@deplark/engine";
import { matchPattern } from "../../workspace/find-targets.ts";
import type { WorkspaceFlags } from "../../workspace/flags.ts";
import { inspect, toJson } from "../../workspace/inspect.ts";
import { formatDot, formatMermaid } from "./diagrams.ts";
import { draw } from "./drawing.ts";
import { formatPage } from "./page.ts";

const FORMATS = { json: toJson, dot: formatDot, mermaid: formatMermaid, html: formatPage };

export function runGraph(
  flags: WorkspaceFlags & { patterns?: readonly string[]; format: keyof typeof FORMATS },
): Promise<number> {
  return inspect(flags, async (workspace, root) => {
    await loadAnalyzers(workspace.analyzers());
    const patterns = flags.patterns?.length ? flags.patterns : ["//..."];
    const matches = patterns.map((pattern) => matchPattern(workspace, root, pattern));
    const drawing = draw(
      workspace,
      matches.flatMap(({ labels }) => labels),
    );
    const packages = matches.flatMap((match) => match.packages);
    return { output: FORMATS[flags.format](drawing), isFound: true, packages };
  });
}
