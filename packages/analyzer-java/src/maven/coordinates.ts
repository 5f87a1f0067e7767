/** An artifact as `GROUP:NAME` or `GROUP:NAME:CLASSIFIER`, from which its label is made. */
export type ArtifactKey = string;

export function keyOf(group = "", name = "", classifier = ""): ArtifactKey {
  return [group, name, classifier].filter(Boolean).join(":");
}

/** Reads `GROUP:NAME[:PACKAGING[:CLASSIFIER]]`, as newer lock files have it. */
export function keyOfUnversioned(text: string): ArtifactKey {
  const [group, name, , classifier] = text.split(":");
  return keyOf(group, name, classifier);
}

/** Reads `GROUP:NAME[[:PACKAGING[:CLASSIFIER]]:VERSION]`, or Gradle's `GROUP:NAME:VERSION:CLASSIFIER@TYPE`. */
export function keyOfCoordinates(text: string): ArtifactKey {
  const [group, name, third = "", fourth, version] = text.replace(/@\w+$/, "").split(":");
  const hasClassifier = version !== undefined || /^(?:\d|$)/.test(third);
  return keyOf(group, name, hasClassifier ? fourth : "");
}

/** The name of the target that rules_jvm_external makes for an artifact. */
export const targetName = (key: ArtifactKey): string => key.replace(/\W/g, "_");
