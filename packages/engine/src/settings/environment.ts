import { outsideFiles, type Setting } from "./settings.ts";
import type { Vocabulary } from "./vocabulary.ts";

const PREFIX = "DEPLARK_";

/**
 * Reads the settings in `DEPLARK_*` variables. Each line of a value has the words of one directive.
 * A misspelt key is included so that it gets reported. Any other variable, such as
 * `DEPLARK_VERSION`, is ignored.
 */
export function settingsFromEnvironment(
  vocabulary: Vocabulary,
  environment: Readonly<Record<string, string | undefined>>,
): Setting[] {
  const names = Object.keys(environment).filter((name) => name.startsWith(PREFIX));
  return names.sort().flatMap((name) => {
    const key = name.slice(PREFIX.length).toLowerCase();
    if (!vocabulary.resemblesKey(key)) return [];
    const lines = (environment[name] ?? "").split("\n").filter((line) => line.trim() !== "");
    return lines.map((line) => {
      return { key, words: line.trim().split(/\s+/), directory: "", origin: outsideFiles(name) };
    });
  });
}
