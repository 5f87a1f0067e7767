import { WORKSPACE_FLAGS, type WorkspaceFlags } from "../../workspace/flags.ts";
import type { Commands } from "../command.ts";

export type ConfigFlags = WorkspaceFlags & { readonly dir?: string };

export const config: Commands = (parser, choose) => {
  parser.command(
    "config [dir]",
    "Validate the configuration and print the settings in force",
    (command) =>
      command
        .positional("dir", { type: "string", describe: "The directory, if not the current one" })
        .options(WORKSPACE_FLAGS),
    (flags) => choose(async () => (await import("./run.ts")).runConfig(flags)),
  );
};
