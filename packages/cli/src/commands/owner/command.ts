import { JSON_FLAG, WORKSPACE_FLAGS } from "../../workspace/flags.ts";
import type { Commands } from "../command.ts";

export const owner: Commands = (parser, choose) => {
  parser.command(
    "owner <files..>",
    "Name the targets that hold a file",
    (command) =>
      command
        .positional("files", { type: "string", array: true, demandOption: true })
        .options({ json: JSON_FLAG, ...WORKSPACE_FLAGS }),
    (flags) => choose(async () => (await import("./run.ts")).runOwner(flags)),
  );
};
