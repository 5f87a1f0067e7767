export { Graph, type GraphEdge } from "./graph.ts";
export { ownersOf } from "./owners.ts";
export { keepEdges } from "./edges.ts";
