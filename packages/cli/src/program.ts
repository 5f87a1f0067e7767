import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { attempt, lazy } from "@deplark/bazel";

/** The script of a reading thread. Missing when deplark runs from its sources and not a bundle. */
export const WORKER = import.meta.url.endsWith(".js")
  ? join(import.meta.dirname, "worker.js")
  : undefined;

/** A text that changes with every byte of the bundle, wherever that is installed, and with Node. */
export const programDigest = lazy((): string | undefined => {
  if (WORKER === undefined) return undefined;
  const digest = attempt(() => {
    const hash = createHash("sha256").update(`${process.version} ${process.platform}`);
    const paths = readdirSync(import.meta.dirname, { recursive: true, withFileTypes: true })
      .filter((entry) => !entry.isDirectory())
      .map((entry) => join(entry.parentPath, entry.name));
    for (const path of paths.sort()) {
      hash.update(relative(import.meta.dirname, path)).update(readFileSync(path));
    }
    return hash.digest("hex");
  });
  return digest.ok ? digest.value : undefined;
});
