import { errorAt, startOf } from "@deplark/bazel";
import type { LanguageView } from "@deplark/engine";
import { normalize } from "./names.ts";

/** A `gazelle_python.yaml`, which the Gazelle plugin makes by looking into every wheel. */
export interface Manifest {
  readonly hub: string;
  /** The package of each module, as its authors spell it. */
  readonly modules: ReadonlyMap<string, string>;
  /** The normalized names of those packages. */
  readonly packages: ReadonlySet<string>;
}

const ENTRY = /^([ \t]*)["']?([^\s"':#]+)["']?:(?: +["']?([^\s"'#]+))?/;

/** A program writes the file, as nested maps with one key on each line, so no more of YAML is read. */
export function readManifest(view: LanguageView, path: string): Manifest | undefined {
  const modules = new Map<string, string>();
  const open: { indent: number; key: string }[] = [];
  let hub: string | undefined;
  for (const line of (view.readText(path) ?? "").split(/[\r\n]/)) {
    const [, spaces = "", key, value] = ENTRY.exec(line) ?? [];
    if (key === undefined) continue;
    while ((open.at(-1)?.indent ?? -1) >= spaces.length) open.pop();
    const parent = open.at(-1)?.key;
    if (value === undefined) open.push({ indent: spaces.length, key });
    else if (parent === "modules_mapping") modules.set(key, value);
    else if (parent === "pip_repository" ? key === "name" : key === "pip_deps_repository_name") {
      hub = value;
    }
  }
  if (hub !== undefined && /^[\w.+~-]+$/.test(hub)) {
    return { hub, modules, packages: new Set([...modules.values()].map(normalize)) };
  }
  if (modules.size === 0) return undefined;
  const message = "this manifest does not name the repository that holds its packages";
  const advice = "Generate it again, or delete it: deplark can read the lock file instead.";
  view.report(errorAt(startOf(path), "syntax", message, advice));
  return undefined;
}
