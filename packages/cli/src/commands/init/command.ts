import type { InferredOptionTypes, Options } from "yargs";
import { DRY_RUN_FLAG, WORKSPACE_FLAGS } from "../../workspace/flags.ts";
import type { Commands } from "../command.ts";

const INIT_FLAGS = {
  "dry-run": DRY_RUN_FLAG,
  bot: { type: "boolean", describe: "Also write a GitHub workflow for nightly pull requests" },
  repo_root: WORKSPACE_FLAGS.repo_root,
} as const satisfies Record<string, Options>;

export type InitFlags = Partial<InferredOptionTypes<typeof INIT_FLAGS>>;

export const init: Commands = (parser, choose) => {
  parser.command(
    "init",
    "Add the update-deps script and Bazel targets to this repository",
    (command) =>
      command
        .options(INIT_FLAGS)
        .epilogue(
          "It adds what is missing and updates its own files unless you have edited them, so it is safe to repeat.",
        ),
    (flags) => choose(async () => (await import("./run.ts")).runInit(flags)),
  );
};
