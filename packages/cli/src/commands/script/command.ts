import { DIFF_FLAG, WORKSPACE_FLAGS } from "../../workspace/flags.ts";
import type { Commands } from "../command.ts";

export const script: Commands = (parser, choose) => {
  parser.command(
    "script <file> [patterns..]",
    "Call a JavaScript or TypeScript module for each BUILD file",
    (command) =>
      command
        .positional("file", {
          type: "string",
          demandOption: true,
          describe: "A module, or the name of one in .deplark/",
        })
        .positional("patterns", { type: "string", array: true, describe: "Such as //app/..." })
        .options({
          diff: DIFF_FLAG,
          check: { type: "boolean", conflicts: "diff", describe: "Only say what would change" },
          repo_root: WORKSPACE_FLAGS.repo_root,
        })
        .example("$0 script tag.ts //app/... -- manual", "What follows -- goes to the script"),
    (flags) =>
      choose(async () => {
        const { runScript } = await import("./run.ts");
        return runScript(flags, flags._.slice(1).map(String));
      }),
  );
};
