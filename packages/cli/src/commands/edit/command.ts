import type { InferredOptionTypes, Options } from "yargs";
import { DIFF_FLAG, lastOf } from "../../workspace/flags.ts";
import type { Commands } from "../command.ts";

/** Buildozer takes the last of a flag that is given twice. */
const valued = { type: "string", requiresArg: true, coerce: lastOf } as const;
const isOn = { type: "boolean", default: true } as const;

/** Buildozer's flags, as it spells them. */
const EDIT_FLAGS = {
  diff: DIFF_FLAG,
  stdout: { type: "boolean", conflicts: "diff", describe: "Print edited files, and write nothing" },
  f: {
    ...valued,
    coerce: (given: string | string[]) => [given].flat(),
    describe: "FILE: a file of commands, or - for standard input",
  },
  k: { type: "boolean", describe: "Go on in a file after a command fails" },
  quiet: { type: "boolean", describe: "Do not name the files that were changed" },
  types: { ...valued, describe: "KIND,...: the only kinds of rule to touch" },
  output_json: { type: "boolean", describe: "Print what `print` finds as JSON" },
  root_dir: {
    ...valued,
    alias: "repo_root",
    describe: "DIR: where to start looking for the workspace root",
  },
  "edit-variables": { type: "boolean", describe: "Add to the variable that an attribute names" },
  "eol-comments": { ...isOn, describe: "Put a new comment at the end of its line" },
  shorten_labels: { ...isOn, describe: "Spell new labels short" },
  delete_with_comments: { ...isOn, describe: "Remove a value even if it has a comment" },
  tables: { ...valued, describe: "FILE: a JSON file that says which attributes are lists" },
  add_tables: { ...valued, describe: "FILE: like --tables, but adds to the built-in tables" },
  buildifier: {
    type: "string",
    coerce: lastOf,
    describe: "PROGRAM: a buildifier with which to format edited files",
  },
  P: { ...valued, hidden: true },
  numio: { ...valued, hidden: true },
} as const satisfies Record<string, Options>;

export type EditFlags = InferredOptionTypes<typeof EDIT_FLAGS>;

export const edit: Commands = (parser, choose) => {
  parser.command(
    "edit",
    "Run buildozer's commands, and change only the bytes that they name",
    (command) =>
      command
        .usage("$0 edit [FLAGS] 'COMMAND WORD...'... TARGET...")
        // A target may start with a dash, so the words are taken as they come.
        .parserConfiguration({ "unknown-options-as-args": true, "parse-positional-numbers": false })
        .strict(false)
        .options(EDIT_FLAGS)
        .example("$0 edit 'add deps //cart' //app", "Add a dep")
        .example("$0 edit 'add tags manual' //...:%sh_test", "Tag every rule of a kind")
        .example("$0 edit 'rename_target core' //lib", "Rename it, and every label of it")
        .epilogue(
          "With no arguments, it lists the commands.\n" +
            "Exit status: 0 changed, 1 bad usage, 2 a command failed, 3 nothing to change.",
        ),
    (flags) =>
      choose(async () => {
        const { runEdit } = await import("./run.ts");
        return runEdit(flags._.slice(1).map(String), flags);
      }),
  );
};
