import { createHash } from "node:crypto";
import { startOf } from "@deplark/bazel";
import { type Addition, note, type Step } from "./step.ts";

/** Opens the first line of a file that `init` writes whole. A digest of the other lines follows. */
const SEAL = "# deplark init keeps this file up to date until you edit it. Seal: ";

/** deplark 0.1.0 sealed no file. These are the digests of its two templates. */
const UNSEALED_TEMPLATES = ["0eea49d734ab0899", "af4bdce1a19b1114"];

/** What deplark 0.1.0 could put in the placeholders of its workflow. */
const UNSEALED_DIRECTORY = /(?<=working-directory: )".*"$/m;
const UNSEALED_INSTALL =
  /(?<=run: )(npx --yes pnpm@10 install --frozen-lockfile|npm (ci|install --no-package-lock)( --ignore-scripts)?)$/m;

/** A new file, sealed so that a later run can tell whether the user has edited it. */
export function createOwnFile(path: string, text: string, gains: string): Addition {
  return { path, before: null, after: sealOf(text) + text, gains };
}

/**
 * Replaces a file with `text` if `init` wrote the file and nobody has edited it since. `command`
 * is the one that would create the file anew.
 */
export function updateOwnFile(path: string, before: string, text: string, command: string): Step[] {
  // Git may have changed the line ends, which is no edit.
  const present = before.replaceAll("\r\n", "\n");
  const seal = sealOf(text);
  // The file is up to date, or the user has edited a version that still is.
  if (present.includes(seal)) return [];
  if (!isUnedited(present)) {
    const advice = `To get what init would write now, delete the file and run ${command}.`;
    return [note(startOf(path), "this file has your edits, so it is not updated", advice)];
  }
  const after = (seal + text).replaceAll("\n", before.includes("\r\n") ? "\r\n" : "\n");
  return [{ path, before, after, gains: "the current version, since it had no edits" }];
}

/** Whether a file began as one that `init` sealed, even if it has been edited since. */
export function isSealed(text: string): boolean {
  return text.includes(SEAL);
}

function isUnedited(text: string): boolean {
  if (text.startsWith(sealOf(text.slice(text.indexOf("\n") + 1)))) return true;
  const template = text
    .replace(UNSEALED_DIRECTORY, "WORKSPACE_DIRECTORY")
    .replace(UNSEALED_INSTALL, "INSTALL_COMMAND");
  return UNSEALED_TEMPLATES.includes(digestOf(template));
}

function sealOf(text: string): string {
  return `${SEAL}${digestOf(text)}\n`;
}

function digestOf(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}
