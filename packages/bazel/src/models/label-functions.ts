import { type Label, splitLabel } from "../label.ts";
import { childPath } from "../paths.ts";

/** A function of another repository that makes a label of one string. */
export type LabelFunction = (argument: string, repository?: string) => string;

/** The function that a file of another repository exports under a symbol, if it is such a function. */
export function labelFunctionOf(file: Label, symbol: string): LabelFunction | undefined {
  const { repository, package: pkg, name } = splitLabel(file);
  const path = childPath(pkg, name);
  if (repository === "") return undefined;
  if (symbol === "requirement" && path === "requirements.bzl") {
    return (distribution) => `${repository}//${distribution.toLowerCase().replace(/[-_.]+/g, "_")}`;
  }
  if (
    ["artifact", "maven_artifact"].includes(symbol) &&
    path === "defs.bzl" &&
    repository.includes("jvm_external")
  ) {
    return (coordinates, from = "maven") => `@${from}//:${artifactName(coordinates)}`;
  }
  return undefined;
}

/** The version and the packaging of `GROUP:NAME[[:PACKAGING[:CLASSIFIER]]:VERSION]` are not in its label. */
function artifactName(coordinates: string): string {
  const parts = coordinates.split(":");
  return [...parts.slice(0, 2), ...(parts.length === 5 ? parts.slice(3, 4) : [])]
    .join("_")
    .replace(/\W/g, "_");
}
