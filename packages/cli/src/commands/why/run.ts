import { type Label, shortLabel, splitLabel } from "@deplark/bazel";
import { Graph, type GraphEdge, loadAnalyzers, type Workspace } from "@deplark/engine";
import { painterFor, printable } from "../../terminal.ts";
import { findLabels, requireMentioned } from "../../workspace/find-targets.ts";
import type { WorkspaceFlags } from "../../workspace/flags.ts";
import { inspect, toJson } from "../../workspace/inspect.ts";

const MOST_IMPORTS = 3;

export function runWhy(
  flags: WorkspaceFlags & { from: string; to: string; json?: boolean },
): Promise<number> {
  return inspect(flags, async (workspace, root) => {
    await loadAnalyzers(workspace.analyzers());
    const starts = findLabels(workspace, root, flags.from, false);
    const goals = findLabels(workspace, root, flags.to, true);
    const chain = new Graph(workspace).chain(starts, goals);
    if (!chain) for (const goal of goals) requireMentioned(workspace, goal);
    const steps = chain?.map((edge) => ({
      ...edge,
      from: shortLabel(edge.from),
      to: shortLabel(edge.to),
    }));
    const labels = [...starts, ...goals, ...(chain ?? []).map(({ to }) => to)];
    return {
      output: flags.json
        ? toJson({ chain: steps ?? null })
        : describeChain(workspace, starts, goals, chain),
      isFound: chain !== undefined,
      packages: labels
        .filter((label) => label.startsWith("//"))
        .map((label) => splitLabel(label).package),
    };
  });
}

function describeChain(
  workspace: Workspace,
  starts: readonly Label[],
  goals: readonly Label[],
  chain: readonly GraphEdge[] | undefined,
): string {
  const [from, to] = [starts, goals].map((labels) =>
    printable(labels.map((each) => shortLabel(each)).join(" or ")),
  );
  if (!chain) return `${from} does not depend on ${to}.\n`;
  if (chain.length === 0) return `${from} is ${to}.\n`;
  const paint = painterFor(process.stdout);
  const lines = chain.flatMap((edge) => [
    paint("bold", printable(`${shortLabel(edge.from)} -> ${shortLabel(edge.to)}`)),
    ...explain(workspace, edge).map((line) => `  ${printable(line)}`),
  ]);
  return `${lines.join("\n")}\n`;
}

function explain(workspace: Workspace, { from, status, imports, reason }: GraphEdge): string[] {
  const location = workspace.target(from)?.call.location;
  const listed = `${location?.file}:${location?.line} lists it`;
  if (status === "other") return [`${listed}.`];
  if (status === "unused") return [`${listed}, but nothing imports it. An update removes it.`];
  if (status === "kept") return [`${listed}, but nothing imports it. It stays because ${reason}.`];
  const more = imports.length - MOST_IMPORTS;
  return [
    ...imports
      .slice(0, MOST_IMPORTS)
      .map(({ specifier, location: { file, line } }) => `${file}:${line} imports "${specifier}"`),
    ...(more > 0 ? [`and ${more} more`] : []),
    ...(status === "missing" ? ["It is not in deps yet."] : []),
  ];
}
