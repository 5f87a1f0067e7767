import { JSON_FLAG, WORKSPACE_FLAGS } from "../../workspace/flags.ts";
import type { Commands } from "../command.ts";

export const why: Commands = (parser, choose) => {
  parser.command(
    "why <from> <to>",
    "Show the imports by which one target depends on another",
    (command) =>
      command
        .positional("from", { type: "string", demandOption: true, describe: "A label or a file" })
        .positional("to", { type: "string", demandOption: true, describe: "A label or a file" })
        .options({ json: JSON_FLAG, ...WORKSPACE_FLAGS })
        .example("$0 why //app //auth", "The shortest chain from //app to //auth"),
    (flags) => choose(async () => (await import("./run.ts")).runWhy(flags)),
  );
};
