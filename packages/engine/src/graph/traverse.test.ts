import fc from "fast-check";
import { expect, test } from "vitest";
import { components, shortestPath } from "./traverse.ts";

test("two nodes share a component exactly when each leads to the other", () => {
  const nodes = [0, 1, 2, 3, 4, 5, 6];
  const graphs = fc.array(fc.subarray(nodes, { maxLength: 3 }), { minLength: 7, maxLength: 7 });
  const property = fc.property(graphs, (graph) => {
    const next = (node: number): number[] => graph[node] ?? [];
    const leads = (a: number, b: number): boolean => !!shortestPath(a, (node) => node === b, next);
    const component = components(nodes, next);
    for (const a of nodes) {
      for (const b of nodes) {
        expect(component.get(a) === component.get(b)).toBe(leads(a, b) && leads(b, a));
      }
    }
  });
  fc.assert(property, { seed: 7, numRuns: 200 });
});

test("a chain deeper than the call stack is no trouble", () => {
  const ring = components([0], (node) => [(node + 1) % 100_000]);
  expect([ring.size, new Set(ring.values()).size]).toEqual([100_000, 1]);
});
