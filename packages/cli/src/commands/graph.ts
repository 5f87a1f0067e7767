import type { Commands } from "../command.ts";
import { WORKSPACE_FLAGS } from "./workspace-flags.ts";

const json = { type: "boolean", describe: "Print the answer as JSON" } as const;

export const graph: Commands = (parser, choose) => {
  parser.command(
    "why <from> <to>",
    "Show the imports by which one target depends on another",
    (command) =>
      command
        .positional("from", { type: "string", demandOption: true, describe: "A label or a file" })
        .positional("to", { type: "string", demandOption: true, describe: "A label or a file" })
        .options({ json, ...WORKSPACE_FLAGS })
        .example("$0 why //app //auth", "The shortest chain from //app to //auth"),
    (flags) => choose(async () => (await import("../graph/run-why.ts")).runWhy(flags)),
  );
  parser.command(
    "owner <files..>",
    "Name the targets that hold a file",
    (command) =>
      command
        .positional("files", { type: "string", array: true, demandOption: true })
        .options({ json, ...WORKSPACE_FLAGS }),
    (flags) => choose(async () => (await import("../graph/run-owner.ts")).runOwner(flags)),
  );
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
    (flags) => choose(async () => (await import("../graph/run-graph.ts")).runGraph(flags)),
  );
};
