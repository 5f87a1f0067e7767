/** The given nodes and all that they lead to, nearest first. */
export function closure<Node>(
  starts: Iterable<Node>,
  successorsOf: (node: Node) => Iterable<Node>,
): Set<Node> {
  const reached = new Set(starts);
  for (const node of reached) for (const next of successorsOf(node)) reached.add(next);
  return reached;
}
