import type { Commands } from "../command.ts";
import { WORKSPACE_FLAGS } from "./workspace-flags.ts";

export interface FindlibFlags {
  readonly packages?: readonly string[];
  readonly "dry-run"?: boolean;
  readonly repo_root?: string;
}

export const ocaml: Commands = (parser, choose) => {
  parser.command(
    "findlib [packages..]",
    "Record in deplark.json which opam package has each OCaml module",
    (command) =>
      command
        .positional("packages", {
          type: "string",
          array: true,
          describe: "Record all modules of these, rather than those that the sources lack",
        })
        .options({
          "dry-run": {
            type: "boolean",
            describe: "Write nothing; print a patch of what would change",
          },
          repo_root: WORKSPACE_FLAGS.repo_root,
        })
        .epilogue(
          "It asks ocamlfind about the current opam switch, and changes no entry that is there.",
        ),
    (flags) => choose(async () => (await import("../ocaml/run-findlib.ts")).runFindlib(flags)),
  );
};
