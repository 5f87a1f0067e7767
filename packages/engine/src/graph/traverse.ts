export type Successors<Node> = (node: Node) => Iterable<Node>;

/** A shortest path from `start` to a node that is a goal, with both ends. */
export function shortestPath<Node>(
  start: Node,
  isGoal: (node: Node) => boolean,
  successorsOf: Successors<Node>,
): Node[] | undefined {
  const before = new Map<Node, Node | undefined>([[start, undefined]]);
  for (const node of before.keys()) {
    if (isGoal(node)) {
      const path: Node[] = [];
      for (let step: Node | undefined = node; step !== undefined; step = before.get(step))
        path.push(step);
      return path.reverse();
    }
    for (const next of successorsOf(node)) if (!before.has(next)) before.set(next, node);
  }
  return undefined;
}

/**
 * Numbers the nodes that `starts` lead to, such that two have the same number exactly when each
 * leads to the other. This is Tarjan's algorithm, with a stack of its own since chains can be long.
 */
export function components<Node>(
  starts: Iterable<Node>,
  successorsOf: Successors<Node>,
): Map<Node, number> {
  const component = new Map<Node, number>();
  const order = new Map<Node, number>();
  const open: Node[] = [];
  const frames: { index: number; low: number; height: number; rest: Iterator<Node> }[] = [];

  function enter(node: Node): void {
    const index = order.size;
    order.set(node, index);
    frames.push({
      index,
      low: index,
      height: open.length,
      rest: successorsOf(node)[Symbol.iterator](),
    });
    open.push(node);
  }

  for (const start of starts) {
    if (!order.has(start)) enter(start);
    for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
      const step = frame.rest.next();
      if (!step.done) {
        const index = order.get(step.value);
        if (index === undefined) enter(step.value);
        else if (!component.has(step.value)) frame.low = Math.min(frame.low, index);
        continue;
      }
      frames.pop();
      if (frame.low === frame.index) {
        for (const node of open.splice(frame.height)) component.set(node, frame.index);
      }
      const parent = frames.at(-1);
      if (parent) parent.low = Math.min(parent.low, frame.low);
    }
  }
  return component;
}
