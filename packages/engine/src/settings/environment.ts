import { outsideFiles, type Setting } from "./settings.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** The settings in `DEPLARK_*` variables. Each line of a value is one directive's words. */
export function settingsFromEnvironment(
  vocabulary: Vocabulary,
  environment: Readonly<Record<string, string | undefined>>,
): Setting[] {
  return [...vocabulary.directives.keys()].flatMap((key) => {
    const name = `DEPLARK_${key.toUpperCase()}`;
    const lines = (environment[name] ?? "").split("\n").filter((line) => line.trim() !== "");
    return lines.map((line) => {
      return { key, words: line.trim().split(/\s+/), directory: "", origin: outsideFiles(name) };
    });
  });
}
