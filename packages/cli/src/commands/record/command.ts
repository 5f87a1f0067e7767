import { ANALYZERS } from "../../analyzers.ts";
import { DRY_RUN_FLAG, WORKSPACE_FLAGS } from "../../workspace/flags.ts";
import type { Commands } from "../command.ts";

export interface RecordFlags {
  readonly "dry-run"?: boolean;
  readonly repo_root?: string;
}

/** The commands that languages bring. Each asks a toolchain and adds settings to `deplark.json`. */
export const record: Commands = (parser, choose) => {
  for (const { name: language, commands = [] } of ANALYZERS) {
    for (const definition of commands) {
      const { name, summary, operands, remark } = definition;
      parser.command(
        `${name} [${operands.name}..]`,
        summary,
        (command) =>
          command
            .positional(operands.name, { type: "string", array: true, describe: operands.summary })
            .options({ "dry-run": DRY_RUN_FLAG, repo_root: WORKSPACE_FLAGS.repo_root })
            .epilogue(remark),
        (flags) =>
          choose(async () => {
            const { runRecord } = await import("./run.ts");
            return runRecord(language, definition, flags[operands.name] ?? [], flags);
          }),
      );
    }
  }
};
