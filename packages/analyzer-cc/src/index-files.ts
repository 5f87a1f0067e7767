import { errorAt, type Label, startOf } from "@deplark/bazel";
import { CONFIGURATION, type LanguageView, Lines, parseJson } from "@deplark/engine";
import { INDEX_FILE, sinceReset } from "./settings.ts";

type Index = ReadonlyMap<string, readonly Label[]>;

/** Looks a header up in the index files that are in force in a directory. The first to have it wins. */
export function indexFinder(
  view: LanguageView,
): (directory: string, header: string) => readonly Label[] | undefined {
  const indexAt = view.remember((path: string) => readIndex(view, path));
  return (directory, header) =>
    sinceReset(INDEX_FILE.all(view.settings(directory)))
      .map((path) => indexAt(path).get(header))
      .find((labels) => labels !== undefined && labels.length > 0);
}

/** An index is a JSON object that gives a list of labels for each header, as gazelle_cc writes it. */
function readIndex(view: LanguageView, path: string): Index {
  const index = new Map<string, Label[]>();
  const advice = 'An index file looks like this: {"zlib.h": ["@zlib//:zlib"]}';
  if (!view.layout.isFile(path)) {
    const message = "cc_indexfile names this file, but it does not exist";
    view.report(errorAt(startOf(path), CONFIGURATION, message, advice));
    return index;
  }
  const text = view.readText(path) ?? "";
  const refuse = (offset: number, message: string): Index => {
    const location = { file: path, ...new Lines(text).position(offset) };
    view.report(errorAt(location, CONFIGURATION, message, advice));
    return index;
  };
  const parsed = parseJson(path, text);
  if (!parsed.ok) {
    view.report({ ...parsed.diagnostic, code: CONFIGURATION });
    return index;
  }
  if (parsed.value?.type !== "object") return refuse(0, "expected an object");

  for (const { children: [key, value] = [] } of parsed.value.children ?? []) {
    const labels: Label[] = [];
    for (const item of value?.type === "array" ? (value.children ?? []) : value ? [value] : []) {
      const label = typeof item.value === "string" && view.layout.parseLabel(item.value, "");
      if (!label) return refuse(item.offset, "expected a label");
      labels.push(label);
    }
    index.set(String(key?.value), labels);
  }
  return index;
}
