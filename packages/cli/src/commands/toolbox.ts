import type { InferredOptionTypes, Options } from "yargs";
import type { Commands } from "../command.ts";
import { lastOf, WORKSPACE_FLAGS } from "./workspace-flags.ts";

const { repo_root } = WORKSPACE_FLAGS;
const diff = { type: "boolean", describe: "Print a patch, and write nothing" } as const;
/** Buildozer takes the last of a flag that is given twice. */
const valued = { type: "string", requiresArg: true, coerce: lastOf } as const;
const isOn = { type: "boolean", default: true } as const;

/** Buildozer's flags, as it spells them. */
const EDIT_FLAGS = {
  diff,
  stdout: { type: "boolean", conflicts: "diff", describe: "Print edited files, and write nothing" },
  f: {
    ...valued,
    coerce: (given: string | string[]) => [given].flat(),
    describe: "A file of commands, or - for standard input",
  },
  k: { type: "boolean", describe: "Go on in a file after a command fails" },
  quiet: { type: "boolean", describe: "Do not name the files that were changed" },
  types: { ...valued, describe: "The only kinds of rule to touch, with commas between" },
  output_json: { type: "boolean", describe: "Print what `print` finds as JSON" },
  root_dir: { ...valued, alias: "repo_root", describe: "Look for the workspace root from here" },
  "edit-variables": { type: "boolean", describe: "Add to the variable that an attribute names" },
  "eol-comments": { ...isOn, describe: "Put a new comment at the end of its line" },
  shorten_labels: { ...isOn, describe: "Spell new labels short" },
  delete_with_comments: { ...isOn, describe: "Remove a value even if it has a comment" },
  tables: { ...valued, describe: "A JSON file that says which attributes are lists" },
  add_tables: { ...valued, describe: "The same, on top of what is built in" },
  buildifier: {
    type: "string",
    coerce: lastOf,
    describe: "A buildifier with which to format edited files",
  },
  P: { ...valued, hidden: true },
  numio: { ...valued, hidden: true },
} as const satisfies Record<string, Options>;

export type EditFlags = InferredOptionTypes<typeof EDIT_FLAGS>;

export const toolbox: Commands = (parser, choose) => {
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
        .example("$0 edit 'add tags manual' //...:%ts_test", "Tag every rule of a kind")
        .example("$0 edit 'rename_target core' //lib", "Rename it, and every label of it")
        .epilogue(
          "With no arguments, it lists the commands.\n" +
            "Exit status: 0 changed, 1 bad usage, 2 a command failed, 3 nothing to change.",
        ),
    (flags) =>
      choose(async () => {
        const { runEdit } = await import("../toolbox/run-edit.ts");
        return runEdit(flags._.slice(1).map(String), flags);
      }),
  );
  parser.command(
    "query <targets> [path]",
    "Print parts of BUILD files",
    (command) =>
      command
        .positional("targets", {
          type: "string",
          demandOption: true,
          describe: "Such as //app:lib, //app:[0], //...:%ts_* or //app:%load",
        })
        .positional("path", { type: "string", describe: "Such as deps, deps[0] or env[HOME]" })
        .options({
          json: { type: "boolean", describe: "Print JSON, with values and positions" },
          locations: { type: "boolean", describe: "Put file:line:column before each match" },
          tree: { type: "boolean", conflicts: "path", describe: "Print each file's whole tree" },
          repo_root,
        })
        .example("$0 query //...:%ts_project 'deps[*]'", "Every dep of every ts_project"),
    (flags) => choose(async () => (await import("../toolbox/run-query.ts")).runQuery(flags)),
  );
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
          diff,
          check: { type: "boolean", conflicts: "diff", describe: "Only say what would change" },
          repo_root,
        })
        .example("$0 script tag.ts //app/... -- manual", "What follows -- goes to the script"),
    (flags) =>
      choose(async () => {
        const { runScript } = await import("../toolbox/run-script.ts");
        return runScript(flags, flags._.slice(1).map(String));
      }),
  );
  parser.command(
    "repl",
    "Query and edit BUILD files at a JavaScript prompt",
    (command) => command.options({ repo_root }),
    (flags) => choose(async () => (await import("../toolbox/run-repl.ts")).runRepl(flags)),
  );
};
