import type { InferredOptionTypes, Options } from "yargs";
import type { Commands } from "../command.ts";
import { WORKSPACE_FLAGS, type WorkspaceFlags } from "./workspace-flags.ts";

const INIT_FLAGS = {
  "dry-run": { type: "boolean", describe: "Write nothing; print a patch of what would change" },
  bot: { type: "boolean", describe: "Also write a GitHub workflow for nightly pull requests" },
  repo_root: WORKSPACE_FLAGS.repo_root,
} as const satisfies Record<string, Options>;

export type InitFlags = Partial<InferredOptionTypes<typeof INIT_FLAGS>>;
export type ConfigFlags = WorkspaceFlags & { readonly dir?: string };

export const setup: Commands = (parser, choose) => {
  parser.command(
    "init",
    "Add the update-deps script and Bazel targets to this repository",
    (command) =>
      command
        .options(INIT_FLAGS)
        .epilogue("It only adds what is missing, so it is safe to repeat."),
    (flags) => choose(async () => (await import("../setup/run-init.ts")).runInit(flags)),
  );
  parser.command(
    "config [dir]",
    "Validate the configuration and print the settings in force",
    (command) =>
      command
        .positional("dir", { type: "string", describe: "The directory, if not the current one" })
        .options(WORKSPACE_FLAGS),
    (flags) => choose(async () => (await import("../setup/run-config.ts")).runConfig(flags)),
  );
};
