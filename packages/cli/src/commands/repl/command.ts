import { WORKSPACE_FLAGS } from "../../workspace/flags.ts";
import type { Commands } from "../command.ts";

export const repl: Commands = (parser, choose) => {
  parser.command(
    "repl",
    "Query and edit BUILD files at a JavaScript prompt",
    (command) => command.options({ repo_root: WORKSPACE_FLAGS.repo_root }),
    (flags) => choose(async () => (await import("./run.ts")).runRepl(flags)),
  );
};
