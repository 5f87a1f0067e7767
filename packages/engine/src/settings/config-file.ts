import { Lines, locate, type Location } from "@deplark/starlark";
import type { Node } from "jsonc-parser";
import { parseJson } from "../text/json.ts";
import type { DirectiveSpec } from "./directive.ts";
import type { Setting } from "./settings.ts";
import type { Vocabulary } from "./vocabulary.ts";

export const CONFIG_FILE = "deplark.json";

/**
 * Reads `deplark.json`. Its keys are those of the directives. Each word of a directive but the last
 * is the key of a nested object, and an array stands for the directive given several times.
 */
export function readConfigFile(
  text: string,
  vocabulary: Vocabulary,
  refuse: (origin: Location, reason: string) => void,
): Setting[] {
  const json = parseJson(CONFIG_FILE, text);
  if (!json.ok) {
    refuse(json.diagnostic.location, json.diagnostic.message);
    return [];
  }
  const file = { path: CONFIG_FILE, lines: new Lines(text) };
  const fail = (node: Node, reason: string): never[] => {
    refuse(locate(file, node.offset), reason);
    return [];
  };

  function read(node: Node, spec: DirectiveSpec<unknown>, words: readonly string[]): Setting[] {
    const { key, parameters, repeats, isNumeric } = spec;
    const parameter = parameters[words.length] ?? "";
    const place = [key, ...words].join(".");
    if (words.length < parameters.length - 1) {
      if (node.type !== "object") return fail(node, `${place} must be an object by ${parameter}`);
      return propertiesOf(node).flatMap(([name, value]) =>
        read(value, spec, [...words, String(name.value)]),
      );
    }
    const type = parameter === "true|false" ? "boolean" : isNumeric ? "number" : "string";
    const items = repeats && node.type === "array" ? (node.children ?? []) : [node];
    return items.flatMap((item) => {
      if (item.type !== type && !(isNumeric && item.type === "string")) {
        return fail(item, `${place} must be a ${type}${repeats ? " or an array of them" : ""}`);
      }
      const value = String(item.value);
      const last = parameter.includes("...") ? value.split(/\s+/).filter(Boolean) : [value];
      return { key, words: [...words, ...last], directory: "", origin: locate(file, item.offset) };
    });
  }

  if (!json.value) return [];
  if (json.value.type !== "object") return fail(json.value, "the configuration must be an object");
  return propertiesOf(json.value).flatMap(([name, value]) => {
    const key = String(name.value);
    if (key === "$schema") return [];
    const directive = vocabulary.directives.get(key);
    return directive
      ? read(value, directive.spec, [])
      : fail(name, vocabulary.unknownKey(key).reason);
  });
}

function propertiesOf(object: Node): [name: Node, value: Node][] {
  return (object.children ?? []).flatMap(({ children: [name, value] = [] }) =>
    name && value ? [[name, value] satisfies [Node, Node]] : [],
  );
}
