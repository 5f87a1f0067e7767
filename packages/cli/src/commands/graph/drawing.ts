import { type Label, shortLabel } from "@deplark/bazel";
import { Graph, type GraphEdge, type Location, type Workspace } from "@deplark/engine";

/** A part of the graph as plain data. It is the JSON format, and every other is made from it. */
export interface Drawing {
  readonly nodes: readonly DrawnNode[];
  readonly edges: readonly DrawnEdge[];
}

export interface DrawnNode {
  readonly label: string;
  /** These two are missing for a label that no BUILD file of the workspace shows. */
  readonly kind?: string;
  readonly location?: Location;
}

export interface DrawnEdge extends Omit<GraphEdge, "from" | "to"> {
  readonly from: string;
  readonly to: string;
  readonly inCycle: boolean;
  readonly breaksVisibility: boolean;
}

/** Some targets, their edges, and the targets that those lead to. */
export function draw(workspace: Workspace, labels: readonly Label[]): Drawing {
  const graph = new Graph(workspace);
  const isInCycle = graph.cycleTest(labels);
  // A cycle is shown whole, even where it leaves the pattern.
  const shown = new Set(labels);
  const edges: GraphEdge[] = [];
  const asked = new Set(labels);
  for (const label of shown) {
    for (const edge of graph.edgesFrom(label)) {
      if (isInCycle(edge)) shown.add(edge.to);
      if (isInCycle(edge) || asked.has(label)) edges.push(edge);
    }
  }
  const nodes = [...new Set([...shown, ...edges.map(({ to }) => to)])].sort().map((label) => {
    const target = workspace.target(label);
    return { label: shortLabel(label), kind: target?.kind, location: target?.call.location };
  });
  return {
    nodes,
    edges: edges.map((edge) => ({
      ...edge,
      from: shortLabel(edge.from),
      to: shortLabel(edge.to),
      inCycle: isInCycle(edge),
      breaksVisibility: graph.breaksVisibility(edge),
    })),
  };
}
