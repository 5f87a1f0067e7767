import { type Diagnostic, startOf } from "@deplark/bazel";
import type { Checkout } from "./checkout.ts";
import type { Source } from "./source.ts";
import { warning } from "./step.ts";

const MANIFEST = startOf("package.json");

export const USE_AN_ARCHIVE =
  "Commit the archive that npm pack makes at the workspace root, " +
  "install it there if you have a package.json, and run init again.";

/** Warns if a machine that has only a fresh clone would not get the deplark that is in use here. */
export function checkSource(source: Source, checkout: Checkout): Diagnostic[] {
  switch (source.kind) {
    case "none":
      return [unreachable("is not a dependency here, and no deplark-VERSION.tgz is at the root")];
    case "other":
      return /^(git\+)?file:|^link:/.test(source.specifier)
        ? [unreachable("comes from outside the checkout, or from a directory")]
        : [unreachable(`is listed as "${source.specifier}", which is no archive or git URL`)];
    case "archive":
      return checkArchive(source.path, checkout);
    case "hosted-archive":
      return [];
    case "hosted-git": {
      // The workflow reads no lock file, so only the URL can hold it to one version.
      const message = "deplark's URL names no commit, so the workflow runs whatever is newest";
      return source.isPinned ? [] : [warning(MANIFEST, message, "Add #COMMIT to the URL.")];
    }
  }
}

function checkArchive(path: string, checkout: Checkout): Diagnostic[] {
  if (!checkout.contains(path)) return [unreachable("comes from outside the checkout")];
  if (checkout.ignores(path)) {
    const message = "git ignores this archive, so the workflow cannot install deplark";
    return [warning(startOf(path), message, "Add it with git add --force, and commit it.")];
  }
  if (checkout.storesInLfs(path)) {
    const message = "this archive is in Git LFS, so the workflow cannot install deplark";
    const advice =
      'End .gitattributes with "deplark-*.tgz -filter", and add the archive with git add --renormalize.';
    return [warning(startOf(path), message, advice)];
  }
  return [];
}

function unreachable(cause: string): Diagnostic {
  return warning(MANIFEST, `deplark ${cause}, so the workflow cannot install it`, USE_AN_ARCHIVE);
}
