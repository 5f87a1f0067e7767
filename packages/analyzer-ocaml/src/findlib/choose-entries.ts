import type { Diagnostic, Severity } from "@deplark/bazel";
import { CONFIG_FILE, outsideFiles } from "@deplark/engine";
import type { Certainty } from "./unknown-modules.ts";

/** A module, and the name of its package. */
export interface Entry {
  readonly module: string;
  readonly name: string;
}

/** `Lwt_unix` is named after `lwt.unix`, and `Data_encoding` after `data-encoding`. */
function isNamedAfter({ module, name }: Entry): boolean {
  return module
    .toLowerCase()
    .startsWith(name.replace(/\..*/, "").replaceAll("-", "_").toLowerCase());
}

/** Picks what to add to the map from what findlib `found`, and says why the rest is left out. */
export function chooseEntries(
  found: ReadonlyMap<string, readonly string[]>,
  unknown: ReadonlyMap<string, Certainty>,
  recorded: readonly Entry[],
): { entries: Entry[]; doubts: Diagnostic[] } {
  const doubts: Diagnostic[] = [];
  const doubt = (severity: Severity, message: string, ...details: string[]): never[] => {
    doubts.push({
      severity,
      code: "findlib",
      location: outsideFiles(CONFIG_FILE),
      message,
      details,
    });
    return [];
  };
  const modules = [...new Set([...unknown.keys(), ...found.keys()])]
    .filter((module) => !recorded.some((entry) => entry.module === module))
    .sort();

  const candidates = modules.flatMap((module): Entry[] => {
    const [name, ...others] = found.get(module) ?? [];
    if (name === undefined) {
      return unknown.get(module) === "certain"
        ? doubt("warning", `no installed package has ${module}`)
        : [];
    }
    if (others.length === 0) return [{ module, name }];
    const message = `several packages have ${module}: ${[name, ...others].join(", ")}`;
    return doubt("warning", message, "To choose one, run: deplark findlib PACKAGE");
  });

  // Some package has a module of almost any plain name, so a doubtful name needs more evidence.
  const sure = candidates.filter(
    (entry) => unknown.get(entry.module) !== "possible" || isNamedAfter(entry),
  );
  const used = new Set([...recorded, ...sure].map(({ name }) => name));
  const entries = candidates.flatMap((entry) => {
    if (used.has(entry.name)) return [entry];
    const message = `${entry.module} may be that of ${entry.name}, or a submodule of something that is open`;
    return doubt("note", message, `If it is the former, run: deplark findlib ${entry.name}`);
  });
  return { entries, doubts };
}
