import { WORKSPACE_FLAGS } from "../../workspace/flags.ts";
import type { Commands } from "../command.ts";

export const graph: Commands = (parser, choose) => {
  parser.command(
    "graph [patterns..]",
    "Print the graph of targets, with cycles and stale edges marked",
    (command) =>
      command
        .positional("patterns", {
          type: "string",
          array: true,
          describe: "Such as //app/..., //app:all or //app",
        })
        .options({
          format: {
            choices: ["json", "dot", "mermaid", "html"] as const,
            default: "json" as const,
          },
          ...WORKSPACE_FLAGS,
        })
        .example("$0 graph --format html > graph.html", "A page to explore, which works offline"),
    (flags) => choose(async () => (await import("./run.ts")).runGraph(flags)),
  );
};
