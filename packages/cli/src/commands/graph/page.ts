import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import type { Drawing } from "./drawing.ts";
import { explore } from "./page-script.ts";

const STYLE = `
:root { color-scheme: light dark; --ink: light-dark(#1f2328, #e6edf3); --paper: light-dark(#fff, #0d1117);
  --faint: light-dark(#818b98, #6e7681); --panel: light-dark(#f6f8fa, #161b22); --chosen: light-dark(#0969da, #4493f8); }
body { margin: 0; height: 100vh; display: grid; grid-template: 100% / 22rem 1fr; font: 14px system-ui, sans-serif;
  color: var(--ink); background: var(--paper); }
nav { display: flex; flex-direction: column; gap: .6rem; padding: 1rem; background: var(--panel); min-width: 0; }
main { position: relative; min-width: 0; }
input[type=search] { padding: .4rem; font: inherit; }
p { margin: 0; overflow-wrap: anywhere; }
#targets, #details { overflow: auto; flex: 1; min-height: 0; }
#details { border-top: 1px solid var(--faint); padding-top: .6rem; white-space: pre-wrap; overflow-wrap: anywhere; font-size: 12px; }
#details:empty { display: none; }
#targets button { display: block; width: 100%; padding: .15rem 0; border: 0; background: none; color: inherit;
  font: 12px ui-monospace, monospace; text-align: left; overflow-wrap: anywhere; cursor: pointer; }
#targets button:hover { color: var(--chosen); }
#status { position: absolute; padding: .5rem 1rem; background: var(--paper); }
svg { display: block; width: 100%; height: 100%; cursor: grab; touch-action: none; user-select: none; }
svg rect { fill: var(--panel); stroke: var(--faint); }
svg text { fill: var(--ink); font: 12px ui-monospace, monospace; text-anchor: middle; dominant-baseline: central; }
.node { cursor: pointer; } .outside rect { fill: var(--paper); stroke-dasharray: 2 2; }
.match rect { stroke: var(--chosen); stroke-width: 2.5; }
.edge { fill: none; stroke: currentColor; color: var(--faint); marker-end: url(#arrow); }
.kept { stroke-dasharray: 1 3; } .missing, .unused { stroke-dasharray: 6 3; stroke-width: 2; }
.missing { color: #2da44e; } .unused { color: #bf8700; } .hidden { color: #a475f9; stroke-width: 2; }
.cycle { color: #e5484d; stroke-width: 2; }
`;

const BODY = `
<nav>
  <input id="search" type="search" placeholder="Search targets" aria-label="Search targets" autofocus>
  <label><input id="problems" type="checkbox"> Only edges with a problem</label>
  <p><b class="cycle">cycle</b> · <b class="missing">missing</b> · <b class="unused">unused</b> ·
    <b class="hidden">not visible</b> · dotted: kept</p>
  <div id="targets"></div>
  <div id="details"></div>
</nav>
<main>
  <p id="status" role="status"></p>
  <svg>
    <marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8"
      markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L8 4L0 8z" fill="context-stroke"/></marker>
    <g id="scene"></g>
  </svg>
</main>`;

/** One page that needs nothing else. Its policy allows no request, and no script but its own. */
export function formatPage(drawing: Drawing): string {
  const asset = (name: string): string => readFileSync(new URL(name, import.meta.url), "utf8");
  const data = JSON.stringify(drawing).replaceAll("<", "\\u003c");
  const script = [
    // The page is a copy of dagre that gets passed around, so it holds the licence itself.
    asset("dagre.min.js.LEGAL.txt"),
    asset("dagre.min.js").replace(/^(\/\/# sourceMappingURL=|\/\*! For license).*/gm, ""),
    `(${explore.toString()})(JSON.parse(document.getElementById("data").textContent), dagre);`,
  ].join("\n");
  const hash = (text: string): string =>
    `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  const policy = `default-src 'none'; style-src ${hash(STYLE)}; script-src ${hash(script)}`;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width">
<title>deplark graph</title>
<style>${STYLE}</style>
<body>${BODY}
<script id="data" type="application/json">${data}</script>
<script>${script}</script>
</html>
`;
}
