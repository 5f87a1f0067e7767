import { ancestorsOf, childPath, parentPath, resolvePath } from "@deplark/bazel";
import type { LanguageView } from "@deplark/engine";
import { FAILSAFE_SCHEMA, loadAll, YAMLException } from "js-yaml";
import { PNPM_LOCKFILE } from "../importers.ts";
import { type JsonObject, type JsonReader, objectOf } from "../json-files.ts";

const LOCK_FILES = ["pnpm-lock.yaml", "package-lock.json", "npm-shrinkwrap.json", "yarn.lock"];

/** The name in a key such as `/a@1.0.0`, `/@s/a/1.0.0`, `a@npm:^1` or `node_modules/a`. */
const KEY = /^(?:.*node_modules\/|\/)?((?:@[^/]+\/)?[^/@]+)/;

export interface Peers {
  /** The lock file or manifest that says so. */
  readonly source: string;
  readonly name: string;
  readonly peers: readonly string[];
}

/** Gives the packages with peer dependencies that the lock files above a directory know. */
export function peerFinder(
  view: LanguageView,
  readJson: JsonReader,
): (directory: string) => readonly Peers[] {
  const peersOf = (source: string, name: string, entry: unknown): Peers[] => {
    const peers = Object.keys(objectOf(objectOf(entry).peerDependencies));
    return peers.length > 0 ? [{ source, name, peers }] : [];
  };

  const inLockFile = view.remember((source: string): readonly Peers[] => {
    const lock = source.endsWith(".json")
      ? objectOf(readJson(source))
      : parseYaml(view.readText(source) ?? "");
    const locked = Object.entries(objectOf(lock.packages ?? lock)).flatMap(([key, entry]) => {
      return peersOf(source, KEY.exec(key)?.[1] ?? key, entry);
    });
    // The lock file leaves the peers of the workspace's own packages to their manifests.
    const own = Object.keys(objectOf(lock.importers)).flatMap((relative) => {
      const manifest = resolvePath(parentPath(source), `${relative}/package.json`);
      const json = manifest !== undefined && view.layout.isFile(manifest) && readJson(manifest);
      return json && typeof json.name === "string" ? peersOf(manifest, json.name, json) : [];
    });
    return [...locked, ...own];
  });

  return view.remember((directory: string) => {
    const nearby = [...ancestorsOf(directory)].flatMap((each) =>
      LOCK_FILES.map((name) => childPath(each, name)),
    );
    const paths = new Set([...PNPM_LOCKFILE.all(view.settings(directory)), ...nearby]);
    return [...paths].filter((path) => view.layout.isFile(path)).flatMap(inLockFile);
  });
}

/** The lock file of Yarn 1 is not YAML, and does not record peers. */
function parseYaml(text: string): JsonObject {
  try {
    return objectOf(loadAll(text, { schema: FAILSAFE_SCHEMA }).findLast(Boolean));
  } catch (error) {
    if (error instanceof YAMLException) return {};
    throw error;
  }
}
