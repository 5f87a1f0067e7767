import { type LanguageView, parseJson } from "@deplark/engine";
import { getNodeValue } from "jsonc-parser";

export type JsonObject = Readonly<Record<string, unknown>>;

/** Reads a JSON file once. `undefined` means that the file is broken, which has been reported. */
export type JsonReader = (path: string) => JsonObject | undefined;

export function jsonReader(view: LanguageView): JsonReader {
  return view.remember((path: string) => {
    const text = view.readText(path);
    const json = text === undefined ? undefined : parseJson(path, text);
    if (json?.ok) return objectOf(json.value && getNodeValue(json.value));
    if (json) view.report(json.diagnostic);
    return undefined;
  });
}

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function objectOf(value: unknown): JsonObject {
  return isObject(value) ? value : {};
}

/** The strings of a value that should be a string or an array of them. */
export function stringsOf(value: unknown): string[] {
  const items: readonly unknown[] = Array.isArray(value) ? value : [value];
  return items.filter((item) => typeof item === "string");
}

/** Every string in a value, however deep. */
export function leavesOf(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(leavesOf);
  return isObject(value) ? leavesOf(Object.values(value)) : stringsOf(value);
}
