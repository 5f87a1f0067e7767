/// <reference lib="dom" />
import type * as Dagre from "@dagrejs/dagre";
import type { Drawing, DrawnEdge } from "./drawing.ts";

/** Runs in the browser. Its source text goes into the page, so it can use nothing from outside. */
export function explore({ nodes, edges }: Drawing, dagre: typeof Dagre): void {
  // Beyond this, layout takes seconds and nobody can read the result.
  const MOST_EDGES = 400;
  const MOST_LISTED = 300;

  function find<Kind extends Element>(selector: string, kind: new () => Kind): Kind {
    const element = document.querySelector(selector);
    if (element instanceof kind) return element;
    throw new Error(`the page lacks ${selector}`);
  }
  const search = find("#search", HTMLInputElement);
  const problems = find("#problems", HTMLInputElement);
  const svg = find("svg", SVGSVGElement);
  const nodeOf = new Map(nodes.map((node) => [node.label, node]));
  let chosen: string | undefined;

  function shape(name: string, attributes: object, ...children: (Node | string)[]): SVGElement {
    const element = document.createElementNS("http://www.w3.org/2000/svg", name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
    element.append(...children);
    return element;
  }

  function marksOf({ status, inCycle, breaksVisibility }: DrawnEdge): string[] {
    const isStale = status === "missing" || status === "unused";
    return [isStale && status, breaksVisibility && "hidden", inCycle && "cycle"].flatMap(
      (mark) => mark || [],
    );
  }

  function describe(edge: DrawnEdge): string {
    const marks = marksOf(edge).join(", ").replace("hidden", "not visible");
    const sites = edge.imports.slice(0, 3).map(({ specifier, location }) => {
      return `${location.file}:${location.line} imports "${specifier}"`;
    });
    const reason = edge.reason === undefined ? [] : [`stays because ${edge.reason}`];
    return [`→ ${edge.to}${marks && ` (${marks})`}`, ...sites, ...reason].join("\n    ");
  }

  function choose(label: string): void {
    chosen = chosen === label ? undefined : label;
    render();
  }

  function paint(
    labels: ReadonlySet<string>,
    shown: readonly DrawnEdge[],
    marked: ReadonlySet<string>,
  ): void {
    const layout = new dagre.graphlib.Graph();
    layout.setGraph({ rankdir: "LR", nodesep: 12, edgesep: 6, ranksep: 60 });
    // The library keeps its nodes in plain objects, where some names would be special.
    const idOf = (label: string): string => `#${label}`;
    for (const label of labels)
      layout.setNode(idOf(label), { width: label.length * 7.3 + 16, height: 24 });
    for (const { from, to } of shown) layout.setEdge(idOf(from), idOf(to), {});
    if (labels.size > 0) dagre.layout(layout);

    const lines = shown.map((edge) => {
      const points: { x: number; y: number }[] = layout.edge(idOf(edge.from), idOf(edge.to)).points;
      const curve = points.map(({ x, y }, index) => {
        const next = points[index + 1];
        if (index === 0 || !next) return `${index === 0 ? "M" : "L"}${x} ${y}`;
        return `Q${x} ${y} ${(x + next.x) / 2} ${(y + next.y) / 2}`;
      });
      const attributes = {
        d: curve.join(""),
        class: ["edge", edge.status, ...marksOf(edge)].join(" "),
      };
      return shape("path", attributes, shape("title", {}, `${edge.from} ${describe(edge)}`));
    });
    const boxes = [...labels].map((label) => {
      const { x, y, width, height } = layout.node(idOf(label));
      const classes = ["node", marked.has(label) && "match", !nodeOf.get(label)?.kind && "outside"];
      const box = shape(
        "g",
        { class: classes.filter(Boolean).join(" "), transform: `translate(${x} ${y})` },
        shape("rect", { x: -width / 2, y: -height / 2, width, height, rx: 4 }),
        shape("text", {}, label),
      );
      box.addEventListener("click", () => choose(label));
      return box;
    });
    const scene = find("#scene", SVGGElement);
    scene.replaceChildren(...lines, ...boxes);

    // Fit it to the window, without blowing a small graph up.
    const bounds = scene.getBBox();
    const width = Math.max(bounds.width + 60, svg.clientWidth / 1.25);
    const height = Math.max(bounds.height + 90, svg.clientHeight / 1.25);
    const corner = [bounds.x + (bounds.width - width) / 2, bounds.y + (bounds.height - height) / 2];
    svg.setAttribute("viewBox", [...corner, width, height].join(" "));
  }

  function render(): void {
    const query = search.value.trim().toLowerCase();
    const pool = edges.filter((edge) => !problems.checked || marksOf(edge).length > 0);
    const ends = new Set(pool.flatMap(({ from, to }) => [from, to]));
    const found = nodes
      .map(({ label }) => label)
      .filter(
        (label) => label.toLowerCase().includes(query) && (!problems.checked || ends.has(label)),
      );
    const focus = new Set(chosen === undefined ? found : [chosen]);

    // Draw the focus with its neighbours if they fit. Otherwise draw as much of the focus as fits.
    const touching = pool.filter(({ from, to }) => focus.has(from) || focus.has(to));
    const inner = touching.filter(({ from, to }) => focus.has(from) && focus.has(to));
    const wanted = touching.length <= MOST_EDGES || chosen !== undefined ? touching : inner;
    const fits = chosen !== undefined || (wanted.length <= MOST_EDGES && focus.size <= MOST_EDGES);
    const shown = fits ? wanted.slice(0, MOST_EDGES) : [];
    const labels = new Set([
      ...(fits ? focus : []),
      ...shown.flatMap(({ from, to }) => [from, to]),
    ]);
    paint(labels, shown, chosen === undefined && query === "" ? new Set() : focus);

    find("#status", HTMLElement).textContent = fits
      ? `${labels.size} of ${nodes.length} targets, ${shown.length} of ${edges.length} edges. Click a target for its neighbours.`
      : `${focus.size} targets and ${touching.length} edges are too many to draw. Search, or choose a target.`;
    const buttons = found.slice(0, MOST_LISTED).map((label) => {
      return Object.assign(document.createElement("button"), {
        textContent: label,
        onclick: () => choose(label),
      });
    });
    const more = found.length > MOST_LISTED ? `and ${found.length - MOST_LISTED} more` : "";
    find("#targets", HTMLElement).replaceChildren(...buttons, more);
    const { kind, location } = nodeOf.get(chosen ?? "") ?? {};
    find("#details", HTMLElement).textContent = [
      chosen ?? [],
      location ? `${kind} at ${location.file}:${location.line}` : [],
      edges.filter(({ from }) => from === chosen).map(describe),
    ]
      .flat()
      .join("\n");
  }

  svg.addEventListener("wheel", (event) => {
    event.preventDefault();
    const view = svg.viewBox.baseVal;
    const pivot = new DOMPoint(event.clientX, event.clientY).matrixTransform(
      svg.getScreenCTM()?.inverse(),
    );
    const factor = Math.exp(event.deltaY / 500);
    view.x = pivot.x + (view.x - pivot.x) * factor;
    view.y = pivot.y + (view.y - pivot.y) * factor;
    view.width *= factor;
    view.height *= factor;
  });
  svg.addEventListener("pointermove", ({ buttons, movementX, movementY }) => {
    if (buttons !== 1) return;
    const scale = svg.getScreenCTM()?.a ?? 1;
    svg.viewBox.baseVal.x -= movementX / scale;
    svg.viewBox.baseVal.y -= movementY / scale;
  });
  for (const input of [search, problems]) {
    input.addEventListener("input", () => {
      chosen = undefined;
      render();
    });
  }
  render();
}
