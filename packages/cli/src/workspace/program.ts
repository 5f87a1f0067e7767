import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { attempt, lazy } from "@deplark/bazel";
import manifest from "../../../../package.json" with { type: "json" };

/** The script of a reading thread. Missing when deplark runs from its sources and not a bundle. */
export const WORKER = import.meta.url.endsWith(".js")
  ? join(import.meta.dirname, "worker.js")
  : undefined;

/**
 * A text that changes with every byte of the bundle's code, wherever that is installed, and with
 * Node. The manifest stands for the parsers that are not JavaScript, since it pins their versions.
 */
export const programDigest = lazy((): string | undefined => {
  if (WORKER === undefined) return undefined;
  const digest = attempt(() => {
    const hash = createHash("sha256");
    hash.update(JSON.stringify([process.version, process.platform, manifest]));
    for (const name of readdirSync(import.meta.dirname).sort()) {
      if (name.endsWith(".js"))
        hash.update(name).update(readFileSync(join(import.meta.dirname, name)));
    }
    return hash.digest("hex");
  });
  return digest.ok ? digest.value : undefined;
});
