export { Graph, type GraphEdge } from "./graph.ts";
export { ownersOf } from "./owners.ts";
