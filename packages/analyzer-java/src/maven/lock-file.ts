import { errorAt, startOf } from "@deplark/bazel";
import { type LanguageView, parseJson } from "@deplark/engine";
import { type ArtifactKey, keyOfCoordinates, keyOfUnversioned } from "./coordinates.ts";

/** What a lock file of rules_jvm_external says of one jar. */
export interface Locked {
  /** Empty for an artifact that has no classes, and in the oldest lock files. */
  readonly packages: readonly string[];
  readonly dependencies: readonly ArtifactKey[];
  /** Whether the jar has files in `META-INF/services`. Older lock files do not say. */
  readonly hasServices: boolean | undefined;
}

type Fields = Readonly<Record<string, unknown>>;

const isObject = (value: unknown): value is Fields => typeof value === "object" && value !== null;
const fieldsOf = (value: unknown): Fields => (isObject(value) ? value : {});
const stringsOf = (value: unknown): string[] =>
  Object.values(fieldsOf(value)).filter((each) => typeof each === "string");

/** Reads any of the three versions of the format. A file that is none of them is reported. */
export function readLockFile(view: LanguageView, path: string): Map<ArtifactKey, Locked> {
  const text = view.readText(path);
  // rules_jvm_external asks for an empty file before the first pin.
  if (!text?.trim()) return new Map();
  const lock = parse(text);
  const entries = isObject(lock) ? (entriesOfNew(lock) ?? entriesOfOld(lock)) : undefined;
  if (!entries) {
    const parsed = parseJson(path, text);
    const message = `this is not ${lock === undefined ? "strict JSON" : "a lock file of rules_jvm_external"}`;
    const advice = "Pin the artifacts again. Until then, no Maven dep is removed.";
    view.report(parsed.ok ? errorAt(startOf(path), "syntax", message, advice) : parsed.diagnostic);
  }
  return new Map(entries?.filter(([key]) => !/:.*:(?:sources|javadoc)$/.test(key)));
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

function entriesOfNew(lock: Fields): [ArtifactKey, Locked][] | undefined {
  if (!isObject(lock.artifacts) && Object.keys(lock).length > 0) return undefined;
  const packages = fieldsOf(lock.packages);
  const names = new Set([...Object.keys(fieldsOf(lock.artifacts)), ...Object.keys(packages)]);
  // An `aar` is in `packages` with its packaging, and may be in `artifacts` without. The later wins.
  const ordered = [...names].sort((a, b) => Number(a in packages) - Number(b in packages));
  return ordered.map((name) => [
    keyOfUnversioned(name),
    {
      packages: stringsOf(packages[name]),
      dependencies: stringsOf(fieldsOf(lock.dependencies)[name]).map(keyOfUnversioned),
      hasServices: isObject(lock.services) ? name in lock.services : undefined,
    },
  ]);
}

function entriesOfOld(lock: Fields): [ArtifactKey, Locked][] | undefined {
  const { dependencies } = fieldsOf(lock.dependency_tree);
  if (!isObject(dependencies)) return undefined;
  return Object.values(dependencies).flatMap((entry): [ArtifactKey, Locked][] => {
    const { coord, packages, directDependencies } = fieldsOf(entry);
    const locked = {
      packages: stringsOf(packages),
      dependencies: stringsOf(directDependencies).map(keyOfCoordinates),
      hasServices: undefined,
    };
    return typeof coord === "string" ? [[keyOfCoordinates(coord), locked]] : [];
  });
}
