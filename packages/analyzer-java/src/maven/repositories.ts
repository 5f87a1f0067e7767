import {
  type AttributeValue,
  itemsOfAttribute,
  type Layout,
  pathOfLabel,
  type Attributes,
} from "@deplark/bazel";
import { type ArtifactKey, keyOf, keyOfCoordinates } from "./coordinates.ts";

/** A repository of rules_jvm_external, as the root files declare it. */
export interface Repository {
  /** The name by which BUILD files know it. */
  readonly name: string;
  readonly lockFile: string | undefined;
  /** The artifacts that the workspace asks for, as opposed to those that they bring along. */
  readonly declared: ReadonlySet<ArtifactKey>;
  /** Set if the artifacts that are not in `declared` are sure to be private. */
  readonly hidesOthers: boolean;
  /** Set if a setting names it. */
  readonly isPreferred?: boolean;
}

export const USUAL_NAME = "maven";
const USUAL_LOCK_FILE = "maven_install.json";

interface Declaration {
  readonly repository: string;
  readonly tag: string;
  readonly attributes: Attributes;
}

const textOf = (value: AttributeValue | undefined): string | undefined =>
  typeof value === "string" ? value : undefined;

function declarationsIn({ root }: Layout): Declaration[] {
  const nameOf = (attributes: Attributes): string => textOf(attributes.name) ?? USUAL_NAME;
  const tags = root.tags
    .filter(({ extension }) => extension === "maven")
    .map(({ name, attributes }) => {
      const own = nameOf(attributes);
      return { repository: root.renamedRepositories.get(own) ?? own, tag: name, attributes };
    });
  const calls = root.repositoryCalls
    .filter(({ kind }) => kind === "maven_install")
    .map(({ attributes }) => ({ repository: nameOf(attributes), tag: "install", attributes }));
  return [...tags, ...calls];
}

/** The artifacts that a declaration asks for. `undefined` stands for any that only Bazel knows. */
function artifactsOf({ tag, attributes }: Declaration): (ArtifactKey | undefined)[] {
  const { group, artifact, classifier, artifacts } = attributes;
  if (tag === "from_toml") return [undefined];
  if (tag === "artifact") return [keyOf(textOf(group), textOf(artifact), textOf(classifier))];
  return itemsOfAttribute(artifacts).map(({ text }) => text && keyOfCoordinates(text));
}

/** The workspace's Maven repositories. The one named `maven` comes first. */
export function repositoriesIn(layout: Layout): Repository[] {
  const declarations = declarationsIn(layout);
  const names = new Set(declarations.map(({ repository }) => repository));
  if (names.size === 0 && layout.isFile(USUAL_LOCK_FILE)) {
    return [undeclaredRepository(layout, USUAL_NAME)];
  }
  return [...names]
    .sort((a, b) => Number(b === USUAL_NAME) - Number(a === USUAL_NAME))
    .map((name) => {
      const own = declarations.filter(({ repository }) => repository === name);
      const artifacts = own.flatMap(artifactsOf);
      const lockFiles = own.flatMap(({ attributes }) => {
        const text = textOf(attributes.lock_file ?? attributes.maven_install_json);
        const label = text && layout.parseLabel(text, "");
        return (label && pathOfLabel(label)) || [];
      });
      const isStrict = own.some(({ attributes }) => {
        return attributes.strict_visibility === true && !attributes.strict_visibility_value;
      });
      return {
        name,
        lockFile: lockFiles.find((path) => layout.isFile(path)),
        declared: new Set(artifacts.filter((key) => key !== undefined)),
        hidesOthers: isStrict && !artifacts.includes(undefined),
      };
    });
}

/** A repository that is declared where deplark cannot see it, as in a macro of another repository. */
export function undeclaredRepository(layout: Layout, name: string): Repository {
  const lockFile = layout.isFile(USUAL_LOCK_FILE) ? USUAL_LOCK_FILE : undefined;
  return { name, lockFile, declared: new Set(), hidesOthers: false };
}
