// The archive that a user commits, for tests that let npm install it.
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import manifest from "../../../package.json" with { type: "json" };
import { PROJECT } from "./sandbox.ts";

export const ARCHIVE = `deplark-${manifest.version}.tgz`;

/** Packs the present `dist/`. `npm pack` would build it anew, under the other tests that run it. */
export function packedArchive(): Buffer {
  const scratch = fs.mkdtempSync(join(tmpdir(), "deplark-archive-"));
  try {
    for (const name of ["package.json", ...manifest.files]) {
      fs.cpSync(join(PROJECT, name), join(scratch, "package", name), { recursive: true });
    }
    return execFileSync("tar", ["-czf", "-", "package"], { cwd: scratch, maxBuffer: Infinity });
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}

/** What npm needs to reach this machine's registry, without the variables that `npm test` sets. */
export const NPM_VARIABLES = {
  ...Object.fromEntries(
    Object.keys(process.env)
      .filter((name) => /^npm_(package|lifecycle|config_local_prefix)|^INIT_CWD$/.test(name))
      .map((name) => [name, undefined]),
  ),
  NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS,
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
};
