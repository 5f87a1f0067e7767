import { WORKSPACE_FLAGS } from "../../workspace/flags.ts";
import type { Commands } from "../command.ts";

export const query: Commands = (parser, choose) => {
  parser.command(
    "query <targets> [path]",
    "Print parts of BUILD files",
    (command) =>
      command
        .positional("targets", {
          type: "string",
          demandOption: true,
          describe: "Such as //app:lib, //app:[0], //...:%sh_* or //app:%load",
        })
        .positional("path", { type: "string", describe: "Such as deps, deps[0] or env[HOME]" })
        .options({
          json: { type: "boolean", describe: "Print JSON, with values and positions" },
          locations: { type: "boolean", describe: "Put file:line:column before each match" },
          tree: { type: "boolean", conflicts: "path", describe: "Print each file's whole tree" },
          repo_root: WORKSPACE_FLAGS.repo_root,
        })
        .example("$0 query //...:%sh_library 'deps[*]'", "Every dep of every sh_library"),
    (flags) => choose(async () => (await import("./run.ts")).runQuery(flags)),
  );
};
