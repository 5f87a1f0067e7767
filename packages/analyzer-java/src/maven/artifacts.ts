import { type Label, makeLabel, splitLabel } from "@deplark/bazel";
import { closure, labelsIn, type LanguageView, type Rule, type Settings } from "@deplark/engine";
import { parentName } from "../names.ts";
import { MAVEN_INSTALL_FILE, MAVEN_REPOSITORY_NAME } from "../settings.ts";
import { type ArtifactKey, targetName } from "./coordinates.ts";
import { knownArtifacts, knownHoldersOf } from "./known-artifacts.ts";
import { type Locked, readLockFile } from "./lock-file.ts";
import {
  repositoriesIn,
  type Repository,
  undeclaredRepository,
  USUAL_NAME,
} from "./repositories.ts";

export interface Artifact {
  readonly label: Label;
  readonly key: ArtifactKey;
  readonly group: string;
  readonly name: string;
  /** What `artifact()` takes. An artifact with a classifier has none, since that needs a version. */
  readonly call: string | undefined;
  readonly repository: Repository;
  readonly locked: Locked | undefined;
  /** Set for a well-known library that does nothing by merely being on the class path. */
  readonly isPlainLibrary: boolean;
}

/** The artifacts of some repositories. */
interface Index {
  readonly byLabel: ReadonlyMap<Label, Artifact>;
  readonly byPackage: ReadonlyMap<string, readonly Artifact[]>;
  /** The well-known artifacts whose packages no lock file lists. */
  readonly unlocked: readonly Artifact[];
  /** The artifacts that have no classes, and only gather others. */
  readonly bundles: readonly Artifact[];
}

/** Knows the Maven artifacts that each rule may use. */
export interface Maven {
  artifactAt(label: Label, rule: Rule): Artifact | undefined;
  /** The artifacts that may hold a top-level class, or the package of `a.b.*`. */
  artifactsWith(name: string, rule: Rule): readonly Artifact[];
  /** Whether an artifact needs another, directly or not. */
  dependsOn(artifact: Artifact, other: Label, rule: Rule): boolean;
  hasPackage(pkg: string, rule: Rule): boolean;
  /** Whether a label is in a Maven repository. */
  isArtifact(label: Label): boolean;
  /** Whether deplark knows the packages of a label. */
  isKnown(label: Label, rule: Rule): boolean;
  /** The artifacts without classes that pass an artifact on, as one of the packaging `pom` does. */
  bundlesOf(artifact: Artifact, rule: Rule): Label[];
}

const labelIn = ({ name }: Repository, key: ArtifactKey): Label =>
  makeLabel("", targetName(key), `@${name}`);

export function createMaven(view: LanguageView): Maven {
  const declared = view.rememberOnce(() => repositoriesIn(view.layout));
  const lockAt = view.remember((path: string) => readLockFile(view, path));
  const listedLabels = view.summarize(
    "outside labels",
    ({ target }) =>
      labelsIn(view.layout, target, ["deps", "exports", "runtime_deps"]).filter((label) =>
        label.startsWith("@"),
      ),
    (labels) => [...new Set(labels)].sort(),
  );

  function artifactsIn(repository: Repository): Artifact[] {
    const { lockFile } = repository;
    const lock = lockFile === undefined ? new Map<ArtifactKey, Locked>() : lockAt(lockFile);
    // Without a lock file, an artifact that another one brings along is known from the rules that list it.
    const listed = knownArtifacts().filter((key) => {
      return lock.size === 0 && listedLabels().includes(labelIn(repository, key));
    });
    return [...new Set([...lock.keys(), ...repository.declared, ...listed])].map((key) => {
      const [group = "", name = "", classifier] = key.split(":");
      return {
        ...{ label: labelIn(repository, key), key, group, name, repository },
        call: classifier === undefined ? key : undefined,
        locked: lock.get(key),
        isPlainLibrary: knownArtifacts().includes(key),
      };
    });
  }

  /** The repositories, with the one that the settings name or give a lock file coming first. */
  function repositoriesWith(configured?: string, lockFile?: string): readonly Repository[] {
    if (configured === undefined && lockFile === undefined) return declared();
    const ofFile = declared().find((each) => lockFile !== undefined && each.lockFile === lockFile);
    const name = configured ?? ofFile?.name ?? USUAL_NAME;
    const own =
      declared().find((each) => each.name === name) ?? undeclaredRepository(view.layout, name);
    const others = declared().filter((each) => each.name !== name);
    return [{ ...own, lockFile: lockFile ?? own.lockFile, isPreferred: true }, ...others];
  }

  const indexWith = view.remember((name: string | undefined) =>
    view.remember((lockFile: string | undefined) => {
      return indexOf(repositoriesWith(name, lockFile).flatMap(artifactsIn));
    }),
  );
  const indexUnder = (settings: Settings): Index =>
    indexWith(MAVEN_REPOSITORY_NAME.get(settings))(MAVEN_INSTALL_FILE.get(settings));
  const indexFor = ({ target }: Rule): Index => indexUnder(view.settings(target.package));

  const artifactAt = (label: Label, rule: Rule): Artifact | undefined =>
    indexFor(rule).byLabel.get(label);

  function artifactsWith(name: string, rule: Rule): readonly Artifact[] {
    const { byPackage, unlocked } = indexFor(rule);
    const locked = byPackage.get(parentName(name)) ?? [];
    if (unlocked.length === 0) return locked;
    const keys = knownHoldersOf(name);
    return [...locked, ...unlocked.filter(({ key }) => keys.includes(key))];
  }

  function dependsOn(start: Artifact, label: Label, rule: Rule): boolean {
    const labels = closure([start.label], (each) => {
      const keys = artifactAt(each, rule)?.locked?.dependencies ?? [];
      return keys.map((key) => labelIn(start.repository, key));
    });
    return label !== start.label && labels.has(label);
  }

  return {
    artifactAt,
    artifactsWith,
    dependsOn,
    hasPackage: (pkg: string, rule: Rule): boolean => artifactsWith(`${pkg}.*`, rule).length > 0,
    isArtifact: (label: Label): boolean =>
      declared().some(({ name }) => splitLabel(label).repository === `@${name}`),
    isKnown(label: Label, rule: Rule): boolean {
      const artifact = artifactAt(label, rule);
      return !!artifact && (artifact.isPlainLibrary || !!artifact.locked?.packages.length);
    },
    bundlesOf: ({ key, repository }: Artifact, rule: Rule): Label[] =>
      indexFor(rule)
        .bundles.filter((each) => each.repository === repository)
        .filter(({ locked }) => locked?.dependencies.includes(key))
        .map(({ label }) => label),
  };
}

function indexOf(artifacts: readonly Artifact[]): Index {
  const byPackage = new Map<string, Artifact[]>();
  for (const artifact of artifacts) {
    for (const pkg of artifact.locked?.packages ?? []) {
      byPackage.set(pkg, [...(byPackage.get(pkg) ?? []), artifact]);
    }
  }
  const empty = artifacts.filter(({ locked }) => !locked?.packages.length);
  const listsPackages = new Set([...byPackage.values()].flat().map((each) => each.repository));
  return {
    byLabel: new Map(artifacts.map((artifact) => [artifact.label, artifact])),
    byPackage,
    unlocked: empty.filter(({ isPlainLibrary }) => isPlainLibrary),
    bundles: empty.filter(({ repository }) => listsPackages.has(repository)),
  };
}
