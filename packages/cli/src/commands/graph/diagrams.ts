import { printable } from "../../terminal.ts";
import type { Drawing, DrawnEdge } from "./drawing.ts";

/** The words and the colour that mark an edge, if there is something to mark. */
function markOf(edge: DrawnEdge): { text: string; colour: string; isStale: boolean } | undefined {
  const isStale = edge.status === "missing" || edge.status === "unused";
  const words = [
    isStale && edge.status,
    edge.inCycle && "cycle",
    edge.breaksVisibility && "not visible",
  ];
  const text = words.filter(Boolean).join(", ");
  const staleColour = edge.status === "missing" ? "#1a7f37" : "#bf8700";
  const colour = edge.inCycle || edge.breaksVisibility ? "#cf222e" : staleColour;
  return text === "" ? undefined : { text, colour, isStale };
}

export function formatDot({ nodes, edges }: Drawing): string {
  const quote = (text: string): string => `"${printable(text).replace(/["\\]/g, "\\$&")}"`;
  const lines = [
    "rankdir=LR;",
    "node [shape=box];",
    // Graphviz reads entities in a label.
    ...nodes.map(({ label }) => {
      return `${quote(label)}${label.includes("&") ? ` [label=${quote(label.replaceAll("&", "&amp;"))}]` : ""};`;
    }),
    ...edges.map((edge) => {
      const mark = markOf(edge);
      const style =
        mark &&
        ` [label="${mark.text}", color="${mark.colour}"${mark.isStale ? ", style=dashed" : ""}]`;
      return `${quote(edge.from)} -> ${quote(edge.to)}${style ?? ""};`;
    }),
  ];
  return `digraph deps {\n${lines.map((line) => `  ${line}\n`).join("")}}\n`;
}

export function formatMermaid({ nodes, edges }: Drawing): string {
  const ids = new Map(nodes.map(({ label }, index) => [label, `n${index}`]));
  // Mermaid reads Markdown, HTML and icon names in a label, but not in a numbered character.
  const escape = (text: string): string =>
    text.replace(
      /[^A-Za-z0-9/:@.-]|(?<=fa\w?):|(?<=:)\//gu,
      (character) => `#${character.codePointAt(0)};`,
    );
  const marks = edges.map(markOf);
  const lines = [
    ...nodes.map(({ label }) => `${ids.get(label)}["${escape(label)}"]`),
    ...edges.map(({ from, to }, index) => {
      const mark = marks[index];
      return `${ids.get(from)} ${mark?.isStale ? "-.->" : "-->"}${mark ? `|${mark.text}|` : ""} ${ids.get(to)}`;
    }),
    ...marks.flatMap((mark, index) => (mark ? `linkStyle ${index} stroke:${mark.colour}` : [])),
  ];
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join("")}`;
}
