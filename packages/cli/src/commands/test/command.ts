import { WORKSPACE_FLAGS } from "../../workspace/flags.ts";
import type { Commands } from "../command.ts";

export interface TestFlags {
  readonly filter?: string;
  readonly bench?: boolean;
  readonly repo_root?: string;
}

export const test: Commands = (parser, choose) => {
  parser.command(
    "test [filter]",
    "Run the tests of the extensions in .deplark/",
    (command) =>
      command
        .positional("filter", {
          type: "string",
          describe: "Only tests whose names hold this text; a/b also picks among subtests",
        })
        .options({
          bench: { type: "boolean", describe: "Time the bench_* functions instead" },
          repo_root: WORKSPACE_FLAGS.repo_root,
        })
        .example("$0 test", "Run the test_* functions of .deplark/*_test.star")
        .example("$0 test imports/comment", "Run some subtests of some tests")
        .epilogue(
          "Exit status: 0 all passed, 2 no test was found or an extension does not load,\n" +
            "3 a test failed.",
        ),
    (flags) => choose(async () => (await import("./run.ts")).runTests(flags)),
  );
};
