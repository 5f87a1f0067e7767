import type { InferredOptionTypes, Options } from "yargs";
import { VERIFY_FLAGS, type VerifyFlags } from "../../verify/flags.ts";
import { WORKSPACE_FLAGS, type WorkspaceFlags } from "../../workspace/flags.ts";
import type { Commands } from "../command.ts";

const group = "Update:";
const gazelle = "Gazelle's spellings:";

const UPDATE_FLAGS = {
  check: {
    group,
    type: "boolean",
    conflicts: ["diff", "mode"],
    describe: "Write nothing; exit 1 if deps are stale",
  },
  diff: {
    group,
    type: "boolean",
    conflicts: "mode",
    describe: "Like --check, but print a patch for git apply",
  },
  json: { group, type: "boolean", describe: "Print the plan as JSON" },
  format: {
    group,
    choices: ["text", "github"],
    conflicts: "json",
    describe: "With github, also print annotations for GitHub Actions",
  },
  "add-only": { group, type: "boolean", describe: "Never remove a dep" },
  "allow-unresolved": { group, type: "boolean", describe: "Make unresolved imports warnings" },
  changed: {
    group,
    type: "string",
    describe: "[REF]: only what has changed since that git commit, by default HEAD",
  },
  watch: {
    group,
    type: "boolean",
    conflicts: "patch",
    describe: "Keep running, and update as files are saved",
  },
  "cache-dir": {
    group,
    type: "string",
    requiresArg: true,
    describe: "DIR: where to keep the cache, if not in the user's cache directory",
  },
  // The parser reads --no-cache as cache=false, so that the flag is here only for the help.
  "no-cache": { group, type: "boolean", describe: "Neither read nor write the cache" },
  cache: { type: "boolean", hidden: true },
  mode: {
    group: gazelle,
    choices: ["fix", "diff", "print"],
    describe: "Write, print a patch, or print new files",
  },
  patch: {
    group: gazelle,
    type: "string",
    requiresArg: true,
    describe: "FILE: where to write the patch",
  },
  r: { group: gazelle, type: "boolean", describe: "With -r=false, leave subdirectories alone" },
  index: {
    group: gazelle,
    type: "string",
    choices: ["", "true", "all", "lazy", "false", "none"],
    describe: "With false, seek a file's owner only in its package",
  },
  strict: { group: gazelle, type: "boolean", describe: "Write nothing if there is an error" },
} as const satisfies Record<string, Options>;

export type UpdateFlags = WorkspaceFlags &
  VerifyFlags &
  Partial<InferredOptionTypes<typeof UPDATE_FLAGS>> & { readonly dirs?: readonly string[] };

/** A wrapper may give a flag that its user gives again. The parser would make a list of the two. */
function keepLastValues(flags: Record<string, unknown>): void {
  for (const name of [...Object.keys(UPDATE_FLAGS), "repo_root"]) {
    const value = flags[name];
    if (Array.isArray(value)) flags[name] = value.at(-1);
  }
}

export const update: Commands = (parser, choose) => {
  parser.command(
    ["update [dirs..]", "$0", "fix"],
    "Make the deps of BUILD files true to the sources",
    (command) =>
      command
        .positional("dirs", { type: "string", array: true, describe: "Only these directories" })
        .options({ ...UPDATE_FLAGS, ...VERIFY_FLAGS, ...WORKSPACE_FLAGS })
        .middleware(keepLastValues, true)
        .example("$0", "Update the whole workspace")
        .example("$0 app lib/ui", "Update two directories and all below them")
        .example("$0 --changed origin/main", "Update what this branch has touched")
        .example("$0 --verify", "Let the build confirm each removal")
        .example("$0 --check", "Fail if any deps are stale, as in CI")
        .epilogue(
          "Exit status: 0 up to date or updated, 1 stale, 2 bad usage or configuration,\n" +
            "3 something failed and all else was done.",
        ),
    (flags) => choose(async () => (await import("./run.ts")).runUpdate(flags)),
  );
};
