import { readdirSync } from "node:fs";
import { attempt } from "@deplark/bazel";
import { findNodeAtLocation } from "jsonc-parser";
import { parseOriginal } from "../../files/json-file.ts";
import { readOriginal } from "../../files/read-original.ts";

/** Where a workspace gets deplark from. */
export type Source =
  /** `path` is relative to the workspace root, and `isListed` says that `package.json` names it. */
  | { readonly kind: "archive"; readonly path: string; readonly isListed: boolean }
  | { readonly kind: "hosted-archive" }
  | { readonly kind: "hosted-git"; readonly isPinned: boolean }
  /** A directory, a local git repository, a range of versions or a package manager's own form. */
  | { readonly kind: "other"; readonly specifier: string }
  | { readonly kind: "none" };

const ARCHIVE = /\.(tgz|tar\.gz|tar)$/;
const HOSTED_GIT = /^(git(\+(ssh|https?))?:|git(hub|lab):|bitbucket:|https?:|git@|\w[\w.-]*\/)/;

/** What `package.json` names, or else the newest `deplark-VERSION.tgz` at the workspace root. */
export function findSource(root: string): Source {
  const specifier = listedSpecifier(root);
  if (specifier !== undefined) return parseSpecifier(specifier);
  const names = attempt(() => readdirSync(root));
  const path = (names.ok ? names.value : [])
    .filter((name) => /^deplark-.*\.tgz$/.test(name))
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
    .at(-1);
  return path === undefined ? { kind: "none" } : { kind: "archive", path, isListed: false };
}

function listedSpecifier(root: string): string | undefined {
  const text = readOriginal(root, "package.json");
  const json = parseOriginal("package.json", (text.ok && text.value) || "");
  return ["devDependencies", "dependencies"].flatMap((section) => {
    const node = json.ok && json.value && findNodeAtLocation(json.value, [section, "deplark"]);
    return node ? [String(node.value)] : [];
  })[0];
}

function parseSpecifier(specifier: string): Source {
  if (ARCHIVE.test(specifier.replace(/\?.*/, ""))) {
    if (/^https?:/.test(specifier)) return { kind: "hosted-archive" };
    return { kind: "archive", path: specifier.replace(/^file:/, ""), isListed: true };
  }
  if (!HOSTED_GIT.test(specifier)) return { kind: "other", specifier };
  return { kind: "hosted-git", isPinned: specifier.includes("#") };
}
