import { errorAt, type Outcome } from "@deplark/bazel";
import { parseJson } from "@deplark/engine";
import { applySplices, indentAt, Lines, locate, startsLine } from "@deplark/starlark";
import { createScanner, findNodeAtLocation, type Node } from "jsonc-parser";

/** Parses JSON in which a byte-order mark still counts towards the offsets. */
export function parseOriginal(path: string, text: string): Outcome<Node | undefined> {
  return parseJson(path, text.replace(/^\ufeff/, " "));
}

/**
 * Sets a nested key that has no value yet. It only inserts text, laid out like the neighbouring
 * keys. The `modify` of jsonc-parser would reformat those keys and separate them from their
 * comments.
 */
export function addProperty(
  path: string,
  text: string,
  keys: readonly string[],
  value: string | boolean,
): Outcome<string> {
  const json = parseOriginal(path, text);
  if (!json.ok) return json;
  const lineBreak = text.includes("\r\n") ? "\r\n" : "\n";
  if (!json.value) {
    const gap = /(^\ufeff?|\n)$/.test(text) ? "" : lineBreak;
    return addProperty(path, `${text}${gap}{}${lineBreak}`, keys, value);
  }

  let node = json.value;
  for (const [depth, key] of keys.entries()) {
    if (node.type !== "object") {
      const location = locate({ path, lines: new Lines(text) }, node.offset);
      const message = `${keys[depth - 1] ?? "the file"} must be an object`;
      return { ok: false, diagnostic: errorAt(location, "syntax", message) };
    }
    const inner = findNodeAtLocation(node, [key]);
    if (!inner) {
      return { ok: true, value: append(text, node, keys.slice(depth), value, lineBreak) };
    }
    node = inner;
  }
  return { ok: true, value: text };
}

function append(
  text: string,
  object: Node,
  keys: readonly string[],
  value: string | boolean,
  lineBreak: string,
): string {
  const last = object.children?.at(-1);
  const neighbour = last ?? object.parent;
  const close = object.offset + object.length - 1;
  const end = last ? last.offset + last.length : object.offset + 1;
  const insert = (at: number, added: string) => ({ start: at, end: at, text: added });

  const print = (names: readonly string[], wrap: (body: string, depth: number) => string) =>
    names.reduceRight((inner, name, depth) => {
      const body = depth === names.length - 1 ? inner : wrap(inner, depth);
      return `${JSON.stringify(name)}: ${body}`;
    }, JSON.stringify(value));

  if (neighbour && !startsLine(text, neighbour.offset)) {
    const property = print(keys, (body) => `{ ${body} }`);
    return applySplices(text, [insert(end, last ? `, ${property}` : ` ${property} `)]);
  }

  const unit = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const outer = indentAt(text, object.offset);
  const margin = lineBreak + (last ? indentAt(text, last.offset) : outer + unit);
  const property = print(keys, (body, depth) => {
    const indent = margin + unit.repeat(depth);
    return `{${indent}${unit}${body}${indent}}`;
  });
  const scanner = createScanner(text, true);
  scanner.setPosition(end);
  scanner.scan();
  const hasFinalComma = text[scanner.getTokenOffset()] === ",";
  const afterComments = text.slice(0, close).trimEnd().length;
  const closing = last || text.slice(afterComments, close).includes("\n") ? "" : lineBreak + outer;
  return applySplices(text, [
    insert(end, last && !hasFinalComma ? "," : ""),
    insert(afterComments, margin + property + (hasFinalComma ? "," : "") + closing),
  ]);
}
